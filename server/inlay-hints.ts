import type { InlayHint, Range } from 'vscode-languageserver';
import { endOfLine } from '../core/formats/characters';
import { firstMentionFrom, Role } from '../core/formats/mentions';
import type { Reading } from '../core/formats/reading';
import { formatNumber } from '../core/run/format-values';
import type { ModelFile } from './model-file';
import type { ModelResult } from './results';

const MOST_HINTS = 2000;
const DIGITS = 6;

const homes = new WeakMap<Reading, Int32Array>();

/** Each variable's value, once, where it is defined; and each row's slack after the row. */
export function findInlayHints(
  file: ModelFile,
  range: Range,
  result: ModelResult | undefined,
): InlayHint[] {
  if (result === undefined) return [];
  const { reading, project, document } = file;
  const { mentions, model, text, rowEnds, format } = reading;
  const { start, end } = file.spanOf(range);
  const isStale = result.isStale(project);
  const hints: InlayHint[] = [];
  const add = (offset: number, label: string): number =>
    hints.push({
      position: document.positionAt(offset),
      label: isStale ? `${label} (stale)` : label,
      paddingLeft: true,
      tooltip: `${isStale ? 'The model has changed since this run' : 'The last run'}: ${result.shown.label}${result.shown.prices?.areIntegersFixed ? '. Prices are those of the LP with the integers fixed.' : ''}`,
    });

  const homeOf = homesOf(reading);
  for (
    let index = firstMentionFrom(mentions, start);
    mentions.starts[index] <= end && hints.length < MOST_HINTS;
    index++
  ) {
    const column = mentions.symbols[index];
    const value = homeOf[column] === index ? result.valueOf(model.columnNames[column]) : undefined;
    if (value === undefined) continue;
    // Within a bound it would read as part of the bound, and within MPS it would push the fields out of line.
    const after = mentions.ends[index];
    const goesToEnd =
      format === 'mps' ||
      (mentions.roles[index] === Number(Role.Declaration) &&
        isInBound(text, mentions.starts[index], after));
    add(
      goesToEnd ? endOfLine(text, after) : after,
      `${goesToEnd ? `${model.columnNames[column]} ` : ''}= ${formatNumber(value, DIGITS)}${priced('reduced cost', result.reducedCostOf(model.columnNames[column]))}`,
    );
  }
  for (
    let row = rowEnds.findIndex((offset) => offset >= start);
    rowEnds[row] <= end && hints.length < 2 * MOST_HINTS;
    row++
  ) {
    const slack = result.slackOf(project, model.rowNames[row]);
    if (slack !== undefined)
      add(
        rowEnds[row],
        `slack ${formatNumber(slack, DIGITS)}${priced('dual', result.dualOf(model.rowNames[row]))}`,
      );
  }
  return hints;
}

/** A price of 0 is left out: most are. */
function priced(label: string, price: number | undefined): string {
  return price ? `, ${label} ${formatNumber(price, DIGITS)}` : '';
}

function isInBound(text: string, start: number, end: number): boolean {
  return (
    /^[ \t]*(?:[<>=]|free\b)/i.test(text.slice(end, end + 40)) ||
    /[<>=][ \t]*$/.test(text.slice(Math.max(0, start - 40), start))
  );
}

/** For each column, the mention that gets its value: in LP its first bound or type, and otherwise its first. */
function homesOf(reading: Reading): Int32Array {
  let homeOf = homes.get(reading);
  if (homeOf !== undefined) return homeOf;
  const { symbols, roles } = reading.mentions;
  homes.set(reading, (homeOf = new Int32Array(reading.model.cost.length).fill(-1)));
  const isDeclaration = (index: number): boolean =>
    reading.format === 'lp' && roles[index] === Number(Role.Declaration);
  for (let index = 0; index < symbols.length; index++) {
    const home = homeOf[symbols[index]];
    if (symbols[index] >= 0 && (home < 0 || (isDeclaration(index) && !isDeclaration(home))))
      homeOf[symbols[index]] = index;
  }
  return homeOf;
}

import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type Position,
} from 'vscode-languageserver';
import { startOfLine } from '../core/formats/edits';
import { boundOf, isBinary } from '../core/formats/lp/algebra';
import { Role } from '../core/formats/mentions';
import { type Reading, sectionAt } from '../core/formats/reading';
import type { ModelFile } from './model-file';

const MOST_NAMES = 200;
const LONGEST_WORD = 255;

/** What may be typed at a place: these keywords, with what each means, and names of one kind. */
interface Expected {
  readonly keywords?: Readonly<Record<string, string>>;
  readonly names?: 'columns' | 'rows';
}

const LP_SECTIONS = {
  Minimize: 'The objective',
  Maximize: 'The objective',
  'Subject To': 'The rows',
  Bounds: 'Bounds other than 0 to +inf',
  Generals: 'Integer variables',
  Binaries: 'Variables that are 0 or 1',
  End: 'The end of the model',
};
const LP_BOUND_WORDS = { free: 'No lower or upper bound', inf: 'Infinity' };
const MPS_SECTIONS = {
  NAME: "The model's name",
  OBJSENSE: 'MIN or MAX',
  ROWS: 'The types and names of the rows',
  COLUMNS: 'The coefficients, one variable after another',
  RHS: 'Right-hand sides other than 0',
  RANGES: 'Second sides of rows',
  BOUNDS: 'Bounds other than 0 to +inf',
  ENDATA: 'The end of the model',
};
const MPS_ROW_TYPES = { N: 'The objective', L: 'At most', G: 'At least', E: 'Equal' };
const MPS_BOUND_TYPES = {
  LO: 'Lower bound',
  UP: 'Upper bound',
  FX: 'Fixed value',
  FR: 'Free',
  MI: 'No lower bound',
  PL: 'No upper bound',
  BV: 'Binary',
  LI: 'Integer, with a lower bound',
  UI: 'Integer, with an upper bound',
};

export function complete(file: ModelFile, position: Position): CompletionList {
  const { reading } = file;
  const offset = file.document.offsetAt(position);
  const before = reading.text.slice(startOfLine(reading.text, offset), offset);
  const word = wordBefore(before, reading);
  const start = offset - word.length;
  const section = sectionAt(reading, start - 1)?.kind;
  const lead = before.slice(0, before.length - word.length);
  const { keywords = {}, names } =
    reading.format === 'lp' ? expectedInLp(section, lead) : expectedInMps(section, lead);

  const items: CompletionItem[] = Object.entries(keywords).map(([label, detail]) => ({
    label,
    detail,
    kind: CompletionItemKind.Keyword,
  }));
  const found = names === undefined ? [] : findNames(reading, names, word, start);
  const range = file.rangeOf({ start, end: offset });
  return {
    isIncomplete: found.length >= MOST_NAMES,
    items: [...items, ...found].map((item) => ({
      ...item,
      textEdit: { range, newText: item.label },
    })),
  };
}

function wordBefore(line: string, { format, model }: Reading): string {
  const end = line.slice(-LONGEST_WORD);
  if (format !== 'lp') return end.split(/\s/).at(-1) as string;
  const after = (separator: RegExp): string =>
    (end.split(separator).at(-1) as string).replace(/^[\d.]+(?:e\d+)?/i, '');
  const [whole, last] = [after(/[ \t^<>=]/), after(/[\s+\-*^<>=:]/)];
  // `t-sh` is the start of `t-shirt` where the model has that name, and else a difference.
  const startsName = (name: string): boolean =>
    name.length > whole.length && name.startsWith(whole);
  return whole !== last && model.columnNames.some(startsName) ? whole : last;
}

function expectedInLp(section: string | undefined, lead: string): Expected {
  if (/\\|\/\//.test(lead) || section === 'end') return {};
  if (lead.trim() === '')
    return { keywords: LP_SECTIONS, names: section === undefined ? undefined : 'columns' };
  if (section === 'bounds') return { keywords: LP_BOUND_WORDS, names: 'columns' };
  // Only a number follows a row's comparison.
  return /[<>=][\s+-]*$/.test(lead.slice(-LONGEST_WORD)) ? {} : { names: 'columns' };
}

function expectedInMps(section: string | undefined, lead: string): Expected {
  if (lead === '') return { keywords: MPS_SECTIONS };
  if (lead.startsWith('*')) return {};
  const field = lead.split(/\s+/).filter((word) => word !== '').length;
  switch (section) {
    case 'OBJSENSE':
      return { keywords: { MIN: 'Minimise', MAX: 'Maximise' } };
    case 'ROWS':
      return field === 0 ? { keywords: MPS_ROW_TYPES } : {};
    case 'COLUMNS':
      return field === 0 ? { names: 'columns' } : field % 2 === 1 ? { names: 'rows' } : {};
    case 'RHS':
    case 'RANGES':
      return field % 2 === 1 ? { names: 'rows' } : {};
    case 'BOUNDS':
      return field === 0 ? { keywords: MPS_BOUND_TYPES } : field <= 2 ? { names: 'columns' } : {};
    default:
      return {};
  }
}

/** The names that hold the word's letters in order, as editors match them. Those that start with it come first. */
function findNames(
  reading: Reading,
  kind: 'columns' | 'rows',
  word: string,
  wordStart: number,
): CompletionItem[] {
  const { model, mentions, text } = reading;
  const lowerCase = word.toLowerCase();
  const names = kind === 'columns' ? model.columnNames : declaredRowNames();
  const starting: number[] = [];
  const others: number[] = [];
  for (let index = 0; index < names.length && starting.length < MOST_NAMES; index++) {
    // The word that is being typed has made a variable of itself.
    const isOwnWord = kind === 'columns' && reading.columnPositions.starts[index] === wordStart;
    if (isOwnWord && mentions.symbols.indexOf(index) === mentions.symbols.lastIndexOf(index))
      continue;
    const name = names[index].toLowerCase();
    if (name.startsWith(lowerCase)) starting.push(index);
    else if (others.length < MOST_NAMES && holdsInOrder(name, lowerCase)) others.push(index);
  }
  return [...starting, ...others].slice(0, MOST_NAMES).map((index) => {
    if (kind === 'rows') return { label: names[index], kind: CompletionItemKind.Function };
    const detail = isBinary(model, index)
      ? 'binary'
      : `${model.isInteger[index] ? 'integer, ' : ''}${boundOf(model, index)}`;
    return { label: names[index], kind: CompletionItemKind.Variable, detail };
  });

  function declaredRowNames(): string[] {
    const found: string[] = [];
    for (
      let index = 0;
      index < mentions.roles.length && found.length < reading.declaredRows.length;
      index++
    ) {
      const isRow =
        mentions.symbols[index] === ~found.length &&
        mentions.roles[index] === Number(Role.Definition);
      if (isRow) found.push(text.slice(mentions.starts[index], mentions.ends[index]));
    }
    return found;
  }
}

function holdsInOrder(name: string, letters: string): boolean {
  let at = -1;
  for (const letter of letters) if ((at = name.indexOf(letter, at + 1)) < 0) return false;
  return true;
}

import { countOf, formatCount } from '../../../core/formats/counts';
import { numberOfBlock } from '../../../core/model/parts';
import { cutAsAlgebra } from '../../../core/run/cut-algebra';
import {
  type CutDetail,
  DETAIL_LIMIT,
  type DetailEvent,
  type MasterEvent,
} from '../../../core/run/events';
import { denoised, formatNumber } from '../../../core/run/format-values';
import { button, element } from '../shared/dom';
import type { RunData } from './run-data';
import { sourceLink } from './send';

const CUTS_AT_A_TIME = 20;
const CUT_TITLES = {
  plain: { optimality: 'Optimality cut', feasibility: 'Feasibility cut' },
  integer: { optimality: 'Integer L-shaped cut', feasibility: 'No-good cut' },
  strengthened: { optimality: 'Strengthened cut', feasibility: 'Feasibility cut' },
} as const;

/** What one iteration asked the blocks, and what it learned. */
export function describeIteration(run: RunData, iteration: number): Node[] {
  const { master, detailLimit } = run;
  const detail = run.details.get(iteration);
  const heading = element('h2', '', `Iteration ${formatCount(iteration)}`);
  if (detail && master)
    return [
      heading,
      ...describeChanges(detail, master),
      ...describeCuts(detail.cuts, master, run.summary.isMaximizing),
    ];
  let cause = 'This iteration asked the blocks about no new point.';
  if (detailLimit && iteration >= detailLimit.iteration) cause = describeLimit(run);
  else if (master === undefined)
    cause =
      run.summary.method === 'direct'
        ? 'A direct solve has no master and no cuts.'
        : 'This run holds no detail.';
  return [heading, element('p', 'dim', cause)];
}

export function describeLimit({ detailLimit }: RunData): string {
  return detailLimit
    ? `Detail is kept for ${formatCount(detailLimit.limit)} terms of a run's cuts. That was reached at iteration ${formatCount(detailLimit.iteration)}.`
    : `Detail is kept for ${formatCount(DETAIL_LIMIT)} terms of a run's cuts.`;
}

function describeChanges(
  { iteration, changes, changeCount }: DetailEvent,
  { columnNames }: MasterEvent,
): Node[] {
  if (changeCount === 0)
    return [
      element(
        'p',
        'dim',
        iteration === 1 ? 'Every master variable starts at 0.' : 'No master variable changed.',
      ),
    ];
  const show = (value: number): string => formatNumber(denoised(value), 6);
  const items = changes.map(({ column, from, to }) =>
    element(
      'li',
      '',
      sourceLink(columnNames[column], { column: columnNames[column] }),
      from === null ? ` = ${show(to)}` : ` ${show(from)} → ${show(to)}`,
    ),
  );
  const shown = changeCount > changes.length ? `; the ${changes.length} largest` : '';
  const changed = changes.at(0)?.from === null ? 'not 0 at the first point' : 'changed';
  return [
    element('h3', '', `${countOf(changeCount, 'master variable')} ${changed}${shown}`),
    element('ul', 'changes', ...items),
  ];
}

function describeCuts(
  cuts: readonly CutDetail[],
  master: MasterEvent,
  isMaximizing: boolean,
): Node[] {
  // Those of the blocks' integers are the rare ones.
  const ordered = cuts.toSorted((left, right) => Number(!left.family) - Number(!right.family));
  const list = element('ul', 'cut-list');
  const more = button('chevron-down', 'Show more cuts', () => extend(), 'secondary');
  const extend = (): void => {
    const from = list.children.length;
    list.append(
      ...ordered
        .slice(from, from + CUTS_AT_A_TIME)
        .map((cut) => describeCut(cut, master, isMaximizing)),
    );
    more.hidden = list.children.length === cuts.length;
  };
  extend();
  return [
    element('h3', '', cuts.length === 0 ? 'No cut added' : `${countOf(cuts.length, 'cut')} added`),
    list,
    more,
  ];
}

function describeCut(cut: CutDetail, master: MasterEvent, isMaximizing: boolean): HTMLElement {
  const { kind, family = 'plain', block, violation, rows = [], rowCount = 0 } = cut;
  const strength =
    violation === null ? 'the first bound there' : `violated by ${formatNumber(violation, 4)}`;
  const algebra = element(
    'code',
    '',
    ...cutAsAlgebra(cut, master, isMaximizing)
      .split(/ (?=[+-] |[<>]= )/)
      .flatMap((term) => [element('span', '', term), ' ']),
  );
  const item = element(
    'li',
    `cut ${kind}`,
    element(
      'div',
      'dim',
      `${CUT_TITLES[family][kind]} from ${master.estimated} ${formatCount(numberOfBlock(block, master.blockNumbers))}, ${strength}`,
    ),
    algebra,
  );
  if (rows.length > 0) {
    const links = rows.flatMap((row) => [' ', sourceLink(row, { row })]);
    item.append(
      element(
        'div',
        'rows-behind',
        element('span', 'dim', 'From the rows'),
        ...links,
        rowCount > rows.length ? ` and ${formatCount(rowCount - rows.length)} more` : '',
      ),
    );
  }
  return item;
}

import { countOf, formatCount } from '../../../core/formats/counts';
import { findMoves } from '../../../core/run/answer';
import { denoised, formatNumber, UNKNOWN } from '../../../core/run/format-values';
import { element } from '../shared/dom';
import { plainTable } from './answer-view';
import type { RunData } from './run-data';
import { sourceLink } from './send';

const MOST_MOVES = 200;

/** The decisions that differ between the runs, which are in the order of time. */
export function describeMoves(runs: readonly RunData[], labels: readonly string[]): HTMLElement[] {
  const decided = runs.flatMap(({ answer }, at) =>
    answer?.decisions?.names.length ? [{ label: labels[at], decisions: answer.decisions }] : [],
  );
  if (decided.length < 2) return [];
  const moves = findMoves(decided.map(({ decisions }) => decisions));
  if (moves.length === 0) return [element('h2', '', 'No decision moved')];
  const isPair = decided.length === 2;
  const rows = moves
    .slice(0, MOST_MOVES)
    .map(({ name, values }) => [
      sourceLink(name, { column: name }),
      ...values.map((value) => formatNumber(value && denoised(value), 7)),
      ...(isPair ? [describeChange(values[0], values[1])] : []),
    ]);
  const listed = moves.length > MOST_MOVES ? ` the ${formatCount(MOST_MOVES)} largest moves` : '';
  return [
    element('h2', '', `${countOf(moves.length, 'decision')} moved`, element('span', 'dim', listed)),
    plainTable(rows, [
      'Decision',
      ...decided.map(({ label }) => label),
      ...(isPair ? ['Change'] : []),
    ]),
  ];
}

function describeChange(from: number | null, to: number | null): string {
  if (from === null || to === null) return UNKNOWN;
  return `${to > from ? '+' : ''}${formatNumber(to - from, 4)}`;
}

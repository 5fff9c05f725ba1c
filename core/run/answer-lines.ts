import { countOf, formatCount } from '../formats/counts';
import { findFamilies } from '../model/families';
import { describeNearlyZero, describeShare, nonzerosOf, withRestSummed } from './answer';
import type { CostShare, FinishedEvent, Prices, Solution } from './events';
import { denoised, formatNumber } from './format-values';

export const MOST_LISTED = 40;
const MOST_FAMILIES = 12;
const WIDEST_NAME_COLUMN = 60;

/** The decisions first, and then what the objective is made of. The other values follow only if they are few. */
export function describeAnswer(result: FinishedEvent, isStochastic: boolean): string[] {
  const { solution, decisions, costs, prices } = result;
  if (solution === null) return [];
  const decided = decisions?.names.length ?? 0;
  const hasOthers = !isStochastic && decided > 0 && decided < solution.names.length;
  const sections = [
    hasOthers
      ? listValues('Decisions', decisions as Solution, 'master variable')
      : listValues(isStochastic ? 'First stage' : 'Solution', solution),
    listCosts(costs ?? []),
    hasOthers ? listOthers(solution, decisions as Solution) : [],
    prices ? listPrices(prices) : [],
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : []));
}

export function listValues(title: string, solution: Solution, noun = 'variable'): string[] {
  const { clear, nearlyZero } = nonzerosOf(solution);
  if (clear.length === 0) return [`${title}: every ${noun} is 0.`];
  const shown = clear.slice(0, MOST_LISTED).map(([name, value]) => [name, formatNumber(value)]);
  return [
    `${title} (${formatCount(clear.length)} of ${countOf(solution.values.length, noun)} not 0)`,
    ...asTable(shown),
    ...(clear.length > shown.length
      ? [`  and ${formatCount(clear.length - shown.length)} more`]
      : []),
    ...(nearlyZero.length > 0 ? [`  ${describeNearlyZero(nearlyZero)}`] : []),
  ];
}

export function listCosts(costs: readonly CostShare[]): string[] {
  if (costs.length === 0) return [];
  const rows = withRestSummed(costs, MOST_FAMILIES).map(({ family, value }) => [
    family,
    formatNumber(value),
    describeShare(value, costs).padStart(6),
  ]);
  return ['Objective by family', ...asTable(rows)];
}

function listOthers({ names, values }: Solution, decisions: Solution): string[] {
  const countNonzeros = (own: readonly number[]): number =>
    own.reduce((count, value) => count + Number(denoised(value) !== 0), 0);
  if (countNonzeros(values) - countNonzeros(decisions.values) > MOST_LISTED) return [];
  const decided = new Set(decisions.names);
  const isOther = (_: unknown, at: number): boolean => !decided.has(names[at]);
  return listValues('Other values', {
    names: names.filter(isOther),
    values: values.filter(isOther),
  });
}

/** Many rows are summed up by family. */
function listPrices({ duals: { names, values } }: Prices): string[] {
  const priced = [...names.keys()].filter((row) => denoised(values[row]) !== 0);
  if (priced.length <= MOST_LISTED) return listValues('Duals', { names, values }, 'dual');
  const rows = findFamilies(names).flatMap(({ label, members }) => {
    const own = members.map((row) => denoised(values[row]));
    const [least, most] = [Math.min, Math.max].map((pick) =>
      own.reduce((left, right) => pick(left, right)),
    );
    const mean = own.reduce((sum, value) => sum + value, 0) / own.length;
    if (least === 0 && most === 0) return [];
    const [low, middle, high] = [least, mean, most].map((value) => formatNumber(value, 6));
    return [[label, least === most ? low : `${low} to ${high}, mean ${middle}`]];
  });
  const hidden = rows.length - MOST_LISTED;
  return [
    'Duals by family',
    ...asTable(rows.slice(0, MOST_LISTED)),
    ...(hidden > 0 ? [`  and ${formatCount(hidden)} more`] : []),
  ];
}

export function asTable(rows: readonly (readonly string[])[]): string[] {
  const widthOf = (column: number): number =>
    Math.min(WIDEST_NAME_COLUMN, Math.max(...rows.map((cells) => cells[column].length)));
  const widths = rows[0].map((_, column) => widthOf(column));
  return rows.map((cells) =>
    `  ${cells.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd(),
  );
}

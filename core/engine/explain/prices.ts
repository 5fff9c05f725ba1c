import { AccurateSum } from '../../model/accurate-sum';
import { objectiveOf } from '../../model/check-solution';
import { type Model, withMoreRows } from '../../model/model';
import { asRunLengths } from '../../model/run-lengths';
import { rangeOfSizes } from '../../model/sparse-matrix';
import { slackOfRow } from '../../model/slack';
import { numbersBelow, padded } from '../../model/submodel';
import { TOLERANCES } from '../../model/tolerances';
import { asMinimization } from '../../prepare/minimization';
import type { Prices } from '../../run/events';
import { gapOf, type SolveOptions } from '../../run/options';
import { price } from '../lp/dual-proof';
import type { Plan } from '../plan/plan';
import type { Duals } from '../progress/run-host';
import { missOfComplementarity } from './complementarity';

/**
 * The prices of an LP, if the duals pass the check against the model as it is written: no reduced cost leans on an
 * infinite bound, and their objective  Σ y[i] side[i] + Σ r[j] bound[j]  is within the gap of the solution's.
 */
export function checkPrices(
  plan: Plan,
  values: Float64Array,
  { rows, recourse }: Duals,
  options: SolveOptions,
): Omit<Prices, 'areIntegersFixed'> | undefined {
  const [gap, absoluteGap] = [gapOf(options), options.absoluteGap];
  const { original, reportedColumns, reportedRows, decomposition, summary } = plan;
  const sign = original.sense === 'maximize' ? -1 : 1;
  const problem = withRecourse(asMinimization(original), recourse);
  const multipliers = recourse ? padded(rows, 1, 1) : rows;
  const { rowLower, rowUpper } = problem;
  const duals = multipliers.map((dual, row) =>
    Number.isFinite((dual > 0 ? rowLower : rowUpper)[row]) ? dual : 0,
  );
  const dualObjective = objectiveOfDuals(problem, duals, values);
  const objective = sign * objectiveOf(original, values);
  const allowed = Math.max(absoluteGap, gap * Math.abs(objective));
  const rounding =
    Math.max(1, Math.abs(objective)) *
    (gap < TOLERANCES.roundingGap ? TOLERANCES.roundingGap : TOLERANCES.smallestGap);
  if (!(Math.abs(objective - dualObjective) <= allowed + rounding)) return undefined;

  const miss = missOfComplementarity(problem, values, duals);
  const own = duals.slice(0, reportedRows);
  const reducedCosts = reducedCostsOf(problem, duals).clean.subarray(0, reportedColumns);
  const hasParts = summary.isSplit && summary.source !== 'stages';
  return {
    duals: {
      names: original.rowNames.slice(0, reportedRows),
      values: Array.from(own, (dual) => sign * dual + 0),
      ...(hasParts && { parts: asRunLengths(decomposition.partOfRow.subarray(0, reportedRows)) }),
    },
    slacks: Array.from(own, (_, row) => slackOfRow(original, row, values) ?? null),
    reducedCosts: Array.from(reducedCosts, (rate) => sign * rate + 0),
    dualObjective: sign * dualObjective,
    areComplementary: miss <= TOLERANCES.complementarity,
    isFirstStageOnly: recourse !== undefined,
  };
}

/** One more row, whose dual is 1:  Σ (the cost of each group of scenarios) - slope · x >= constant. */
function withRecourse(problem: Model, recourse: Duals['recourse']): Model {
  if (recourse === undefined) return problem;
  const { constant, slope } = recourse;
  const { length } = problem.cost;
  return withMoreRows(problem, {
    rowLower: Float64Array.of(constant),
    rowUpper: Float64Array.of(Infinity),
    matrix: {
      starts: Int32Array.of(0, length),
      indices: numbersBelow(length),
      values: padded(
        slope.map((rate) => -rate),
        length - slope.length,
        1,
      ),
    },
  });
}

/** Infinite if they are not feasible. A reduced cost that is only noise counts at the solution's value. */
function objectiveOfDuals(problem: Model, duals: Float64Array, values: Float64Array): number {
  const { rowLower, rowUpper, columnLower, columnUpper } = problem;
  const sum = new AccurateSum().add(problem.objectiveConstant);
  duals.forEach((dual, row) => dual !== 0 && sum.add(dual, (dual > 0 ? rowLower : rowUpper)[row]));
  const { exact, clean } = reducedCostsOf(problem, duals);
  for (let column = 0; column < exact.length; column++) {
    const rate = exact[column];
    const bound =
      clean[column] === 0 ? values[column] : (rate > 0 ? columnLower : columnUpper)[column];
    if (!Number.isFinite(bound)) return -Infinity;
    sum.add(rate, bound);
  }
  return sum.value;
}

function reducedCostsOf(
  problem: Model,
  duals: Float64Array,
): Record<'exact' | 'clean', Float64Array> {
  const { reducedCosts: exact, magnitudes } = price(problem, duals);
  const negligible = TOLERANCES.negligibleCost * Math.min(1, rangeOfSizes(problem.cost).smallest);
  const isNoise = (rate: number, column: number): boolean =>
    Math.abs(rate) <= Math.max(negligible, TOLERANCES.dualFeasibility * magnitudes[column]);
  return { exact, clean: exact.map((rate, column) => (isNoise(rate, column) ? 0 : rate)) };
}

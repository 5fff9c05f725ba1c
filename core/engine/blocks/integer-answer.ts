import { plainProgram } from '../../model/model';
import { TOLERANCES } from '../../model/tolerances';
import type { IntegerProgram } from '../lp/branching/integer-program';
import { type IntegerEffort, solveIntegers } from '../lp/branching/solve-integers';
import type { Highs } from '../lp/highs';
import type { WarmLp } from '../lp/warm-lp';
import type { BlockData } from './block-data';
import { type BlockAnswer, FAILED } from './block-evaluator';
import type { Placement } from './placement';

/** A block's answer with its integers whole, from `relaxed`, that of its LP at the same point. The cut stays the LP's. */
export function withIntegers(
  relaxed: BlockAnswer,
  placement: Placement,
  lp: WarmLp,
  highs: Highs,
  { allowance, seconds }: IntegerEffort,
): BlockAnswer {
  const { costScale, elastic } = placement.block;
  const places = lp.places?.slice();
  const { values, objective, bound, claimedBound } = solveIntegers(
    highs,
    lp,
    withWholeBounds(placement),
    { allowance: allowance * costScale, seconds },
  );
  if (places) lp.startFrom(places);
  if (bound === Infinity) return { status: 'infeasible', value: Infinity, bound, cuts: [] };
  if (values === undefined) return claimedBound === Infinity ? { ...FAILED, claimedBound } : FAILED;
  return {
    ...relaxed,
    value: objective / costScale,
    bound: Math.max(relaxed.bound, bound / costScale),
    ...(claimedBound !== undefined && { claimedBound: claimedBound / costScale }),
    solution: values.subarray(0, values.length - 2 * elastic.length),
  };
}

/** The LP that is left when a block's integers keep their values in `solution`. */
export function withIntegersHeld(block: BlockData, solution: Float64Array): BlockData {
  const { program, integers } = block;
  const [columnLower, columnUpper] = [program.columnLower.slice(), program.columnUpper.slice()];
  for (const column of integers) columnLower[column] = columnUpper[column] = solution[column];
  return { ...block, program: { ...program, columnLower, columnUpper } };
}

/** The values with their integers rounded, if that moves them by no more than noise. */
export function ifWhole(values: Float64Array, integers: Int32Array): Float64Array | undefined {
  for (const column of integers) {
    const miss = Math.abs(values[column] - Math.round(values[column]));
    if (miss > TOLERANCES.cancellation) return undefined;
  }
  for (const column of integers) values[column] = Math.round(values[column]);
  return values;
}

/** A bound that moves with the point may miss a whole number by as much as a solution may miss its row. */
function withWholeBounds({ program, block }: Placement): IntegerProgram {
  const [columnLower, columnUpper] = [program.columnLower.slice(), program.columnUpper.slice()];
  const isInteger = new Uint8Array(columnLower.length);
  const allowance = TOLERANCES.feasibility / 2 / block.boundRows.largestDivisor;
  const roundedDown = (bound: number): number =>
    Number.isFinite(bound)
      ? Math.floor(bound + allowance + TOLERANCES.rounding * Math.abs(bound))
      : bound;
  for (const column of block.integers) {
    isInteger[column] = 1;
    columnLower[column] = -roundedDown(-columnLower[column]) + 0;
    columnUpper[column] = roundedDown(columnUpper[column]);
  }
  return { ...plainProgram({ ...program, columnLower, columnUpper }), isInteger };
}

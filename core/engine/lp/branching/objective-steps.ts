import type { LinearProgram } from '../../../model/model';
import { nearDivisor } from '../../../model/near-divisor';
import { TOLERANCES } from '../../../model/tolerances';

/** A finer step would be lost in the error of the costs. */
const MOST_STEPS_IN_A_COST = 1e6;
/** A bound must be this share of a step above a multiple to be rounded up from there. */
const LEAST_EXCESS = 1e-4;

/** Where every cost is a multiple of one step, on a variable that is whole, so is the optimum. Bounds can then be rounded up. */
export class ObjectiveSteps {
  /** 0 if there is none. */
  private readonly step: number;
  /** Flags the variables that are whole in some optimum, wherever the integers are. */
  readonly isWhole: Uint8Array;

  constructor(program: LinearProgram, isInteger: Uint8Array) {
    const isWhole = (this.isWhole = findWholeAtOptimum(program, isInteger));
    const costs = program.cost.filter((cost) => cost !== 0).map(Math.abs);
    const areAllWhole = program.cost.every((cost, column) => cost === 0 || isWhole[column]);
    this.step = areAllWhole && costs.length > 0 ? commonDivisor(costs) : 0;
  }

  roundedUp(bound: number): number {
    const { step } = this;
    if (step === 0 || !Number.isFinite(bound)) return bound;
    const noise = TOLERANCES.strictSolver * Math.abs(bound);
    const multiple = step * Math.ceil((bound - noise) / step - LEAST_EXCESS);
    return Math.max(bound, multiple - TOLERANCES.cancellation * Math.abs(multiple));
  }

  /** A bound that is enough to show that the optimum is at least `target`. */
  enoughFor(target: number): number {
    const { step } = this;
    if (step === 0 || !Number.isFinite(target)) return target;
    const below = Math.ceil(target / step - LEAST_EXCESS) - 1;
    const noise = 2 * TOLERANCES.strictSolver * (Math.abs(target) + step);
    return Math.min(target, step * (below + 2 * LEAST_EXCESS) + noise);
  }
}

/** Flags the integers, and the variables that take up the whole difference of one row of integers, as an overflow does. */
function findWholeAtOptimum(program: LinearProgram, isInteger: Uint8Array): Uint8Array {
  const { matrix, rowLower, rowUpper, columnLower, columnUpper } = program;
  const { starts, indices, values } = matrix;
  const isWhole = (value: number): boolean => value === Math.round(value);
  const flags = isInteger.map(
    (flag, column) => flag | Number(isWhole(columnLower[column]) && isWhole(columnUpper[column])),
  );
  for (let row = 0; row < rowLower.length; row++) {
    const [first, end] = [starts[row], starts[row + 1]];
    let others = 0;
    for (let entry = first; entry < end; entry++) others += 1 - isInteger[indices[entry]];
    for (let entry = first; others > 0 && entry < end; entry++) {
      if (isInteger[indices[entry]]) continue;
      const isMultiple = (value: number): boolean => isWhole(value / values[entry]);
      const fits =
        others === 1 &&
        isMultiple(rowLower[row]) &&
        isMultiple(rowUpper[row]) &&
        values.subarray(first, end).every(isMultiple);
      if (!fits) flags[indices[entry]] = 0;
    }
  }
  return flags;
}

/** It is 0 unless every size is a multiple of it to its last few digits. */
function commonDivisor(sizes: Float64Array): number {
  const step = nearDivisor(sizes, MOST_STEPS_IN_A_COST);
  const isMultiple = (size: number): boolean =>
    Math.abs(size - step * Math.round(size / step)) <= 4 * TOLERANCES.rounding * size;
  return sizes.every(isMultiple) ? step : 0;
}

import { dot } from '../../../model/sparse-matrix';
import { indicesWhere } from '../../../model/submodel';
import { TOLERANCES } from '../../../model/tolerances';
import { type Accuracy, ORDINARY_ACCURACY } from '../checked-lp';
import type { WarmLp } from '../warm-lp';
import { type IntegerProgram, propagate, withinLimits } from './integer-program';
import type { Limits } from './node';

/** A value is rounded up from this fraction on, because too little costs far more than too much. */
const LEAST_FRACTION_TO_GO_UP = 0.05;
/** Each LP is solved after rounding at most this share of the fractions. */
const SHARE_A_ROUND = 0.2;
/** A batch may raise the objective by this share of what the whole search may leave open, or by this share of itself. */
const SHARE_OF_ALLOWANCE = 0.5;
const SHARE_OF_OBJECTIVE = 0.002;
/** After this many rounds it may cost anything, so that the dive ends. */
const MOST_CAREFUL_ROUNDS = 150;
/** Rounding makes new fractions, and along unbounded integers it may do so for ever. */
const MOST_ROUNDS = 300;

/**
 * Fractional diving (Berthold 2006) in batches: rounds the values that are nearest to whole, and solves the LP again.
 * A batch that costs much is halved, and a single value that does is tried both ways. Gives values that are whole.
 */
export function dive(
  lp: WarmLp,
  program: IntegerProgram,
  start: Float64Array,
  allowance: number,
): Float64Array | undefined {
  let at: Step = {
    limits: { lower: program.columnLower, upper: program.columnUpper },
    point: start,
    objective: dot(program.cost, start),
  };
  const rounded = (columns: Int32Array, goesUp: (value: number) => boolean): Step | undefined => {
    const [lower, upper] = [at.limits.lower.slice(), at.limits.upper.slice()];
    for (const column of columns) {
      const value = at.point[column];
      if (goesUp(value)) lower[column] = Math.ceil(value);
      else upper[column] = Math.floor(value);
    }
    lp.moveTo(withinLimits(program, propagate(program, { lower, upper })));
    const answer = lp.solve(STEERING);
    return answer?.status === 'optimal'
      ? { limits: { lower, upper }, point: answer.values.slice(), objective: answer.objective }
      : undefined;
  };
  const isBetterAbove = (value: number): boolean => fractionOf(value) >= LEAST_FRACTION_TO_GO_UP;

  for (let round = 0, most = Infinity; round < MOST_ROUNDS; round++) {
    const { point, objective } = at;
    const fractional = indicesWhere(
      point.length,
      (column) =>
        program.isInteger[column] === 1 &&
        Math.abs(point[column] - Math.round(point[column])) > TOLERANCES.integrality,
    ).sort((left, right) => doubtOf(point[left]) - doubtOf(point[right]));
    if (fractional.length === 0) return point;
    const batch = fractional.subarray(
      0,
      Math.min(most, Math.ceil(SHARE_A_ROUND * fractional.length)),
    );
    const first = rounded(batch, isBetterAbove);
    const rise = (first?.objective ?? Infinity) - objective;
    const isCheap =
      rise <= Math.max(SHARE_OF_ALLOWANCE * allowance, SHARE_OF_OBJECTIVE * Math.abs(objective));
    if (first && (isCheap || round >= MOST_CAREFUL_ROUNDS)) [at, most] = [first, 2 * most];
    else if (batch.length > 1) most = batch.length >> 1;
    else {
      const second = rounded(batch, (value) => !isBetterAbove(value));
      const better = second && second.objective - objective < rise ? second : first;
      if (better === undefined) return undefined;
      [at, most] = [better, 2];
    }
  }
  return undefined;
}

interface Step {
  readonly limits: Limits;
  readonly point: Float64Array;
  readonly objective: number;
}

/** Only the values are wanted, so no work goes into a bound that fails its check. */
const STEERING: Accuracy = { ...ORDINARY_ACCURACY, gap: () => Infinity };

function fractionOf(value: number): number {
  return value - Math.floor(value);
}

/** 0 at a whole number, and 1 where the rounding turns. */
function doubtOf(value: number): number {
  const fraction = fractionOf(value);
  return Math.min(
    fraction / LEAST_FRACTION_TO_GO_UP,
    (1 - fraction) / (1 - LEAST_FRACTION_TO_GO_UP),
  );
}

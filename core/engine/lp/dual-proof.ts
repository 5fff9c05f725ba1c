import { AccurateSum } from '../../model/accurate-sum';
import { type LinearProgram, plainProgram } from '../../model/model';
import { shortLivedCopy } from '../../model/short-lived';
import { rangeOfSizes } from '../../model/sparse-matrix';
import { TOLERANCES } from '../../model/tolerances';

/** A lower bound on an LP's objective, which rests on nothing but the LP's data and our own arithmetic. */
export interface DualProof {
  /** With `uncertainty` already taken off. */
  readonly bound: number;
  /** The most that rounding can have added. */
  readonly uncertainty: number;
  readonly multipliers: Float64Array;
  /** Each is 0, or leans on a finite bound. */
  readonly reducedCosts: Float64Array;
}

const MOST_REPAIRS = 12;

/**
 * Safe bounds (Neumaier and Shcherbina 2004). For any row multipliers y, with reduced costs
 * r = c - Aᵀy, every solution costs at least
 *
 *   Σ y[i] side[i] + Σ r[j] bound[j],
 *
 * taking the lower side or bound where the factor is positive, and the upper one otherwise. So
 * inexact multipliers give a weak bound, never a wrong one. Gives nothing if a reduced cost leans
 * on an infinite bound, and no nearby multipliers mend that.
 */
export function proveBound(
  program: LinearProgram,
  given: Float64Array,
  noiseShare: number = TOLERANCES.rounding,
): DualProof | undefined {
  const { rowLower, rowUpper } = program;
  const multipliers = shortLivedCopy(given);
  for (let row = 0; row < multipliers.length; row++) {
    const side = multipliers[row] > 0 ? rowLower[row] : rowUpper[row];
    if (!Number.isFinite(side) || !Number.isFinite(multipliers[row])) multipliers[row] = 0;
  }
  for (let repairs = 0; ; repairs++) {
    const pricing = price(program, multipliers);
    const sum = new AccurateSum();
    const offenders = addBoundTerms(sum, program, pricing, noiseShare);
    if (offenders.length > 0) {
      if (repairs === MOST_REPAIRS) return undefined;
      repair(program, multipliers, pricing, offenders);
      continue;
    }
    for (let row = 0; row < multipliers.length; row++) {
      const multiplier = multipliers[row];
      if (multiplier !== 0) sum.add(multiplier, multiplier > 0 ? rowLower[row] : rowUpper[row]);
    }
    const uncertainty = TOLERANCES.rounding * sum.magnitude;
    return {
      bound: sum.value - uncertainty,
      uncertainty,
      multipliers,
      reducedCosts: pricing.reducedCosts,
    };
  }
}

/**
 * Farkas's lemma: the LP has no solution if a ray proves a positive bound on the objective 0. The
 * ray is scaled to a largest entry of 1, so the bound tells by how much the rows are missed.
 */
export function proveInfeasible(
  program: LinearProgram,
  ray: Float64Array | undefined,
): DualProof | undefined {
  const length = ray ? rangeOfSizes(ray).largest : 0;
  if (ray === undefined || length === 0) return undefined;
  const costless = plainProgram({ ...program, cost: new Float64Array(program.cost.length) });
  const scaled = ray.map((entry) => entry / length);
  // Noise in a ray becomes a tiny term of its cut, which a master can meet with a value of 1e16.
  const isNoise = (entry: number): boolean =>
    entry !== 0 && Math.abs(entry) < TOLERANCES.cancellation;
  const cleaned = scaled.some(isNoise) ? [scaled.map((entry) => (isNoise(entry) ? 0 : entry))] : [];
  for (const multipliers of [...cleaned, scaled]) {
    const proof = proveBound(costless, multipliers, TOLERANCES.rayNoise);
    if (proof !== undefined && proof.bound > 0) return proof;
  }
  return undefined;
}

export interface Pricing {
  readonly reducedCosts: Float64Array;
  /** For each reduced cost, the sum of the sizes of its terms. */
  readonly magnitudes: Float64Array;
}

/** Allocating an array for each of many small LPs would cost more than the sums. */
let scratch = new Float64Array(0);

/** r = c - Aᵀy. The magnitudes last until the next call. */
export function price({ cost, matrix }: LinearProgram, multipliers: Float64Array): Pricing {
  const { starts, indices, values } = matrix;
  const reducedCosts = shortLivedCopy(cost);
  if (scratch.length < cost.length) scratch = new Float64Array(cost.length);
  const magnitudes = scratch.fill(0, 0, cost.length);
  for (let row = 0; row < multipliers.length; row++) {
    const multiplier = multipliers[row];
    if (multiplier === 0) continue;
    for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++) {
      const column = indices[entry];
      const term = multiplier * values[entry];
      reducedCosts[column] -= term;
      magnitudes[column] += Math.abs(term);
    }
  }
  return { reducedCosts, magnitudes };
}

/** Adds Σ r[j] bound[j], and gives the columns for which that is -inf. */
function addBoundTerms(
  sum: AccurateSum,
  { cost, columnLower, columnUpper }: LinearProgram,
  { reducedCosts, magnitudes }: Pricing,
  noiseShare: number,
): number[] {
  const offenders: number[] = [];
  let negligible: number | undefined;
  for (let column = 0; column < reducedCosts.length; column++) {
    const rate = reducedCosts[column];
    if (rate === 0) continue;
    const bound = rate > 0 ? columnLower[column] : columnUpper[column];
    const magnitude = magnitudes[column];
    const size = Math.abs(rate);
    let noise = noiseShare * magnitude;
    if (
      size <= TOLERANCES.largeReducedCostNoise * magnitude &&
      Math.abs(bound) >= TOLERANCES.farBound
    ) {
      noise = Math.max(noise, TOLERANCES.reducedCostNoise * magnitude);
      if (size > noise)
        noise = negligible ??= TOLERANCES.negligibleCost * rangeOfSizes(cost).smallest;
    }
    if (size <= noise) reducedCosts[column] = 0;
    else if (!Number.isFinite(bound)) offenders.push(column);
    else if (bound !== 0) {
      sum.add(rate, bound);
      sum.magnitude += magnitude * Math.abs(bound);
    }
  }
  return offenders;
}

/**
 * Shrinks the multipliers that push a reduced cost towards its infinite bound, just enough to bring
 * it to 0. Where the cost alone does the pushing, those that push back grow instead. This takes out
 * noise on rows that should have no multiplier, and passes small errors on to columns with bounds.
 */
function repair(
  { matrix: { starts, indices, values }, cost }: LinearProgram,
  multipliers: Float64Array,
  { reducedCosts, magnitudes }: Pricing,
  offenders: readonly number[],
): void {
  const shrinking = new Float64Array(cost.length);
  const growth = new Float64Array(cost.length);
  for (const column of offenders) {
    const rate = reducedCosts[column];
    // The terms -y[i] a[i][j] sum to r - c, and their sizes to the magnitude.
    const pushing = (magnitudes[column] + Math.sign(rate) * (rate - cost[column])) / 2;
    const opposing = magnitudes[column] - pushing;
    const isShrunk = Math.sign(rate) * cost[column] <= 0 || pushing >= opposing;
    if (isShrunk) shrinking[column] = Math.min(1, Math.abs(rate) / pushing);
    else growth[column] = Math.abs(rate) / opposing;
  }
  for (let row = 0; row < multipliers.length; row++) {
    if (multipliers[row] === 0) continue;
    let less = 0;
    let more = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      if (multipliers[row] * values[entry] > 0 === reducedCosts[column] < 0)
        less = Math.max(less, shrinking[column]);
      else more = Math.max(more, growth[column]);
    }
    multipliers[row] *= less > 1 - TOLERANCES.cancellation ? 0 : 1 - less + more;
  }
}

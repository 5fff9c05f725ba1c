import { countOf, formatCount } from '../../formats/counts';
import { LIMITS } from '../../formats/limits';
import { gapOf } from '../../run/options';
import type { Estimate, Intervals } from '../../run/study';
import { uniform } from '../../stochastic/draws';
import type { Sample } from '../../stochastic/scenarios';
import { isMultiStage } from '../../stochastic/two-stage';
import { scenariosOfStudy, spreadOfPlan } from './spread';
import { signOf, solveAllScenarios, type Study, StudyError } from './study';

const CONFIDENCE = 0.95;
const REPLICATIONS = 10;
/** The 97.5 % points of Student's t with 9 degrees of freedom, and of the normal distribution. */
const STUDENT = 2.262157;
const NORMAL = 1.959964;
/** The plan is tried on this many times the scenarios of a sample, and on at least this many. */
const EVALUATION_FACTOR = 10;
const SMALLEST_EVALUATION = 1000;
/** Sampling errs by far more than this. */
const GAP_OF_A_REPLICATION = 1e-5;

/**
 * Statistical bounds (Mak, Morton and Wood 1999). When minimising, a sample's optimum is on average at most the true one, and
 * any plan's true cost at least that. So the interval runs from
 *
 *   mean(optima) - t s / √10   to   mean(costs of the plan) + z s / √N,
 *
 * and each end fails at most about 2.5 % of the time. All samples are independent of the one that gave the plan.
 */
export async function findIntervals(
  study: Study,
  { size, seed }: Sample,
  plan: Float64Array,
  notes: string[],
): Promise<Intervals> {
  const sign = signOf(study);
  const drawn = (index: number, sample: number): Study => ({
    ...study,
    options: {
      ...study.options,
      gap: Math.max(gapOf(study.options), GAP_OF_A_REPLICATION),
      sample,
      seed: Math.floor(2 ** 32 * uniform(seed, index, -1)),
    },
  });
  const bounds = new Float64Array(REPLICATIONS);
  for (const index of bounds.keys()) {
    study.notice(`Solving the independent sample ${index + 1} of ${REPLICATIONS}.`);
    bounds[index] = (await solveAllScenarios(drawn(index, size), 'A sample')).bound;
    if (!Number.isFinite(bounds[index]))
      throw new StudyError(
        `Another sample is ${bounds[index] > 0 ? 'infeasible, and so is the whole model' : 'unbounded, so nothing can be estimated'}.`,
        true,
      );
  }
  const replications = estimate(bounds, STUDENT);
  const count = Math.min(LIMITS.scenarios, Math.max(SMALLEST_EVALUATION, EVALUATION_FACTOR * size));
  const tried = await tryPlan(drawn(REPLICATIONS, count), plan, replications.mean, notes);

  const low = replications.mean - replications.halfWidth;
  const high = tried && tried.mean + tried.halfWidth;
  // By chance the two can cross, and then neither is believed alone.
  const ends = high === null ? [low, null] : [Math.min(low, high), Math.max(low, high)];
  const [first, second] = ends.map((end) => (end === null ? null : sign * end));
  return {
    confidence: CONFIDENCE,
    optimum: sign > 0 ? [first, second] : [second, first],
    replications: { ...replications, mean: sign * replications.mean },
    plan: tried && { ...tried, mean: sign * tried.mean },
  };
}

async function tryPlan(
  study: Study,
  plan: Float64Array,
  size: number,
  notes: string[],
): Promise<Estimate | null> {
  if (isMultiStage(study.stochastic)) {
    notes.push(
      'With more than two stages, a sample gives no rule for other futures, so the interval has one end.',
    );
    return null;
  }
  const { count, totalProbability } = scenariosOfStudy(study);
  study.notice(`Trying the plan on ${countOf(count, 'fresh scenario')}.`);
  const { costs, expected } = await spreadOfPlan(study, plan, size);
  if (Number.isFinite(expected))
    return { ...estimate(costs, NORMAL * totalProbability), mean: expected };
  const infeasible = costs.filter((cost) => !Number.isFinite(cost)).length;
  notes.push(
    `The sample's plan has no optimum in ${formatCount(infeasible)} of ${countOf(count, 'fresh scenario')}, so the interval has one end.`,
  );
  return null;
}

function estimate(values: Float64Array, quantile: number): Estimate {
  const count = values.length;
  const mean = values.reduce((sum, value) => sum + value, 0) / count;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1);
  return { mean, halfWidth: quantile * Math.sqrt(variance / count), count };
}

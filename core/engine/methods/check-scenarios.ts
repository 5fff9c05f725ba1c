import { objectiveOf } from '../../model/check-solution';
import { TOLERANCES } from '../../model/tolerances';
import { scaledValues } from '../../prepare/scaling';
import { hasSolution, type OpenBlocks } from '../blocks/block-evaluator';
import type { Plan } from '../plan/plan';
import { preparePlan } from '../plan/prepare-plan';
import type { ScenarioGroups } from '../plan/scenario-groups';
import { Ending } from '../progress/ending';
import type { RunHost } from '../progress/run-host';

/** The scenarios' integers get this long, or as long again as the run has taken. */
const LEAST_SECONDS = 10;

/**
 * A group of scenarios gives only its cost, so the check of a solution has to take its word. This solves and checks
 * each scenario again. It gives true if together they cost no more than `values` say, false if they are proven
 * to cost more, and otherwise nothing.
 */
export async function areScenariosAsClaimed(
  plan: Plan,
  values: Float64Array,
  openBlocks: OpenBlocks,
  { seconds, emit, isOver }: Pick<RunHost, 'seconds' | 'emit'> & { isOver: () => boolean },
): Promise<boolean | undefined> {
  if (isOver()) return undefined;
  emit({
    type: 'notice',
    seconds: seconds(),
    message: "Checking the solution's scenarios on this machine.",
  });
  const prepared = preparePlan(plan);
  const groups = prepared.groups as ScenarioGroups;
  const firstColumns = groups.model.firstStage.columns.length;
  const claims = values.subarray(firstColumns);
  const claimed = claims.reduce((sum, own) => sum + own, 0);
  const size = Math.max(1, Math.abs(objectiveOf(plan.original, values)), Math.abs(claimed));
  const noise = TOLERANCES.boundCrossing * size;
  const allowance = noise / groups.count;
  const point = scaledValues(values, prepared.scale).slice(0, firstColumns);
  const [costs, bounds] = [Infinity, -Infinity].map((end) => claims.map(() => end));
  const evaluator = openBlocks(groups, () => {
    if (isOver()) throw new Ending('cancelled');
  });
  try {
    // First with one dive for the integers. What has not come down to its claim then gets the last digit, and a search.
    for (const isStrict of [false, true]) {
      const blocks = [...claims.keys()].filter((group) => costs[group] > claims[group] + allowance);
      const time = isStrict ? Math.max(LEAST_SECONDS, seconds()) / blocks.length : 0;
      const integers = { allowance, seconds: time };
      const request = {
        blocks,
        point,
        isDirection: false,
        wantsSolution: true,
        isStrict,
        integers,
      };
      (await evaluator.evaluate(request)).forEach((answer, at) => {
        const group = blocks[at];
        if (hasSolution(answer)) costs[group] = Math.min(costs[group], answer.value);
        bounds[group] = Math.max(bounds[group], answer.bound);
      });
      const [cost, bound] = [costs, bounds].map((own) => own.reduce((sum, one) => sum + one, 0));
      if (cost <= claimed + noise) return true;
      if (isStrict && bound > claimed + noise) return false;
    }
  } catch (error) {
    if (!(error instanceof Ending)) throw error;
  } finally {
    await evaluator.dispose();
  }
  return undefined;
}

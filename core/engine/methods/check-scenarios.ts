import { objectiveOf } from '../../model/check-solution';
import { TOLERANCES } from '../../model/tolerances';
import { scaledValues } from '../../prepare/scaling';
import type { SolveOptions } from '../../run/options';
import { type BlockRequest, hasSolution, type OpenBlocks } from '../blocks/block-evaluator';
import type { Plan } from '../plan/plan';
import { preparePlan } from '../plan/prepare-plan';
import type { ScenarioGroups } from '../plan/scenario-groups';
import { Ending } from '../progress/ending';

/**
 * A group of scenarios gives only its cost, so the check of a solution has to take its word. This solves and
 * checks each scenario again, and returns true if together they cost no more than `values` say, within the run's gap.
 * It gives nothing if the run is over before that.
 */
export async function areScenariosAsClaimed(
  plan: Plan,
  values: Float64Array,
  { gap, absoluteGap }: SolveOptions,
  openBlocks: OpenBlocks,
  isOver: () => boolean,
): Promise<boolean | undefined> {
  if (isOver()) return undefined;
  const prepared = preparePlan(plan);
  const groups = prepared.groups as ScenarioGroups;
  const firstColumns = groups.model.firstStage.columns.length;
  const size = Math.abs(objectiveOf(plan.original, values));
  const allowance = Math.max(absoluteGap, gap * size);
  const request: BlockRequest = {
    blocks: [...Array(groups.count).keys()],
    point: scaledValues(values, prepared.scale).slice(0, firstColumns),
    isDirection: false,
    wantsSolution: true,
    integers: { allowance: allowance / groups.count, seconds: Infinity },
  };
  const evaluator = openBlocks(groups, () => {
    if (isOver()) throw new Ending('cancelled');
  });
  try {
    const ordinary = await evaluator.evaluate(request);
    const blocks = request.blocks.filter((group) => !hasSolution(ordinary[group]));
    const strict = await evaluator.evaluate({ ...request, blocks, isStrict: true });
    const answers = [...ordinary.filter(hasSolution), ...strict];
    const cost = answers.reduce((sum, { solution }) => sum + (solution?.[0] ?? NaN), 0);
    const claimed = values.subarray(firstColumns).reduce((sum, own) => sum + own, 0);
    const noise = TOLERANCES.boundCrossing * Math.max(1, size, Math.abs(claimed));
    return cost <= claimed + allowance + noise;
  } catch (error) {
    if (error instanceof Ending) return undefined;
    throw error;
  } finally {
    await evaluator.dispose();
  }
}

import type { Model } from '../../model/model';
import { indicesWhere } from '../../model/submodel';
import type { ColumnBounds } from '../../prepare/implied-bounds';
import type { Scale } from '../../prepare/scaling';
import type { Sample, Scenarios } from '../../stochastic/scenarios';
import type { TwoStageModel } from '../../stochastic/two-stage';

/** However many scenarios there are, the master gets at most this many cuts a round. */
const MOST_GROUPS = 100;
/** A tree asks about many points far apart, where sums of cuts say much less than their parts. */
const MOST_GROUPS_WITH_INTEGERS = 500;

/** Runs of neighbouring scenarios, each of which is one block to the master. Plain data, for any thread. */
export interface ScenarioGroups {
  readonly model: TwoStageModel;
  readonly sample: Sample | undefined;
  readonly count: number;
  readonly scenariosAGroup: number;
  /** Turns the model's costs into those of the minimisation: 1, -1, or 0 when only feasibility counts. */
  readonly costFactor: number;
  /** Among the first stage's columns and then one scenario's. */
  readonly integers: Int32Array;
  /** What is known of the first stage's columns from outside a scenario, in the model's units. */
  readonly firstStageBounds: ColumnBounds;
  /** For the first stage's columns, and the columns and rows of one scenario. */
  readonly scale?: Scale;
}

export function groupScenarios(
  { model, sample, count }: Scenarios,
  { sense, isInteger }: Model,
  mostGroups?: number,
): ScenarioGroups {
  const columns = [...model.firstStage.columns, ...model.secondStage.columns];
  const integers = indicesWhere(columns.length, (position) => isInteger[columns[position]] === 1);
  const scenariosAGroup = Math.ceil(
    count / (mostGroups ?? (integers.length > 0 ? MOST_GROUPS_WITH_INTEGERS : MOST_GROUPS)),
  );
  return {
    model,
    sample,
    count: Math.ceil(count / scenariosAGroup),
    scenariosAGroup,
    costFactor: sense === 'maximize' ? -1 : 1,
    firstStageBounds: { columnLower: new Float64Array(0), columnUpper: new Float64Array(0) },
    integers,
  };
}

/** The scenarios `from <= s < to`, of `count` in all. */
export function scenariosOfGroup(
  { scenariosAGroup }: ScenarioGroups,
  group: number,
  count: number,
): { from: number; to: number } {
  return { from: group * scenariosAGroup, to: Math.min(count, (group + 1) * scenariosAGroup) };
}

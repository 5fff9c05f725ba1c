import type { Model } from '../../model/model';
import { indicesWhere } from '../../model/submodel';
import type { ColumnBounds } from '../../prepare/implied-bounds';
import type { Scale } from '../../prepare/scaling';
import type { Sample, Scenarios } from '../../stochastic/scenarios';
import { sizeOfScenario, type TwoStageModel } from '../../stochastic/two-stage';

/** However many scenarios there are, the master gets at most this many cuts a round. */
const MOST_GROUPS = 100;
/** Small scenarios go to HiGHS side by side, up to about this size, because each call costs as much as solving several. */
const BATCH_SIZE = 1500;

/** Runs of neighbouring scenarios, each of which is one block to the master. Plain data, for any thread. */
export interface ScenarioGroups {
  readonly model: TwoStageModel;
  readonly sample: Sample | undefined;
  readonly count: number;
  readonly scenariosAGroup: number;
  readonly scenariosABatch: number;
  /** Turns the model's costs into those of the minimisation: 1, -1, or 0 when only feasibility counts. */
  readonly costFactor: number;
  /** The first stage's integer columns. */
  readonly integers: Int32Array;
  /** What is known of the first stage's columns from outside a scenario, in the model's units. */
  readonly firstStageBounds: ColumnBounds;
  /** For the first stage's columns, and the columns and rows of one scenario. */
  readonly scale?: Scale;
}

export function groupScenarios(
  { model, sample, count }: Scenarios,
  { sense, isInteger }: Model,
): ScenarioGroups {
  const { columns } = model.firstStage;
  const least = Math.ceil(count / MOST_GROUPS);
  const batches = Math.ceil(least / Math.max(1, Math.floor(BATCH_SIZE / sizeOfScenario(model))));
  const scenariosABatch = Math.ceil(least / batches);
  const scenariosAGroup = batches * scenariosABatch;
  return {
    model,
    sample,
    count: Math.ceil(count / scenariosAGroup),
    scenariosAGroup,
    scenariosABatch,
    costFactor: sense === 'maximize' ? -1 : 1,
    firstStageBounds: { columnLower: new Float64Array(0), columnUpper: new Float64Array(0) },
    integers: indicesWhere(columns.length, (position) => isInteger[columns[position]] === 1),
  };
}

import { integerBounds, type Model } from '../../model/model';
import { joined } from '../../model/sparse-matrix';
import { numbersBelow } from '../../model/submodel';
import { nearestPowerOfTwo } from '../../prepare/cost-scale';
import { type PreparedModel, preparePiece } from '../../prepare/prepare';
import type { Scale } from '../../prepare/scaling';
import { Expander } from '../../stochastic/expand';
import { Scenarios } from '../../stochastic/scenarios';
import type { ScenarioGroups } from '../plan/scenario-groups';
import { type BlockData, cheapestCost, extractBlocks } from './block-data';

interface Batch {
  readonly block: BlockData;
  /** The first stage's columns, the batch's columns and the batch's rows, as they are written. */
  readonly original: Model;
  readonly prepared: PreparedModel;
}

/** For each group, a lower bound on its cost, or -inf. */
export function cheapestCostsOfGroups(
  groups: ScenarioGroups,
  masterLower: Float64Array,
  masterUpper: Float64Array,
  throwIfInterrupted: () => void,
): Float64Array {
  const batches = new Batches(groups);
  return new Float64Array(groups.count).map((sum, group) => {
    throwIfInterrupted();
    for (const { block } of batches.of(group)) sum += cheapestCost(block, masterLower, masterUpper);
    return sum;
  });
}

/** Writes a group's scenarios out, a few at a time. */
export class Batches {
  private readonly expander: Expander;
  /** For a full batch. */
  private readonly scale: Scale | undefined;

  constructor(private readonly groups: ScenarioGroups) {
    this.expander = new Expander(new Scenarios(groups.model, groups.sample));
    const { scale, scenariosABatch, model } = groups;
    const first = model.firstStage.columns.length;
    const repeated = (values: Float64Array): Float64Array =>
      new Float64Array(values.length * scenariosABatch).map((_, at) => values[at % values.length]);
    this.scale = scale && {
      columnUnits: joined(
        scale.columnUnits.subarray(0, first),
        repeated(scale.columnUnits.subarray(first)),
      ),
      rowFactors: repeated(scale.rowFactors),
    };
  }

  *of(group: number): Generator<Batch> {
    const { scenariosAGroup, scenariosABatch } = this.groups;
    const end = Math.min((group + 1) * scenariosAGroup, this.expander.scenarios.count);
    for (let from = group * scenariosAGroup; from < end; from += scenariosABatch)
      yield this.write(from, Math.min(end, from + scenariosABatch));
  }

  private write(from: number, to: number): Batch {
    const { model, costFactor, integers } = this.groups;
    // HiGHS sees costs of the core's size, not ones that are shrunk by a tiny probability.
    const magnification = nearestPowerOfTwo(this.expander.scenarios.count);
    const program = this.expander.program(
      from,
      to,
      (probability) => costFactor * magnification * probability,
    );
    const original: Model = {
      ...program,
      sense: 'minimize',
      objectiveConstant: 0,
      columnNames: [],
      rowNames: [],
      isInteger: new Uint8Array(program.cost.length),
    };
    for (const column of integers) original.isInteger[column] = 1;
    const prepared = preparePiece(
      integers.length > 0 ? { ...original, ...integerBounds(original) } : original,
      this.groups.firstStageBounds,
      this.scale,
    );
    const columns = numbersBelow(program.cost.length);
    const firstColumns = model.firstStage.columns.length;
    const [block] = extractBlocks(prepared.problem, columns.subarray(0, firstColumns), [
      { columns: columns.subarray(firstColumns), rows: numbersBelow(program.rowLower.length) },
    ]);
    return {
      block: {
        ...block,
        costScale: block.costScale * magnification,
        rowOffset: from * model.secondStage.rows.length,
      },
      original,
      prepared,
    };
  }
}

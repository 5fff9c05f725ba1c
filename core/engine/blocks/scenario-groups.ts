import { findViolation } from '../../model/check-solution';
import type { Model } from '../../model/model';
import { Expander } from '../../stochastic/expand';
import { type Sample, Scenarios } from '../../stochastic/scenarios';
import { sizeOfScenario, type TwoStageModel } from '../../stochastic/two-stage';
import type { Highs } from '../highs';
import { nearestPowerOfTwo } from '../scaling';
import { sumOfAnswers } from './aggregated-blocks';
import { type BlockData, cheapestCost, extractBlocks } from './block-data';
import type { BlockAnswer, BlockRequest } from './block-evaluator';
import { Subproblem } from './subproblem';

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
}

interface Batch {
  readonly block: BlockData;
  /** The first stage's columns, the batch's columns and the batch's rows. */
  readonly whole: Model;
}

export function groupScenarios(
  { model, sample, count }: Scenarios,
  costFactor: number,
): ScenarioGroups {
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
    costFactor,
  };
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

/**
 * Solves groups with a single model in HiGHS. Each batch is written out when it is asked, starts
 * from the basis of the one before, and is then forgotten.
 */
export class GroupSolver {
  private readonly batches: Batches;
  private subproblem: Subproblem | undefined;

  constructor(
    private readonly highs: Highs,
    groups: ScenarioGroups,
    private readonly throwIfInterrupted: () => void,
  ) {
    this.batches = new Batches(groups);
  }

  /** The solution is the group's cost alone, and is given only if every scenario's own has passed the check. */
  evaluate(group: number, request: BlockRequest): BlockAnswer {
    const answers: BlockAnswer[] = [];
    let isChecked = request.wantsSolution;
    for (const { block, whole } of this.batches.of(group)) {
      this.throwIfInterrupted();
      this.subproblem = new Subproblem(this.highs, block, group, { after: this.subproblem });
      const { solution, ...answer } = this.subproblem.evaluate(request);
      answers.push(answer);
      if (answer.status === 'infeasible') break;
      isChecked &&= solution !== undefined && holds(whole, request.point, solution);
    }
    const sum = sumOfAnswers(answers, group, request.point.length);
    return request.wantsSolution
      ? { ...sum, solution: Float64Array.of(isChecked ? sum.value : NaN) }
      : sum;
  }

  dispose(): void {
    this.subproblem?.dispose();
  }
}

function holds(whole: Model, point: Float64Array, solution: Float64Array): boolean {
  const values = new Float64Array(whole.cost.length);
  values.set(point);
  values.set(solution, point.length);
  return findViolation(whole, values) === undefined;
}

class Batches {
  private readonly expander: Expander;

  constructor(private readonly groups: ScenarioGroups) {
    this.expander = new Expander(new Scenarios(groups.model, groups.sample));
  }

  *of(group: number): Generator<Batch> {
    const { scenariosAGroup, scenariosABatch } = this.groups;
    const end = Math.min((group + 1) * scenariosAGroup, this.expander.scenarios.count);
    for (let from = group * scenariosAGroup; from < end; from += scenariosABatch)
      yield this.write(from, Math.min(end, from + scenariosABatch));
  }

  private write(from: number, to: number): Batch {
    const { model, costFactor } = this.groups;
    // HiGHS sees costs of the core's size, not ones that are shrunk by a tiny probability.
    const magnification = nearestPowerOfTwo(this.expander.scenarios.count);
    const program = this.expander.program(
      from,
      to,
      (probability) => costFactor * magnification * probability,
    );
    const whole: Model = {
      ...program,
      sense: 'minimize',
      objectiveConstant: 0,
      columnNames: [],
      rowNames: [],
      isInteger: new Uint8Array(program.cost.length),
    };
    const columns = countUpTo(program.cost.length);
    const firstColumns = model.firstStage.columns.length;
    const [block] = extractBlocks(whole, columns.subarray(0, firstColumns), [
      { columns: columns.subarray(firstColumns), rows: countUpTo(program.rowLower.length) },
    ]);
    return {
      block: {
        ...block,
        costScale: block.costScale * magnification,
        rowOffset: from * model.secondStage.rows.length,
      },
      whole,
    };
  }
}

function countUpTo(end: number): Int32Array {
  return new Int32Array(end).map((_, index) => index);
}

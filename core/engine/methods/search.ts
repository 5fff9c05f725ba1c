import type { Decomposition, Part } from '../../decomposition/decompose';
import { groupBlocks, sizeOfPart } from '../../decomposition/group-blocks';
import type { Model } from '../../model/model';
import { TOLERANCES } from '../../model/tolerances';
import { cheapestCost, extractBlocks } from '../blocks/block-data';
import type {
  BlockAnswer,
  BlockEvaluator,
  BlockRequest,
  OpenBlocks,
} from '../blocks/block-evaluator';
import { type Cut, cutMagnitude, cutValue } from '../cut';
import { numericalFailure } from '../ending';
import type { Highs } from '../highs';
import { CutPool, type PooledCut } from '../master/cut-pool';
import { MasterFormulation } from '../master/formulation';
import type { Progress } from '../progress';

/** Each group costs a HiGHS model and a column of the master, so there are not many more than this. */
const MOST_GROUPS = 1000;

export interface Examination {
  /** The model's objective at the point: infinite if a block is infeasible or could not be solved. */
  readonly objective: number;
  readonly newCuts: number;
}

/** What all Benders methods share: the master, its cuts, and a way to ask the blocks about a point. */
export class Search {
  readonly master: MasterFormulation;
  readonly pool: CutPool;
  readonly allBlocks: readonly number[];
  private readonly groups: readonly Part[];
  private readonly blocks: BlockEvaluator;
  private leastObjective = Infinity;
  /** The best solution's master part, and what each block costs there. No true cut excludes it. */
  private witness: { readonly point: Float64Array; readonly costs: readonly number[] } | undefined;

  constructor(
    private readonly problem: Model,
    private readonly decomposition: Decomposition,
    readonly highs: Highs,
    openBlocks: OpenBlocks,
    readonly progress: Progress,
  ) {
    const { blocks, master } = decomposition;
    const totalSize = blocks.reduce((sum, block) => sum + sizeOfPart(block), 0);
    this.groups =
      blocks.length > MOST_GROUPS ? groupBlocks(blocks, totalSize / MOST_GROUPS) : blocks;
    this.allBlocks = [...this.groups.keys()];
    const data = extractBlocks(problem, master.columns, this.groups);
    this.master = new MasterFormulation(problem, master);
    this.master.estimateLower = Float64Array.from(data, (block) =>
      cheapestCost(block, this.master.columnLower, this.master.columnUpper),
    );
    this.pool = new CutPool(this.master);
    this.blocks = openBlocks(data, () => progress.throwIfInterrupted());
  }

  /** Solves the blocks at a solution of the master, adds their cuts, and offers the whole solution. */
  async examineCandidate(point: Float64Array): Promise<Examination> {
    const answers = await this.ask({
      blocks: this.allBlocks,
      point,
      isDirection: false,
      wantsSolution: true,
    });
    const examination = this.learn(point, answers);
    if (
      examination.objective < this.progress.best &&
      this.progress.offerSolution(this.assemble(point, answers))
    ) {
      this.witness = { point, costs: answers.map(({ value }) => value) };
    }
    if (examination.newCuts === 0) this.throwIfAnyFailed(answers);
    return examination;
  }

  /** Solves the blocks at any point, fractional or not, for their cuts alone. */
  async examine(point: Float64Array): Promise<Examination> {
    return this.learn(
      point,
      await this.ask({ blocks: this.allBlocks, point, isDirection: false, wantsSolution: false }),
    );
  }

  /** Asks how blocks behave far out along a direction, and keeps their cuts for good. */
  async examineDirection(
    direction: Float64Array,
    blocks: readonly number[],
  ): Promise<BlockAnswer[]> {
    const answers = await this.ask({
      blocks,
      point: direction,
      isDirection: true,
      wantsSolution: false,
    });
    this.throwIfAnyFailed(answers);
    this.count(this.pool.addPermanent(cutsOf(answers)));
    return answers;
  }

  dispose(): Promise<void> {
    return this.blocks.dispose();
  }

  private async ask(request: BlockRequest): Promise<BlockAnswer[]> {
    const started = this.progress.seconds;
    const answers = await this.blocks.evaluate(request);
    this.progress.work.blockSeconds += this.progress.seconds - started;
    return answers;
  }

  private learn(point: Float64Array, answers: readonly BlockAnswer[]): Examination {
    const { master } = this;
    const cuts = cutsOf(answers);
    if (cuts.some((cut) => this.excludesWitness(cut)))
      throw numericalFailure('A cut excluded a checked solution, so it cannot be trusted.');
    const newCuts = this.count(this.pool.addNew(cuts, point));
    if (answers.some(({ status }) => status !== 'optimal')) return { objective: Infinity, newCuts };

    const objective = answers.reduce((sum, { value }) => sum + value, master.ownCost(point));
    if (objective < this.leastObjective) {
      this.leastObjective = objective;
      const ownSize = point.reduce(
        (sum, value, column) => sum + Math.abs(value * master.cost[column]),
        0,
      );
      master.fitUnitTo(answers.reduce((sum, { value }) => sum + Math.abs(value), ownSize));
    }
    return { objective, newCuts };
  }

  private excludesWitness(cut: Cut): boolean {
    if (this.witness === undefined) return false;
    const { point, costs } = this.witness;
    const excess = cutValue(cut, point) - (cut.kind === 'optimality' ? costs[cut.block] : 0);
    const size = Math.max(
      1,
      cutMagnitude(cut, point),
      cut.kind === 'optimality' ? Math.abs(this.progress.best) : 0,
    );
    return excess > TOLERANCES.boundCrossing * size;
  }

  private count(cuts: readonly PooledCut[]): number {
    for (const { kind } of cuts) this.progress.work[`${kind}Cuts`]++;
    return cuts.length;
  }

  private assemble(point: Float64Array, answers: readonly BlockAnswer[]): Float64Array {
    const values = new Float64Array(this.problem.cost.length);
    this.decomposition.master.columns.forEach(
      (column, position) => (values[column] = point[position]),
    );
    answers.forEach(({ solution }, block) => {
      const { columns } = this.groups[block];
      solution?.forEach((value, position) => (values[columns[position]] = value + 0));
    });
    return values;
  }

  private throwIfAnyFailed(answers: readonly BlockAnswer[]): void {
    if (answers.every(({ status }) => status !== 'failed')) return;
    throw numericalFailure('A block gave no cut that passed its check, even from a cold start.');
  }
}

function cutsOf(answers: readonly BlockAnswer[]): Cut[] {
  return answers.flatMap(({ cuts }) => cuts);
}

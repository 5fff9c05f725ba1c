import type { Columns } from '../../model/model';
import { columnsOfBrokenRows } from '../../prepare/prepare';
import {
  type BlockAnswer,
  type BlockRequest,
  hasSolution,
  type OpenBlocks,
} from '../blocks/block-evaluator';
import type { Cut } from '../blocks/cut';
import type { Highs } from '../lp/highs';
import { CutPool, type PooledCut, type SharedCut } from '../master/cut-pool';
import { MasterFormulation } from '../master/formulation';
import { tightenCut } from '../master/tighten-cut';
import type { PreparedPlan } from '../plan/prepare-plan';
import { numericalFailure } from '../progress/ending';
import type { Offer, Progress } from '../progress/progress';
import { arrangeBlocks, type ArrangedBlocks } from './arrange-blocks';
import { CutsetSeparator } from './cuts/cutset-separator';
import { FeasibleCore } from './feasible-core';
import { excludes, type Incumbent, sizeOfObjective } from './incumbent';
import { IntegerBlocks } from './integer-blocks';
import type { Keeper } from './keeper';

export interface Evaluation {
  /** The objective at the point, by the blocks' LPs: infinite if a block is infeasible, absent if one failed. */
  readonly objective: number | undefined;
  /** The objective at the point is proven to be at least this. */
  readonly bound: number;
  readonly newCuts: number;
}

/** What all Benders methods share: the master, its cuts, and a way to ask the blocks about a point. */
export class Search {
  readonly master: MasterFormulation;
  readonly pool: CutPool;
  readonly allBlocks: readonly number[];
  readonly cutsets: CutsetSeparator;
  /** Present if the blocks hold integers. */
  readonly integerBlocks: IntegerBlocks | undefined;
  readonly blocks: ArrangedBlocks;
  /** Present if a later run may start from this one. */
  keeper: Keeper | undefined;
  private firstBases: BlockRequest['firstBases'];
  private readonly core: FeasibleCore | undefined;
  private leastObjective = Infinity;
  private incumbent: Incumbent | undefined;

  /** With `held`, it searches among the solutions that have the block integers of another search's best one, with that one's blocks. Its cuts hold only there. */
  constructor(
    readonly plan: PreparedPlan,
    readonly highs: Highs,
    private readonly openBlocks: OpenBlocks,
    readonly progress: Progress,
    private readonly held?: { readonly of: Search; readonly solutions: readonly Float64Array[] },
  ) {
    this.master = held?.of.master ?? new MasterFormulation(plan.problem, plan.decomposition.master);
    this.blocks = held?.of.blocks ?? arrangeBlocks(plan, this.master, openBlocks, progress);
    this.allBlocks = [...this.blocks.columns.keys()];
    this.master.estimateLower = this.blocks.cheapestCosts;
    this.master.linkCounts = this.blocks.links.map(({ length }) => length);
    this.master.isElastic = this.blocks.isElastic;
    this.pool = new CutPool(this.master, progress.wantsDuals);
    this.cutsets = new CutsetSeparator(plan, this.master, this.pool);
    if (this.blocks.hasIntegers && !held)
      this.integerBlocks = new IntegerBlocks(this.master, this.blocks.links, progress, (request) =>
        this.ask(request),
      );
    // The paper's methods take the cuts as they come.
    const { method } = progress.options;
    const choosesCuts =
      (method === 'auto' || method === 'tree') && !this.master.isElastic.includes(1);
    if (choosesCuts) this.core = new FeasibleCore(this.master);
    if (this.allBlocks.length > 0 && !held) progress.details.begin(this.master);
  }

  /** For scenarios: how likely each block is. */
  get probabilities(): Float64Array | undefined {
    return this.blocks.probabilities;
  }

  /** A point where the blocks are most likely feasible. */
  get corePoint(): Float64Array | undefined {
    return this.core?.point;
  }

  /** The master's part of the best solution. */
  get incumbentPoint(): Float64Array | undefined {
    return this.incumbent?.point;
  }

  /**
   * Solves the blocks at a solution of the master, adds their cuts, and offers the model's solution.
   * If that only just fails its check, or the blocks' bounds fall short of it, they solve it again
   * to the last digit. Blocks with integers are asked for those when there is time, or the point `isDecisive` for the bound.
   */
  async evaluateCandidate(
    point: Float64Array,
    isStrict = false,
    isDecisive = false,
  ): Promise<Evaluation> {
    const { progress, integerBlocks } = this;
    const answers = await this.ask({
      blocks: this.allBlocks,
      point,
      isDirection: false,
      wantsSolution: true,
      solutionsBelow: integerBlocks ? undefined : progress.best - this.master.ownCost(point),
      isStrict,
    });
    const evaluation = this.learn(point, answers);
    const { objective = Infinity, bound, newCuts } = evaluation;
    if (integerBlocks && objective < Infinity && !answers.every(hasSolution)) {
      if (!isDecisive && !integerBlocks.isDue) return evaluation;
      const whole = await this.completeIntegers(point, answers, isDecisive);
      return { ...evaluation, bound: whole.bound, newCuts: newCuts + whole.newCuts };
    }
    const offer = objective < progress.best ? await this.offerOrMend(point, answers) : 'no-better';
    const isRough = offer === 'broken' || (bound < progress.cutoff && objective >= progress.best);
    if (isRough && !isStrict && this.master.findBrokenRow(point) === undefined) {
      const again = await this.evaluateCandidate(point, true, isDecisive);
      return { ...again, bound: Math.max(bound, again.bound), newCuts: newCuts + again.newCuts };
    }
    if (newCuts === 0) this.throwIfAnyFailed(answers);
    return evaluation;
  }

  /** For blocks with integers: goes on from the optimal answers of all LPs. Adds their cuts, and offers the solution. */
  async completeIntegers(
    point: Float64Array,
    relaxed: readonly BlockAnswer[],
    isPromising: boolean,
  ): Promise<Omit<Evaluation, 'objective'>> {
    const integerBlocks = this.integerBlocks as IntegerBlocks;
    const { answers, cuts, bound } = await integerBlocks.complete(point, relaxed, isPromising);
    const newCuts = this.addCuts(cuts, point);
    if (answers.every(hasSolution)) await this.offerOrMend(point, answers);
    return { bound, newCuts };
  }

  /** A search that keeps the block integers of the best solution, and starts with these cuts. It needs no disposing. */
  withIntegersHeld(): Search | undefined {
    const { plan, highs, openBlocks, progress, pool } = this;
    const solutions = this.incumbent?.solutions;
    if (solutions === undefined) return undefined;
    const held = new Search(plan, highs, openBlocks, progress, { of: this, solutions });
    held.pool.addLimiting(pool.cuts.filter(({ isPermanent }) => isPermanent));
    held.pool.addShared(pool.sharedCuts(0));
    return held;
  }

  /** Solves the blocks at any point, fractional or not, for their cuts alone. */
  async evaluate(point: Float64Array): Promise<Evaluation> {
    return this.learn(
      point,
      await this.ask({ blocks: this.allBlocks, point, isDirection: false, wantsSolution: false }),
    );
  }

  /** Adds cuts that the blocks' integers have strengthened, for x within `limits`. */
  async strengthenCuts(point: Float64Array, limits: Columns): Promise<void> {
    const request = { blocks: this.allBlocks, point, isDirection: false, wantsSolution: false };
    this.learn(point, await this.ask(request));
    const cuts = cutsOf(await this.ask({ ...request, strengthenWithin: limits }));
    this.addCuts(
      cuts.map((cut) => ({ ...cut, family: 'strengthened' })),
      point,
    );
  }

  /** Solves some blocks, which may miss their boundaries at these prices, and adds their cuts. Those hold at any price. */
  async evaluateBlocks(
    point: Float64Array,
    blocks: readonly number[],
    slackPrices?: Float64Array,
    solutionsBelow?: number,
  ): Promise<{ answers: BlockAnswer[]; newCuts: number }> {
    const wantsSolution = blocks.length === this.allBlocks.length || slackPrices !== undefined;
    const answers = await this.ask({
      blocks,
      point,
      isDirection: false,
      wantsSolution,
      solutionsBelow,
      slackPrices,
    });
    return { answers, newCuts: this.learn(point, answers).newCuts };
  }

  /** Solves some blocks for their solutions, with no cuts added. */
  solveBlocks(point: Float64Array, blocks: readonly number[]): Promise<BlockAnswer[]> {
    return this.ask({ blocks, point, isDirection: false, wantsSolution: true });
  }

  /** Offers the model's solution that is made of a point and the solutions of all blocks there. */
  offer(point: Float64Array, answers: readonly BlockAnswer[]): Offer {
    const offer = this.progress.offerSolution(this.assemble(point, answers));
    if (offer === 'kept') {
      const solutions =
        this.integerBlocks && answers.map(({ solution = [] }) => Float64Array.from(solution));
      this.incumbent = { point, costs: answers.map(({ value }) => value), solutions };
      this.master.fitObjectiveScaleTo(sizeOfObjective(this.master, point, answers));
      this.core?.approach(point);
    }
    return offer;
  }

  /** If the solution only just fails its check, the blocks that are to blame solve it again to the last digit. */
  async offerOrMend(point: Float64Array, answers: readonly BlockAnswer[]): Promise<Offer> {
    const offer = this.offer(point, answers);
    if (offer !== 'broken') return offer;
    const { plan } = this;
    const values = this.assemble(point, answers);
    const isSuspect = columnsOfBrokenRows(plan.original, plan, values);
    const blocks = this.allBlocks.filter((block) =>
      this.columnsOf(block).some((column) => isSuspect[column] || Number.isNaN(values[column])),
    );
    const request = { blocks, point, isDirection: false, wantsSolution: true, isStrict: true };
    const again = await this.ask(request);
    if (blocks.length === 0 || again.some(({ solution }) => solution === undefined)) return offer;
    return this.offer(
      point,
      answers.map((answer, block) => again[blocks.indexOf(block)] ?? answer),
    );
  }

  /** The model's columns in a block. */
  columnsOf(block: number): Int32Array {
    return this.blocks.columns[block];
  }

  /** Asks how blocks behave far out along a direction, for cuts that bound the master. */
  async evaluateDirection(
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
    const cuts = cutsOf(answers);
    this.count(this.pool.addLimiting(cuts));
    return answers;
  }

  /** The bases go into shared memory, since every request carries them. */
  startBlocksFrom(bases: readonly (Int8Array | undefined)[]): void {
    if (bases.every((basis) => basis === undefined)) return;
    this.firstBases = bases.map((basis) => {
      const shared = basis && new Int8Array(new SharedArrayBuffer(basis.length));
      shared?.set(basis as Int8Array);
      return shared;
    });
  }

  /** For cuts that an earlier run had from the same blocks. */
  addKeptCuts(cuts: readonly SharedCut[], point: Float64Array): void {
    this.pool.addShared(cuts.map((cut) => ({ ...cut, ...tightenCut(cut, this.master) })));
    this.core?.keep(cuts);
    this.keeper?.keepRound(cuts, point);
  }

  dispose(): Promise<void> {
    return this.blocks.evaluator.dispose();
  }

  private async ask(request: BlockRequest): Promise<BlockAnswer[]> {
    if (request.blocks.length === 0) return [];
    const started = this.progress.seconds;
    this.progress.announce(request.integers ? 'block-integers' : 'blocks');
    const answers = await this.blocks.evaluator.evaluate({
      ...request,
      core: this.core?.point,
      held: this.held?.solutions,
      firstBases: this.firstBases,
      wantsDuals: this.progress.wantsDuals && this.plan.groups === undefined,
      wantsBasis: this.keeper !== undefined,
    });
    this.progress.announce('master');
    this.keeper?.keepBases(request.blocks, answers);
    this.progress.work.blockSeconds += this.progress.seconds - started;
    return answers;
  }

  private learn(point: Float64Array, answers: readonly BlockAnswer[]): Evaluation {
    const { master } = this;
    const newCuts = this.addCuts(cutsOf(answers), point);
    if (answers.some(({ status }) => status === 'infeasible'))
      return { objective: Infinity, bound: Infinity, newCuts };
    if (answers.some(({ status }) => status !== 'optimal'))
      return { objective: undefined, bound: -Infinity, newCuts };

    const objective = answers.reduce((sum, { value }) => sum + value, master.ownCost(point));
    if (objective < this.leastObjective && this.incumbent === undefined) {
      this.leastObjective = objective;
      this.master.fitObjectiveScaleTo(sizeOfObjective(this.master, point, answers));
    }
    const bound = answers.reduce((sum, answer) => sum + answer.bound, master.ownCost(point));
    return { objective, bound, newCuts };
  }

  private addCuts(cuts: readonly Cut[], point: Float64Array): number {
    const { incumbent, progress } = this;
    if (incumbent && cuts.some((cut) => excludes(cut, incumbent, progress.best)))
      throw numericalFailure('A cut excluded a checked solution, so it cannot be trusted.', true);
    progress.details.addPoint(point);
    this.core?.keep(cuts.filter(({ family }) => family === undefined));
    const added = this.pool.addNew(cuts, point);
    this.keeper?.keepCuts(cuts, added, point);
    return this.count(added);
  }

  private count(cuts: readonly PooledCut[]): number {
    if (this.held) return cuts.length;
    for (const { kind, family } of cuts) {
      this.progress.work[`${kind}Cuts`]++;
      if (family) this.progress.work.integerCuts++;
    }
    this.progress.details.addCuts(cuts);
    return cuts.length;
  }

  private assemble(point: Float64Array, answers: readonly BlockAnswer[]): Float64Array {
    const values = new Float64Array(this.plan.problem.cost.length);
    this.plan.decomposition.master.columns.forEach(
      (column, position) => (values[column] = point[position]),
    );
    answers.forEach(({ solution }, block) => {
      const columns = this.blocks.columns[block];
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

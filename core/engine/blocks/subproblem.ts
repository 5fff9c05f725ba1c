import { dot, type SparseVector } from '../../model/sparse-matrix';
import { withoutDust } from '../../model/tidy-values';
import { TOLERANCES } from '../../model/tolerances';
import { isAccurate, ORDINARY_ACCURACY, STRICT_ACCURACY } from '../lp/checked-lp';
import { findDescentDirection } from '../lp/descent-direction';
import type { Highs } from '../lp/highs';
import { checkOptimum, type LpAnswer } from '../lp/lp-answer';
import { keyOfBasis, type Places } from '../lp/simplex/basis';
import { MOST_ROWS, WarmLp } from '../lp/warm-lp';
import type { BlockData } from './block-data';
import { type BlockAnswer, type BlockRequest, FAILED } from './block-evaluator';
import { withClosestCuts } from './closest-cuts';
import { type Cut, withoutParallels } from './cut';
import { CutBuilder } from './cut-builder';
import { ifWhole, withIntegers } from './integer-answer';
import { Knapsack } from './knapsack';
import { Placement } from './placement';
import { strengthened } from './strengthened-cut';

const UNBOUNDED: BlockAnswer = {
  status: 'unbounded',
  value: -Infinity,
  bound: -Infinity,
  cuts: [],
};

type Request = Omit<BlockRequest, 'blocks'>;

/** One block, with its LP kept warm between the points at which it is asked. */
export class Subproblem {
  private readonly placement: Placement;
  private readonly cuts: CutBuilder;
  private knapsack: Knapsack | undefined;
  private lp: WarmLp | undefined;
  private firstPlaces: Places | undefined;

  constructor(
    private readonly highs: Highs,
    block: BlockData,
    blockNumber: number,
  ) {
    this.placement = new Placement(block);
    this.cuts = new CutBuilder(this.placement, blockNumber);
  }

  /** The basis, until the next solve. */
  get places(): Places | undefined {
    return this.lp?.places;
  }

  /** Of all solves. Infinite where HiGHS does the work, whose steps are not counted. */
  get pivots(): number {
    return this.lp === undefined ? 0 : (this.lp.unchecked?.pivots ?? Infinity);
  }

  /** After `solveUnproven`: a number that is the same for the same basis. */
  get basisKey(): number {
    return keyOfBasis(this.places as Places);
  }

  /** A basis of another length is ignored. */
  startFrom(places: Places): void {
    const { rowLower, columnLower } = this.placement;
    if (places.length !== rowLower.length + columnLower.length) return;
    if (this.lp) this.lp.startFrom(places);
    else this.firstPlaces = places.slice();
  }

  /** Becomes another block, and keeps its basis. Returns false if that has another shape. */
  takeUp(block: BlockData): boolean {
    const { program } = this.placement;
    if (!this.placement.takeUp(block)) return false;
    if (program !== this.placement.program) this.knapsack = undefined;
    return true;
  }

  evaluate(request: Request): BlockAnswer {
    this.cuts.wantsDuals = request.wantsDuals === true;
    const answer = this.answer(request);
    const { core, point, isDirection, isStrict } = request;
    if (answer.status === 'optimal' && this.placement.block.integers.length > 0)
      return this.answerWithIntegers(answer, request);
    if (answer.status !== 'infeasible' || core === undefined || isDirection || isStrict)
      return answer;
    // The search for the closest cut asks at the very edge of feasibility, where one solve of a large LP can take minutes.
    if (this.placement.rowLower.length > MOST_ROWS && !this.lp?.unchecked) return answer;
    return withClosestCuts(answer, point, core, (between) =>
      this.answer({ ...request, point: between, wantsSolution: false }),
    );
  }

  /** Writes an optimal solution into `values`, and gives its cost, with no check and no cut. Gives nothing if that is not so simple. */
  solveUnproven({ point, isDirection }: Request, values: Float64Array): number | undefined {
    const { placement } = this;
    placement.moveTo(point, isDirection, false);
    if (placement.crossedColumns.length > 0) return undefined;
    if (this.placedLp().solveUnchecked(values) !== 'optimal') return undefined;
    const { cost, columnLower, columnUpper } = placement.program;
    for (let column = 0; column < values.length; column++) {
      if (values[column] < columnLower[column]) values[column] = columnLower[column];
      else if (values[column] > columnUpper[column]) values[column] = columnUpper[column];
    }
    const clean = withoutDust(values, placement.program);
    if (clean !== values) values.set(clean);
    return dot(cost, values) / placement.block.costScale;
  }

  dispose(): void {
    this.lp?.dispose();
  }

  private answer({
    point,
    isDirection,
    wantsSolution,
    isStrict = false,
    slackPrices,
  }: Request): BlockAnswer {
    const { placement } = this;
    const { elastic, costScale, integers } = placement.block;
    placement.moveTo(point, isDirection, isStrict);
    if (slackPrices) placement.priceSlacks(slackPrices);
    if (placement.crossedColumns.length > 0) {
      const cuts = placement.crossedColumns.map((column) => this.cuts.fromCrossedBounds(column));
      return infeasible(withoutParallels(cuts));
    }

    const answer =
      placement.rowLower.length === 0
        ? this.solveByInspection()
        : ((isStrict ? undefined : this.solveBySorting()) ?? this.solveInFull(isStrict));
    if (answer?.proof === undefined) return this.isUnbounded() ? UNBOUNDED : FAILED;
    if (answer.status === 'infeasible')
      return infeasible([this.cuts.fromProof('feasibility', answer.proof)]);
    const values =
      wantsSolution && !isStrict ? withoutDust(answer.values, placement.program) : answer.values;
    const ownColumns = values.length - 2 * elastic.length;
    const slacks = elastic.length > 0 ? this.slacksIn(values.subarray(ownColumns)) : undefined;
    return {
      status: 'optimal',
      value:
        (values === answer.values ? answer.objective : dot(placement.program.cost, values)) /
        costScale,
      bound: answer.proof.bound / costScale,
      cuts: [this.cuts.fromProof('optimality', answer.proof)],
      solution:
        wantsSolution && !slacks ? ifWhole(values.subarray(0, ownColumns), integers) : undefined,
      ...(slacks && { slacks }),
    };
  }

  private answerWithIntegers(relaxed: BlockAnswer, request: Request): BlockAnswer {
    const { placement, highs } = this;
    const { integers, strengthenWithin } = request;
    if (strengthenWithin) {
      const cut = strengthened(relaxed.cuts[0], placement.block, strengthenWithin, highs);
      return { ...relaxed, cuts: [cut] };
    }
    return integers && relaxed.solution === undefined
      ? withIntegers(relaxed, placement, this.placedLp(), highs, integers)
      : relaxed;
  }

  private slacksIn(values: Float64Array): SparseVector | undefined {
    if (values.every((value) => value <= TOLERANCES.dust)) return undefined;
    const { elastic } = this.placement.block;
    const amounts = Float64Array.from(elastic, (_, at) => values[2 * at] + values[2 * at + 1]);
    return { indices: elastic.slice(), values: amounts };
  }

  /** A block with no limit on its cost and no cut is asked along the zero direction. So this need not be found out anywhere else. */
  private isUnbounded(): boolean {
    const { program, isDirection, point } = this.placement;
    if (!isDirection || point.some((step) => step !== 0)) return false;
    return typeof findDescentDirection(this.highs, program, program.cost.length) !== 'string';
  }

  /** With no rows, each variable goes to the bound that its cost prefers. */
  private solveByInspection(): LpAnswer | undefined {
    const { program } = this.placement;
    const values = program.cost.map((cost, column) =>
      cost === 0 ? 0 : (cost > 0 ? program.columnLower : program.columnUpper)[column],
    );
    return checkOptimum(program, { values, multipliers: new Float64Array(0) });
  }

  private solveBySorting(): LpAnswer | undefined {
    const { program, block } = this.placement;
    if (program.rowLower.length > 1 || block.elastic.length > 0) return undefined;
    const answer = (this.knapsack ??= new Knapsack(program)).solve(program);
    return isAccurate(answer, ORDINARY_ACCURACY) ? answer : undefined;
  }

  private solveInFull(isStrict: boolean): LpAnswer | undefined {
    return this.placedLp().solve(isStrict ? STRICT_ACCURACY : ORDINARY_ACCURACY);
  }

  private placedLp(): WarmLp {
    const { program } = this.placement;
    this.lp?.moveTo(program);
    if (this.lp === undefined) {
      this.lp = new WarmLp(this.highs, program, {}, 'lazy');
      if (this.firstPlaces) this.lp.startFrom(this.firstPlaces);
      this.firstPlaces = undefined;
    }
    return this.lp;
  }
}

function infeasible(cuts: readonly Cut[]): BlockAnswer {
  return { status: 'infeasible', value: Infinity, bound: Infinity, cuts };
}

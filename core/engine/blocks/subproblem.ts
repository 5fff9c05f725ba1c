import { dot, isSameMatrix, type SparseVector } from '../../model/sparse-matrix';
import { withoutDust } from '../../model/tidy-values';
import { TOLERANCES } from '../../model/tolerances';
import { CheckedLp, isAccurate, ORDINARY_ACCURACY, STRICT_ACCURACY } from '../lp/checked-lp';
import { findDescentDirection } from '../lp/descent-direction';
import type { Highs } from '../lp/highs';
import { checkOptimum, checkRay, type LpAnswer } from '../lp/lp-answer';
import { iterationLimitFor, optionsToKeepEntries } from '../lp/solver-options';
import type { BlockData } from './block-data';
import type { BlockAnswer, BlockRequest } from './block-evaluator';
import { type Cut, withoutParallels } from './cut';
import { CutBuilder } from './cut-builder';
import { Placement } from './placement';
import { Sifter } from './sifter';

const UNBOUNDED: BlockAnswer = {
  status: 'unbounded',
  value: -Infinity,
  bound: -Infinity,
  cuts: [],
};
const FAILED: BlockAnswer = { status: 'failed', value: Infinity, bound: -Infinity, cuts: [] };

/** One block, kept loaded in HiGHS between the points at which it is asked. */
export class Subproblem {
  private readonly placement: Placement;
  private readonly cuts: CutBuilder;
  private sifter: Sifter | undefined;
  private lp: CheckedLp | undefined;

  constructor(
    private readonly highs: Highs,
    private readonly block: BlockData,
    blockNumber: number,
    /** For a block that is asked only once. It takes over the basis of the one before, if their matrices are the same. */
    passing?: { readonly after: Subproblem | undefined },
  ) {
    this.placement = new Placement(block);
    this.cuts = new CutBuilder(this.placement, blockNumber);
    if (passing?.after) this.takeOver(passing.after);
    if (!passing && block.elastic.length === 0 && Sifter.paysFor(block)) {
      const { program } = block;
      const options = {
        presolve: 'off',
        ...optionsToKeepEntries(program.matrix),
        ...iterationLimitFor(program),
      };
      this.sifter = new Sifter(highs, this.placement, options);
    }
  }

  evaluate({
    point,
    isDirection,
    wantsSolution,
    isStrict = false,
    slackPrices,
  }: Omit<BlockRequest, 'blocks'>): BlockAnswer {
    const { placement } = this;
    placement.moveTo(point, isDirection, isStrict);
    if (slackPrices) placement.priceSlacks(slackPrices);
    if (placement.crossedColumns.length > 0) {
      const cuts = placement.crossedColumns.map((column) => this.cuts.fromCrossedBounds(column));
      return infeasible(withoutParallels(cuts));
    }

    const answer =
      placement.rowLower.length === 0
        ? this.solveByInspection()
        : ((isStrict ? undefined : this.solveBySifting()) ?? this.solveInFull(isStrict));
    if (answer?.proof === undefined) return this.isUnbounded() ? UNBOUNDED : FAILED;
    if (answer.status === 'infeasible')
      return infeasible([this.cuts.fromProof('feasibility', answer.proof)]);
    const values =
      wantsSolution && !isStrict ? withoutDust(answer.values, placement.program) : answer.values;
    const ownColumns = values.length - 2 * this.block.elastic.length;
    const slacks = this.slacksIn(values.subarray(ownColumns));
    return {
      status: 'optimal',
      value:
        (values === answer.values ? answer.objective : dot(placement.program.cost, values)) /
        this.block.costScale,
      bound: answer.proof.bound / this.block.costScale,
      cuts: [this.cuts.fromProof('optimality', answer.proof)],
      solution: wantsSolution && !slacks ? values.subarray(0, ownColumns) : undefined,
      ...(slacks && { slacks }),
    };
  }

  dispose(): void {
    this.lp?.dispose();
    this.sifter?.dispose();
  }

  private slacksIn(values: Float64Array): SparseVector | undefined {
    if (values.every((value) => value <= TOLERANCES.dust)) return undefined;
    const amounts = Float64Array.from(
      this.block.elastic,
      (_, at) => values[2 * at] + values[2 * at + 1],
    );
    return { indices: this.block.elastic.slice(), values: amounts };
  }

  private takeOver(earlier: Subproblem): void {
    const [own, other] = [this.block.program, earlier.block.program];
    if (own.cost.length !== other.cost.length || !isSameMatrix(own.matrix, other.matrix))
      return earlier.dispose();
    this.lp = earlier.lp;
  }

  /** A block is first asked along the zero direction, unless its bounds already limit its cost. So it cannot be unbounded anywhere else. */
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

  private solveBySifting(): LpAnswer | undefined {
    const { program, isDirection } = this.placement;
    if (this.sifter === undefined || isDirection) return undefined;
    const sifted = this.sifter.solve();
    const answer =
      sifted?.status === 'optimal'
        ? checkOptimum(program, { values: sifted.values, multipliers: sifted.duals })
        : checkRay(program, sifted?.ray);
    if (isAccurate(answer, ORDINARY_ACCURACY)) return answer;
    // The whole block is about to be loaded, and will then be the warmer of the two.
    this.sifter.dispose();
    this.sifter = undefined;
    return undefined;
  }

  private solveInFull(isStrict: boolean): LpAnswer | undefined {
    const { program } = this.placement;
    this.lp?.moveTo(program);
    this.lp ??= new CheckedLp(this.highs, program);
    return this.lp.solve(isStrict ? STRICT_ACCURACY : ORDINARY_ACCURACY);
  }
}

function infeasible(cuts: readonly Cut[]): BlockAnswer {
  return { status: 'infeasible', value: Infinity, bound: Infinity, cuts };
}

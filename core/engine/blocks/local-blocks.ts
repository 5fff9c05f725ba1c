import { isSameArray } from '../../model/sparse-matrix';
import type { Highs } from '../lp/highs';
import type { Places } from '../lp/simplex/basis';
import type { BlockData } from './block-data';
import type { BlockAnswer, BlockEvaluator, BlockRequest, Blocks } from './block-evaluator';
import { withIntegersHeld } from './integer-answer';
import { GroupSolver } from './scenarios/group-solver';
import { Subproblem } from './subproblem';

const ROWS_WORTH_A_BASIS = 300;

/** Solves blocks on the calling thread. A block gets its LP when it is first asked. */
export class LocalBlocks implements BlockEvaluator {
  private readonly subproblems = new Map<number, Subproblem>();
  private groupSolver: GroupSolver | undefined;
  private latest: { readonly block: BlockData; readonly subproblem: Subproblem } | undefined;

  constructor(
    private readonly highs: Highs,
    private readonly blocks: Blocks,
    private readonly throwIfInterrupted: () => void = () => {},
  ) {}

  async evaluate(request: BlockRequest): Promise<BlockAnswer[]> {
    return request.blocks.map((block) => this.evaluateBlock(block, request));
  }

  evaluateBlock(block: number, request: BlockRequest): BlockAnswer {
    if ('model' in this.blocks) {
      this.groupSolver ??= new GroupSolver(this.highs, this.blocks, this.throwIfInterrupted);
      return this.groupSolver.evaluate(block, request);
    }
    this.throwIfInterrupted();
    const data = this.blocks[block];
    const subproblem =
      this.subproblems.get(block) ?? this.open(data, block, request.firstBases?.[block]);
    this.latest = { block: data, subproblem };
    if (data.integers.length > 0)
      subproblem.takeUp(request.held ? withIntegersHeld(data, request.held[block]) : data);
    const answer = subproblem.evaluate(request);
    return request.wantsBasis && data.program.rowLower.length >= ROWS_WORTH_A_BASIS
      ? { ...answer, basis: subproblem.places?.slice() }
      : answer;
  }

  /** For a block that has gone elsewhere. */
  forget(block: number): void {
    const subproblem = this.subproblems.get(block);
    if (this.latest?.subproblem === subproblem) this.latest = undefined;
    subproblem?.dispose();
    this.subproblems.delete(block);
  }

  async dispose(): Promise<void> {
    for (const subproblem of this.subproblems.values()) subproblem.dispose();
    this.subproblems.clear();
    this.groupSolver?.dispose();
  }

  /** Blocks with the same pattern are most often scenarios or periods, and one's basis is a good start for the next. */
  private open(data: BlockData, block: number, basis?: Places): Subproblem {
    const subproblem = new Subproblem(this.highs, data, block);
    this.subproblems.set(block, subproblem);
    const { latest } = this;
    const isAlike =
      latest && isSameArray(latest.block.program.matrix.indices, data.program.matrix.indices);
    const places = basis ?? (isAlike ? latest.subproblem.places : undefined);
    if (places) subproblem.startFrom(places);
    return subproblem;
  }
}

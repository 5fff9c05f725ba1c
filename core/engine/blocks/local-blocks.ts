import type { Highs } from '../lp/highs';
import type { BlockAnswer, BlockEvaluator, BlockRequest, Blocks } from './block-evaluator';
import { GroupSolver } from './group-solver';
import { Subproblem } from './subproblem';

/** Solves blocks on the calling thread. A block is loaded into HiGHS when it is first asked. */
export class LocalBlocks implements BlockEvaluator {
  private readonly subproblems = new Map<number, Subproblem>();
  private groupSolver: GroupSolver | undefined;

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
    let subproblem = this.subproblems.get(block);
    if (subproblem === undefined) {
      subproblem = new Subproblem(this.highs, this.blocks[block], block);
      this.subproblems.set(block, subproblem);
    }
    return subproblem.evaluate(request);
  }

  async dispose(): Promise<void> {
    for (const subproblem of this.subproblems.values()) subproblem.dispose();
    this.subproblems.clear();
    this.groupSolver?.dispose();
  }
}

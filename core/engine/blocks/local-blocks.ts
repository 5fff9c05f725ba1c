import type { Highs } from '../highs';
import type { BlockData } from './block-data';
import type { BlockAnswer, BlockEvaluator, BlockRequest } from './block-evaluator';
import { Subproblem } from './subproblem';

/** Solves blocks on the calling thread. A block is loaded into HiGHS when it is first asked. */
export class LocalBlocks implements BlockEvaluator {
  private readonly subproblems = new Map<number, Subproblem>();

  constructor(
    private readonly highs: Highs,
    private readonly blocks: readonly BlockData[],
    private readonly throwIfInterrupted: () => void = () => {},
  ) {}

  async evaluate(request: BlockRequest): Promise<BlockAnswer[]> {
    return request.blocks.map((block) => this.evaluateBlock(block, request));
  }

  evaluateBlock(block: number, request: BlockRequest): BlockAnswer {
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
  }
}

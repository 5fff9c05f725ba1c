import {
  type BlockAnswer,
  type BlockEvaluator,
  type BlockRequest,
  claimOf,
  withEffortShared,
} from './block-evaluator';
import type { Cut } from './cut';
import { sumOfCuts } from './cut-sum';

/** The worst answer decides for all the blocks. */
const PRECEDENCE = ['infeasible', 'failed', 'unbounded'] as const;

/** Shows all blocks as a single one, so that the master has one α and gets one optimality cut a round. */
export class AggregatedBlocks implements BlockEvaluator {
  constructor(
    private readonly blocks: BlockEvaluator,
    private readonly count: number,
  ) {}

  /** The solution is those of the blocks, one after the other. */
  async evaluate(request: BlockRequest): Promise<BlockAnswer[]> {
    if (request.blocks.length === 0) return [];
    const answers = await this.blocks.evaluate({
      ...withEffortShared(request, this.count),
      blocks: [...Array(this.count).keys()],
    });
    const sum = sumOfAnswers(answers, 0, request.point.length);
    if (sum.status !== 'optimal' || !answers.every(({ solution }) => solution)) return [sum];
    return [
      {
        ...sum,
        solution: Float64Array.from(answers.flatMap((answer) => [...(answer.solution ?? [])])),
      },
    ];
  }

  dispose(): Promise<void> {
    return this.blocks.dispose();
  }
}

/** The answer of several blocks as that of one, with no solution. `size` is the number of master variables. */
function sumOfAnswers(answers: readonly BlockAnswer[], block: number, size: number): BlockAnswer {
  const cuts = answers.flatMap((answer) => answer.cuts);
  for (const status of PRECEDENCE) {
    const decisive = answers.find((answer) => answer.status === status);
    if (decisive === undefined) continue;
    const feasibilityCuts = cuts
      .filter(({ kind }) => kind === 'feasibility')
      .map((cut) => ({ ...cut, block }));
    return { ...decisive, cuts: feasibilityCuts };
  }
  const value = answers.reduce((sum, answer) => sum + answer.value, 0);
  const bound = answers.reduce((sum, answer) => sum + answer.bound, 0);
  const claimedBound = answers.reduce((sum, answer) => sum + claimOf(answer), 0);
  return {
    status: 'optimal',
    value,
    bound,
    claimedBound,
    cuts: [{ ...sumOfCuts(cuts, size).finish(block), duals: allDualsOf(cuts) }],
  };
}

function allDualsOf(cuts: readonly Cut[]): Cut['duals'] {
  if (cuts[0]?.duals === undefined) return undefined;
  return {
    indices: Int32Array.from(cuts.flatMap(({ duals }) => [...(duals?.indices ?? [])])),
    values: Float64Array.from(cuts.flatMap(({ duals }) => [...(duals?.values ?? [])])),
  };
}

import { joined } from '../../model/sparse-matrix';
import { findViolationInBoth } from '../../prepare/prepare';
import type { Highs } from '../lp/highs';
import type { ScenarioGroups } from '../plan/scenario-groups';
import { sumOfAnswers } from './aggregated-blocks';
import type { BlockAnswer, BlockRequest } from './block-evaluator';
import { Batches } from './scenario-batches';
import { Subproblem } from './subproblem';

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
    for (const { block, original, prepared } of this.batches.of(group)) {
      this.throwIfInterrupted();
      this.subproblem = new Subproblem(this.highs, block, group, { after: this.subproblem });
      const { solution, ...answer } = this.subproblem.evaluate(request);
      answers.push(answer);
      if (answer.status === 'infeasible') break;
      isChecked &&=
        solution !== undefined &&
        findViolationInBoth(original, prepared, joined(request.point, solution)) === undefined;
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

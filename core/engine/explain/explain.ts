import type { Model } from '../../model/model';
import { TOLERANCES } from '../../model/tolerances';
import type { Explanation, Status } from '../../run/events';
import { findDescentDirection } from '../descent-direction';
import type { Highs } from '../highs';
import type { Plan } from '../plan';
import { asMinimization } from '../problem';
import { findConflict } from './conflict';
import type { Clock } from './feasibility-test';

/** Reports why a model is infeasible or unbounded, as far as the time allows. The status stands whatever happens here. */
export function explain(
  status: Status,
  plan: Plan,
  highs: Highs,
  clock: Clock,
  report: (explanation: Explanation) => void,
): void {
  const model = plan.wholeModel();
  if (model === undefined) return;
  if (status === 'infeasible')
    findConflict(model, highs, clock, (conflict) => report({ conflict }));
  else report({ runaway: findRunaway(model, highs) });
}

/** The variables that move along a direction in which the objective improves without end, the fastest first. */
function findRunaway(model: Model, highs: Highs): Explanation['runaway'] {
  const direction = findDescentDirection(highs, asMinimization(model), model.cost.length);
  if (direction === undefined) return null;
  return [...direction.keys()]
    .filter((column) => Math.abs(direction[column]) > TOLERANCES.strictSolver)
    .sort((left, right) => Math.abs(direction[right]) - Math.abs(direction[left]))
    .map((column) => ({ column: model.columnNames[column], rate: direction[column] }));
}

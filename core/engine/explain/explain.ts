import type { Explanation, Status } from '../../run/events';
import type { Highs } from '../lp/highs';
import type { Plan } from '../plan/plan';
import { findConflict } from './conflict';
import type { Clock } from './feasibility-test';
import { findRunaway } from './runaway';

/**
 * Reports why a model is infeasible or unbounded, as far as the time allows. The search works on the model as it is
 * written, and gives a checked solution if it meets one, which contradicts `infeasible`.
 */
export function explain(
  status: Status,
  plan: Plan,
  highs: Highs,
  clock: Clock,
  report: (explanation: Explanation) => void,
): Float64Array | undefined {
  const model = plan.wholeModel();
  if (model && status === 'infeasible')
    return findConflict(model, highs, clock, (conflict) => report({ conflict }));
  if (model) report({ runaway: findRunaway(model, highs) });
  return undefined;
}

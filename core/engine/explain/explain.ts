import type { Explanation, Status } from '../../run/events';
import type { Highs } from '../lp/highs';
import type { Plan } from '../plan/plan';
import { findConflict } from './conflict';
import type { Clock } from './feasibility-test';
import { findRunaway } from './runaway';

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

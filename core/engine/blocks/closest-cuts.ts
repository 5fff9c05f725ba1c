import type { BlockAnswer } from './block-evaluator';
import { cutValue } from './cut';

const MOST_STEPS = 10;
/** A step ends a little inside the cut, so that rounding does not decide whether the block is feasible. */
const SHORTENING = 0.999;

/**
 * The feasibility cut that supports the block's feasible set where the way from a point inside it, the core, to
 * the infeasible point leaves it. That is nearly always a facet (Conforti and Wolsey 2019), and is the
 * closest cut of Seo, Joung, Lee and Park (2022). It is found by Newton's method on the block's own LP:
 * a cut f is 0 at the share
 *
 *   λ = f(core) / (f(core) - f(point))
 *
 * of the way, and the block is asked there, until it is feasible. That gives an optimality cut too.
 */
export function withClosestCuts(
  first: BlockAnswer,
  point: Float64Array,
  core: Float64Array,
  ask: (point: Float64Array) => BlockAnswer,
): BlockAnswer {
  let closest = first;
  for (let step = 0; step < MOST_STEPS; step++) {
    let share = 1;
    for (const cut of closest.cuts) {
      const atCore = cutValue(cut, core);
      share = Math.min(share, atCore < 0 ? atCore / (atCore - cutValue(cut, point)) : 0);
    }
    if (!(share > 0)) break;
    const answer = ask(
      core.map((from, column) => from + SHORTENING * share * (point[column] - from)),
    );
    if (answer.status === 'optimal') return { ...closest, cuts: [...closest.cuts, ...answer.cuts] };
    if (answer.status !== 'infeasible') break;
    // A core that is itself infeasible can give a cut that the point keeps.
    if (!answer.cuts.some((cut) => cutValue(cut, point) > 0))
      return { ...closest, cuts: [...closest.cuts, ...answer.cuts] };
    closest = answer;
  }
  return closest;
}

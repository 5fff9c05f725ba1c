import { afterEach, expect, it, vi } from 'vitest';
import { explain } from '../../../core/engine/explain/explain';
import type { Plan } from '../../../core/engine/plan/plan';
import { planProject } from '../../../core/engine/plan/plan-project';
import { CONTRADICTION } from '../../../core/engine/progress/ending';
import { withTightenedRows } from '../../../core/prepare/tightening';
import { resolveOptions, type SolveOptions } from '../../../core/run/options';
import { lpText } from '../../support/findings';
import { projectOf } from '../../support/projects';
import { ALL_METHODS, highs, lp, planModel, solveHere } from '../../support/solve-here';

vi.mock('../../../core/prepare/tightening', { spy: true });
afterEach(() => vi.resetAllMocks());

/** Solves with a fault in the preparing, which gives the first row another lower side. */
async function solveWithFalseSide(lines: string, side: number, options: Partial<SolveOptions>) {
  vi.mocked(withTightenedRows).mockImplementation((problem) => ({
    ...problem,
    rowLower: problem.rowLower.with(0, side),
  }));
  const project = await projectOf({ 'm.lp': lpText(lines) });
  return solveHere(planProject(project, resolveOptions(options)) as Plan, options);
}

const OPEN = 'min / 9 x + 2 y / st / y >= 0 / y - 10 x <= 0 / binary / x';
const TWO_NEEDS = 'min / 9 x + 2 y + z / st / y >= 3 / z >= 4 / y + z - 10 x <= 0 / binary / x';
const WITH_A_SET = `${OPEN.replace('2 y', '2 y + z + w')} / sos / s: S1:: y:1 z:2 w:3`;

it.each([
  ['a false optimum', OPEN, 5, 0],
  ['a false proof of infeasibility', OPEN, 11, 0],
  ['an optimum that one variable can leave', TWO_NEEDS, 5, 19],
  ['a false optimum with constructs', WITH_A_SET, 5, 0],
])('the model as it is written contradicts %s', async (_, lines, side, objective) => {
  for (const method of ALL_METHODS) {
    const run = await solveWithFalseSide(lines, side, { method });
    expect([run.status, run.objective, run.bound], method).toEqual(['failed', objective, null]);
  }
});

it('the result says so, however wide the gap', async () =>
  expect(await solveWithFalseSide(TWO_NEEDS, 5, { method: 'tree', gap: 0.4 })).toMatchObject({
    status: 'failed',
    reason: CONTRADICTION,
  }));

it('a row in tiny numbers is no witness by being small', async () => {
  const run = await solveHere(lp('min / x + y / st / 1e-10 x + 2e-10 y >= 6e-10 / general / x'));
  expect([run.status, run.objective]).toEqual(['optimal', expect.closeTo(3, 9)]);
});

it.each(['', ' / general / x y'])(
  'the search for a conflict gives the solution of a model that has none%s',
  (integers) => {
    const explained = (side: number) =>
      explain(
        'infeasible',
        planModel(lp(`min / x / st / x + y = 7 / x - y = ${side}${integers}`)),
        highs,
        { secondsLeft: () => 100 },
        () => {},
      );
    expect(explained(3)).toEqual(Float64Array.of(5, 2));
    expect(explained(9)).toBeUndefined();
  },
);

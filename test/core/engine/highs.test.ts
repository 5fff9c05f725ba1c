import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Solver } from '../../../core/engine/lp/highs';
import type { Plan } from '../../../core/engine/plan/plan';
import { planProject } from '../../../core/engine/plan/plan-project';
import type { Model } from '../../../core/model/model';
import { resolveOptions } from '../../../core/run/options';
import { faultsOfRun } from '../../support/judge-run';
import { ModelDraft } from '../../support/model-draft';
import { projectOf } from '../../support/projects';
import { Random, times } from '../../support/random';
import { highs, lp, solveHere } from '../../support/solve-here';

function withSolver(model: Model, test: (solver: Solver) => void) {
  const solver = new Solver(highs, model, {});
  try {
    test(solver);
  } finally {
    solver.dispose();
  }
}

describe('what the engine relies on in HiGHS', () => {
  it('a ray is positive on lower sides and negative on upper sides, with presolve on too', () =>
    withSolver(lp('min / x + y / st / a: x + y >= 5 / b: x + y <= 3'), (solver) => {
      expect(solver.solve()).toBe('infeasible');
      expect([...solver.dualRay()!]).toEqual([1, -1]);
    }));

  it('an infeasible integer model has a status but no ray', () =>
    withSolver(lp('min / x / st / a: 2 x = 3 / general / x'), (solver) => {
      expect(solver.solve()).toBe('infeasible');
      expect(solver.dualRay()).toBeUndefined();
    }));

  it("duals are the objective's rates of change", () =>
    withSolver(lp('min / 3 x / st / c: x + 2 y >= 6 / bounds / y = 1'), (solver) => {
      solver.solve();
      expect([...solver.solution().rowDuals, solver.solution().columnDuals[1]]).toEqual([3, -6]);
    }));

  it('no limit builds up over the solves of one model', () => {
    const random = new Random(1);
    const draft = new ModelDraft();
    const columns = times(60, (column) => draft.addColumn(`x${column}`, random.between(1, 2)));
    times(60, (row) =>
      draft.addRow(
        `r${row}`,
        1,
        columns.map((column) => [column, random.between()]),
        Infinity,
      ),
    );
    const model = draft.toModel();
    withSolver(model, (solver) => {
      // Each solve needs far fewer steps than this, and all of them together far more.
      solver.setOptions({ simplex_iteration_limit: 1000 });
      const statuses = times(1000, () => {
        solver.setRowBounds(
          model.rowLower.map(() => random.between(1, 9)),
          model.rowUpper,
        );
        return solver.solve();
      });
      expect(new Set(statuses)).toEqual(new Set(['optimal']));
    });
  });

  it('a thousand solves leave the heap as it was', async () => {
    const model = lp(
      'min / 10 y + x / st / cap: x - 8 y <= 0 / dem: x >= 5 / dem2: x + z >= 5 / binary / y',
    );
    await solveHere(model);
    const heap = highs.memoryBytes;
    for (let solves = 0; solves < 1000; solves++)
      expect((await solveHere(model)).objective).toBe(15);
    expect(highs.memoryBytes).toBe(heap);
  });
});

// The optimum is that of a direct solve of the whole model.
it('a chain of stores is solved, although HiGHS fails on some of its blocks', async () => {
  const text = gunzipSync(readFileSync('test/core/engine/models/storage-chain.lp.gz')).toString();
  const plan = planProject(await projectOf({ 'm.lp': text }), resolveOptions()) as Plan;
  const run = await solveHere(plan, { gap: 1e-4 });
  expect(
    faultsOfRun(plan.original, run, { status: 'optimal', objective: 60199570.741792 }),
  ).toEqual([]);
});

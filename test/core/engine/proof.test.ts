import { afterEach, describe, expect, it, vi } from 'vitest';
import { Solver } from '../../../core/engine/lp/highs';
import { DualSimplex } from '../../../core/engine/lp/simplex/dual-simplex';
import { OwnTree } from '../../../core/engine/methods/tree';
import { Ending } from '../../../core/engine/progress/ending';
import { TreeSearch } from '../../../core/engine/search/tree-search';
import type { RunEvent } from '../../../core/run/events';
import { generate } from '../../support/families';
import { faultsOfRun } from '../../support/judge-run';
import { Random } from '../../support/random';
import { solveWithHighs } from '../../support/reference';
import { lp, solveHere } from '../../support/solve-here';

/** Opening costs 10 and serving 5, against a shortage of 20. */
const TAME = lp('min / 10 y + x + 4 s / st / cap: x - 8 y <= 0 / dem: x + s >= 5 / binary / y');
/** The same, with a big-M that no bound limits. */
const RISKY = lp('min / 10 y + x + 4 s / st / cap: x - 1e8 y <= 0 / dem: x + s >= 5 / binary / y');
const OPTIMUM = { status: 'optimal', objective: 15 } as const;
const SEARCHED_BY_HIGHS = ['direct', 'classic', 'first-feasible'] as const;

afterEach(() => vi.restoreAllMocks());

describe('the proof is', () => {
  it.each(['auto', 'tree'] as const)('our own under %s', async (method) => {
    expect(await solveHere(TAME, { method })).toMatchObject({ ...OPTIMUM, proof: 'checked' });
  });

  it.each(SEARCHED_BY_HIGHS)(
    "HiGHS's word under %s, unless the numbers are risky",
    async (method) => {
      expect(await solveHere(TAME, { method })).toMatchObject({
        ...OPTIMUM,
        proof: 'highs',
        unconfirmed: false,
      });
      expect(await solveHere(RISKY, { method })).toMatchObject({
        ...OPTIMUM,
        method,
        proof: 'checked',
      });
    },
  );

  it('our own for an LP, whatever its status', async () => {
    for (const [text, status] of [
      ['min / x / st / x >= 1', 'optimal'],
      ['min / x / st / x + z >= 2 / x + z <= 1', 'infeasible'],
      ['max / x / st / x - z <= 1', 'unbounded'],
    ])
      expect(await solveHere(lp(text))).toMatchObject({ status, proof: 'checked' });
  });

  it("HiGHS's word where its search finds no solution", async () => {
    const model = lp('min / x / st / 2 x + 2 y = 3 / general / x y');
    expect(await solveHere(model)).toMatchObject({ status: 'infeasible', proof: 'highs' });
  });

  it('absent with no bound', async () => {
    expect(await solveHere(TAME, { timeLimit: 0 })).toMatchObject({ bound: null, proof: null });
  });
});

describe.each(SEARCHED_BY_HIGHS)('under %s, HiGHS is not believed', (method) => {
  it('against a checked solution', async () => {
    vi.spyOn(Solver.prototype, 'integerBound').mockReturnValue(1e9);
    const run = await solveHere(TAME, { method });
    expect(run).toMatchObject({ ...OPTIMUM, proof: 'checked' });
    expect(run.notices.join()).toContain('better than HiGHS said was possible');
  });

  it('when it calls a risky model infeasible', async () => {
    const solve = Solver.prototype.solve;
    vi.spyOn(Solver.prototype, 'solve').mockImplementation(function (this: Solver, observer) {
      return observer ? 'infeasible' : solve.call(this);
    });
    expect(faultsOfRun(RISKY, await solveHere(RISKY, { method }), OPTIMUM)).toEqual([]);
  });

  it('without a warning, where our tree cannot confirm it', async () => {
    vi.spyOn(OwnTree.prototype, 'start').mockRejectedValue(new Ending('time-limit'));
    vi.spyOn(TreeSearch.prototype, 'run').mockResolvedValue(undefined);
    const wide = lp(
      'min / 10 y + x + 4 s + 1e9 t / st / x - 8 y <= 0 / x + s + t >= 5 / binary / y',
    );
    expect(await solveHere(wide, { method })).toMatchObject({
      ...OPTIMUM,
      proof: 'highs',
      unconfirmed: true,
      reason: expect.stringContaining('could not confirm'),
    });
  });
});

it('a solution of HiGHS that only just fails is repaired with its integers fixed', async () => {
  const solve = Solver.prototype.solve;
  const nearlyRight = Float64Array.of(1, 4.9999, 0);
  vi.spyOn(Solver.prototype, 'solve').mockImplementation(function (this: Solver, observer) {
    if (observer === undefined) return solve.call(this);
    observer.onImprovement(nearlyRight);
    return 'interrupted';
  });
  const isCancelled = (events: RunEvent[]) =>
    events.some((event) => 'upper' in event && event.upper !== null);
  expect(await solveHere(TAME, { method: 'direct' }, { isCancelled })).toMatchObject({
    status: 'cancelled',
    solution: { values: [1, 5, 0] },
  });
});

describe.each(['auto', 'tree'] as const)('%s says nothing false', (method) => {
  const model = generate('facility 4 5 2 1').toModel();
  const reference = solveWithHighs(model);

  it("when both solvers' duals are spoiled now and then", async () => {
    const random = new Random(1);
    const { multipliers } = DualSimplex.prototype;
    vi.spyOn(DualSimplex.prototype, 'multipliers').mockImplementation(function (this: DualSimplex) {
      const duals = multipliers.call(this);
      return random.chance(0.5) ? duals.map((dual) => dual * random.between(0, 3)) : duals;
    });
    const solution = Solver.prototype.solution;
    vi.spyOn(Solver.prototype, 'solution').mockImplementation(function (this: Solver) {
      const found = solution.call(this);
      return random.chance(0.3)
        ? { ...found, rowDuals: found.rowDuals.map((dual) => dual * random.between(0, 3)) }
        : found;
    });
    expect(faultsOfRun(model, await solveHere(model, { method }), reference)).toEqual([]);
  });

  it('when both solvers call feasible LPs infeasible or cut off now and then', async () => {
    const random = new Random(2);
    const { solve: solveByOwn } = DualSimplex.prototype;
    vi.spyOn(DualSimplex.prototype, 'solve').mockImplementation(function (
      this: DualSimplex,
      ...limits
    ) {
      const status = solveByOwn.apply(this, limits);
      return random.chance(0.3) ? random.pick(['infeasible', 'cut-off'] as const) : status;
    });
    const solve = Solver.prototype.solve;
    vi.spyOn(Solver.prototype, 'solve').mockImplementation(function (this: Solver, observer) {
      const status = solve.call(this, observer);
      return observer === undefined && random.chance(0.2) ? 'infeasible' : status;
    });
    expect(faultsOfRun(model, await solveHere(model, { method }), reference)).toEqual([]);
  });
});

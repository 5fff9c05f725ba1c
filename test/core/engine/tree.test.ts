import { afterEach, describe, expect, it, vi } from 'vitest';
import { type Cut, cutValue } from '../../../core/engine/blocks/cut';
import { asRows, MasterFormulation } from '../../../core/engine/master/formulation';
import { tightenCut } from '../../../core/engine/master/tighten-cut';
import { withoutTinyTerms } from '../../../core/engine/master/without-tiny-terms';
import { numericalFailure } from '../../../core/engine/progress/ending';
import { Progress } from '../../../core/engine/progress/progress';
import { findMirCut } from '../../../core/engine/search/cuts/mir';
import { TabuWalk } from '../../../core/engine/search/heuristics/tabu-walk';
import { TreeSearch } from '../../../core/engine/search/tree-search';
import { lineTimes } from '../../../core/model/sparse-matrix';
import { prepareModel } from '../../../core/prepare/prepare';
import { withTightenedRows } from '../../../core/prepare/tightening';
import { generate } from '../../support/families';
import { faultsOfRun } from '../../support/judge-run';
import { ModelDraft } from '../../support/model-draft';
import { Random, times } from '../../support/random';
import { solveWithHighs } from '../../support/reference';
import { lp, solveHere } from '../../support/solve-here';

afterEach(() => vi.restoreAllMocks());

function masterOf(text: string, estimateLower = 0) {
  const model = lp(text);
  const master = new MasterFormulation(model, {
    columns: Int32Array.from(model.cost.keys()),
    rows: new Int32Array(0),
  });
  master.estimateLower = Float64Array.of(estimateLower);
  return master;
}
const dense = (values: number[]) => ({
  indices: Int32Array.from(values.keys()),
  values: Float64Array.from(values),
});

describe('reworked cuts lose no integer point', () => {
  const master = masterOf(
    'min / a + b + c + d / bounds / -1 <= c <= 2 / d <= 3 / binary / a b / general / c d',
    -4,
  );
  const points = times(2 * 2 * 4 * 4, (code) =>
    Float64Array.of(code & 1, (code >> 1) & 1, ((code >> 2) & 3) - 1, code >> 4),
  );

  it('when a row is rounded', () => {
    const random = new Random(1);
    let cuts = 0;
    for (let trial = 0; trial < 2000; trial++) {
      const terms = dense(times(4, () => random.between(-9, 9)));
      const fractional = master.columnLower.map((lower, column) =>
        random.chance(0.5) ? lower : random.between(lower, master.columnUpper[column]),
      );
      const row: Cut = { kind: 'feasibility', block: 0, constant: 0, slope: terms };
      const limit = cutValue(row, fractional);
      const rounded = findMirCut({ terms, limit }, fractional, master);
      if (rounded === undefined) continue;
      cuts++;
      const valueAt = (point: Float64Array) => cutValue({ ...rounded, block: 0 }, point);
      expect(valueAt(fractional)).toBeGreaterThan(0);
      expect(
        points.filter((point) => cutValue(row, point) <= limit && valueAt(point) > 1e-9),
      ).toEqual([]);
    }
    expect(cuts).toBeGreaterThan(500);
  });

  it('when coefficients are tightened', () => {
    const random = new Random(2);
    let changed = 0;
    for (let trial = 0; trial < 500; trial++) {
      const slope = dense(times(4, () => random.between(-1, 1) * 10 ** random.integer(0, 3)));
      const worst = Math.max(
        ...points.map((point) =>
          cutValue({ kind: 'optimality', block: 0, constant: 0, slope }, point),
        ),
      );
      const cut: Cut = {
        kind: 'optimality',
        block: 0,
        constant: random.between(0, 20) - worst,
        slope,
      };
      const tightened = tightenCut(cut, master);
      changed += Number(tightened !== cut);
      for (const point of points)
        expect(Math.max(-4, cutValue(tightened, point))).toBeCloseTo(
          Math.max(-4, cutValue(cut, point)),
          8,
        );
    }
    expect(changed).toBeGreaterThan(200);
  });

  it('when coefficients too small for HiGHS are removed', () => {
    const wide = masterOf('min / a + b + c / bounds / a <= 1e6 / -5 <= b');
    const cut = {
      kind: 'feasibility',
      block: 0,
      constant: 1,
      slope: dense([-1e-10, -1e-10, -1]),
      weight: 1,
    } as const;
    const { matrix, rowLower } = asRows([withoutTinyTerms(wide.cutRow(cut), wide)]);
    expect(Math.min(...matrix.values.map(Math.abs))).toBeGreaterThan(1e-9);
    // These points meet the cut exactly, and would break it if the small terms were simply dropped.
    for (const point of [
      Float64Array.of(1e6, 0, 1 - 1e-4),
      Float64Array.of(1e6, 1e9, 0.9 - 1e-4),
      Float64Array.of(1e6, -5, 1 - 1e-4 + 5e-10),
    ]) {
      expect(lineTimes(matrix, 0, point)).toBeGreaterThanOrEqual(rowLower[0] - 1e-14);
    }
  });
});

it('a big-M is cut down to what the bounds need', () => {
  const model = withTightenedRows(
    lp('min / y / st / y - 1e9 x <= 0 / y + 1e6 x >= 3 / bounds / y <= 10 / binary / x'),
  );
  expect([[...model.matrix.values], model.rowUpper[0], model.rowLower[1]]).toEqual([
    [1, -10, 1, 3],
    0,
    3,
  ]);
});

it('rows give unbounded integers their bounds', () => {
  const { problem: model } = prepareModel(
    lp(
      'min / x + z + w / st / 2 x - y <= 3 / y + s <= 4 / z + x >= 1 / bounds / z free / general / x z w',
    ),
  );
  expect([[...model.columnLower], [...model.columnUpper]]).toEqual([
    [0, -2, 0, 0, 0],
    [3, Infinity, Infinity, Infinity, Infinity],
  ]);
});

describe.each(['auto', 'tree'] as const)('%s', (method) => {
  it.each(['facility 6 8 25 4', 'power 4 3 4 2', 'dense 6 20 18 150 1'])(
    'agrees with HiGHS on %s',
    async (description) => {
      const model = generate(description).toModel();
      expect(faultsOfRun(model, await solveHere(model, { method }), solveWithHighs(model))).toEqual(
        [],
      );
    },
  );

  it('stays right while its tabu walk runs', async () => {
    const walk = vi.spyOn(TabuWalk.prototype, 'run');
    // A clock that races makes the walk due at once.
    let ticks = 0;
    vi.spyOn(Progress.prototype, 'seconds', 'get').mockImplementation(() => ticks++ / 200);
    const model = generate('dense 6 20 22 180 2').toModel();
    expect(faultsOfRun(model, await solveHere(model, { method }), solveWithHighs(model))).toEqual(
      [],
    );
    expect(walk).toHaveBeenCalled();
  });

  it('ends where branching alone never would', async () => {
    const model = lp(
      'min / s / st / 2 x - 2 y + s = 1 / bounds / s <= 0.5 / x free / y free / general / x y',
    );
    expect((await solveHere(model, { method })).status).toBe('infeasible');
  });
});

describe('thousands of tiny blocks', () => {
  // A newsvendor: each unit costs 3, and a shortage costs 4 in each of 3000 equally likely demands
  // 1, 2, ..., 3000. It pays to cover the lowest quarter: 3 × 750 + 4 × (2250 × 2251 / 2) / 3000.
  const draft = new ModelDraft();
  const stock = draft.addColumn('stock', 3, 0, 3000, true);
  times(3000, (index) =>
    draft.addRow(
      `demand${index}`,
      index + 1,
      [
        [stock, 1],
        [draft.addColumn(`short${index}`, 4 / 3000), 1],
      ],
      Infinity,
    ),
  );
  const model = draft.toModel();

  it.each([
    ['per-block', 1000],
    ['aggregated', 1],
  ] as const)('are grouped, and with %s cuts give at most %d a round', async (cuts, most) => {
    const run = await solveHere(model, { method: 'classic', cuts });
    expect(faultsOfRun(model, run, { status: 'optimal', objective: 5626.5 })).toEqual([]);
    expect([run.blocks, run.notices[0]]).toEqual([3000, expect.stringContaining('1,000 groups')]);
    expect(Math.max(...run.iterationEvents.map(({ optimalityCuts }) => optimalityCuts))).toBe(most);
  });
});

describe('auto', () => {
  const model = generate('facility 8 12 3 1').toModel();

  it('has a solution before the root phase ends, and says what it chooses then', async () => {
    const { iterationEvents, notices } = await solveHere(model);
    expect(iterationEvents.find(({ upper }) => upper !== null)?.phase).toBe('root');
    expect(notices[0]).toContain('Choosing the tree');
  });

  it.each([
    ['makes no progress', async () => undefined, 'Trying HiGHS on the whole master'],
    ['fails', () => Promise.reject(numericalFailure('The tree failed.')), 'Giving up on the tree'],
  ])('turns to HiGHS on the whole master when the tree %s', async (_, run, notice) => {
    vi.spyOn(TreeSearch.prototype, 'run').mockImplementation(run);
    const result = await solveHere(model);
    expect(faultsOfRun(model, result, solveWithHighs(model))).toEqual([]);
    expect(result.notices.join()).toContain(notice);
  });
});

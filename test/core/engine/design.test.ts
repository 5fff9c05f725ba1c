import { afterEach, describe, expect, it, vi } from 'vitest';
import { decompose } from '../../../core/decomposition/decompose';
import { extractBlocks } from '../../../core/engine/blocks/block-data';
import { Knapsack } from '../../../core/engine/blocks/knapsack';
import { Subproblem } from '../../../core/engine/blocks/subproblem';
import { preparePlan } from '../../../core/engine/plan/prepare-plan';
import { Progress } from '../../../core/engine/progress/progress';
import { Rounding } from '../../../core/engine/search/heuristics/rounding';
import { Search } from '../../../core/engine/search/search';
import { resolveOptions } from '../../../core/run/options';
import { findFlowBounds } from '../../../core/prepare/flow-bounds';
import { findVariableBounds } from '../../../core/prepare/variable-bounds';
import { designModel } from '../../support/design-models';
import { solveExactly } from '../../support/exact-solver';
import { faultsOfRun } from '../../support/judge-run';
import {
  BENDERS_METHODS,
  highs,
  lp,
  openLocalBlocks,
  planModel,
  solveHere,
} from '../../support/solve-here';

const MODELS = Number(process.env.REALISTIC_MODELS ?? 360) / 2;
const FIRST = Number(process.env.FIRST_SEED ?? 0);

afterEach(() => vi.restoreAllMocks());

it(`${MODELS} location and network models get their exact optima`, { timeout: 0 }, async () => {
  const sort = vi.spyOn(Knapsack.prototype, 'solve');
  const faults: string[] = [];
  let strengthened = 0;
  for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
    const draft = designModel(seed);
    const model = draft.toModel();
    if (findVariableBounds(model, model.isInteger)) strengthened++;
    const method = seed % 4 === 0 ? BENDERS_METHODS[1 + ((seed / 4) % 3)] : 'auto';
    const run = await solveHere(model, { method, gap: 0 });
    const own = faultsOfRun(model, run, solveExactly(draft), 0);
    faults.push(...own.map((fault) => `seed ${seed}, ${method}: ${fault}`));
  }
  expect(faults).toEqual([]);
  expect(strengthened).toBeGreaterThan(MODELS / 4);
  expect(sort.mock.calls.length).toBeGreaterThan(MODELS);
});

describe('flows', () => {
  const boundsOf = (objective: string, more = '') => {
    const model = lp(`min / ${objective} / st / u: a - b = 3 / v: a - b = 3 / a + b <= 50${more}`);
    return [...findFlowBounds(model, new Uint8Array(2))];
  };

  it('are bounded by the supply, whichever way round a node is written', () =>
    expect(boundsOf('a + b')).toEqual([3, 3]));

  it('get no bound where a cycle earns money, or is needed', () => {
    expect(boundsOf('a - 2 b')).toEqual([Infinity, Infinity]);
    expect(boundsOf('a + b', ' / a + b >= 9')).toEqual([Infinity, Infinity]);
  });
});

it('an infeasible block gives the cut that is met first on the way from the core', () => {
  // The block needs y + z >= 3 and y >= 2. On the way from (3, 9) to (0, 0), y = 2 comes first.
  const model = lp(
    'min / y + z / st / a + b >= 3 / a - b >= 1 / a + c >= 2 / a + b - y - z <= 0 / a + c - y <= 0 / general / y z',
  );
  const { master, blocks } = decompose(model);
  const subproblem = new Subproblem(highs, extractBlocks(model, master.columns, blocks)[0], 0);
  const request = { point: new Float64Array(2), isDirection: false, wantsSolution: false };
  const [closest] = subproblem.evaluate({ ...request, core: Float64Array.of(3, 9) }).cuts;
  expect([...closest.slope.indices]).toEqual([0]);
  expect(closest.constant / closest.slope.values[0]).toBeCloseTo(-2, 9);
  const [other] = subproblem.evaluate({ ...request, core: Float64Array.of(9, -5) }).cuts;
  expect([...other.slope.indices]).toEqual([0, 1]);
  expect(other.constant / other.slope.values[0]).toBeCloseTo(-3, 9);
});

it('finds a first solution at once where each link takes only one of its sizes', async () => {
  // Rounding up takes both sizes of a link, and rounding down too little.
  const model = lp(
    'min / 3 s + 9 l + 4 t + 8 m / st / s + l <= 1 / t + m <= 1 / a - 2 s - 10 l <= 0 / b - 2 t - 10 m <= 0 / a + b >= 11 / binary / s l t m',
  );
  const plan = preparePlan(planModel(model));
  const host = { seconds: () => 0, emit() {}, emitSolution() {}, isCancelled: () => false };
  const search = new Search(
    plan,
    highs,
    openLocalBlocks,
    new Progress(plan, resolveOptions(), host),
  );
  const point = new Float64Array(4).fill(0.3);
  await search.evaluate(point);
  await new Rounding(search).run({ steps: 1, point });
  expect(search.progress.best).toBe(9 + 8);
  await search.dispose();
});

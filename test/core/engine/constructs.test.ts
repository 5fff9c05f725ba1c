import { expect, it } from 'vitest';
import type { Plan } from '../../../core/engine/plan/plan';
import { planProject } from '../../../core/engine/plan/plan-project';
import { readForSolving } from '../../../core/engine/plan/read-for-solving';
import { findViolation } from '../../../core/model/check-solution';
import { findObstacles } from '../../../core/project/project';
import { convertProject } from '../../../core/project/write-project';
import { resolveOptions, type SolveOptions } from '../../../core/run/options';
import { planOfSolution } from '../../../core/run/start';
import { constructModel, KINDS } from '../../support/construct-models';
import { lpText } from '../../support/findings';
import { faultsOfBounds } from '../../support/judge-run';
import { alone, findingsOf, type Folder, projectOf } from '../../support/projects';
import { ALL_METHODS, solveHere } from '../../support/solve-here';

const MODELS = Number(process.env.REALISTIC_MODELS ?? 360);
const FIRST = Number(process.env.FIRST_SEED ?? 0);

async function solve(folder: Folder, options: Partial<SolveOptions> = {}) {
  const project = await projectOf(folder);
  expect(findObstacles(project)).toEqual([]);
  const plan = planProject(project, resolveOptions(options)) as Plan;
  return { plan, ...(await solveHere(plan, { timeLimit: 20, ...options })) };
}

async function converted(folder: Folder, format: 'lp' | 'mps') {
  return {
    [`m.${format}`]: (convertProject(await projectOf(folder), format) as { text: string }).text,
  };
}

it(
  `${MODELS} models with constructs have the optimum of their best case, converted too`,
  { timeout: 0 },
  async () => {
    const faults: string[] = [];
    const seen = new Set<string>();
    for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
      const { text, reference, kinds, allows } = constructModel(seed);
      const asMps = await converted({ 'm.lp': text }, 'mps');
      const folders = [{ 'm.lp': text }, asMps, await converted(asMps, 'lp')];
      for (const [turn, folder] of folders.entries()) {
        const run = await solve(folder, {
          method: turn === 0 ? 'auto' : ALL_METHODS[(Math.floor(seed / 5) + turn) % 5],
        });
        const own = faultsOfBounds(run, reference);
        const { solution } = run;
        if (solution && !allows((name) => solution.values[solution.names.indexOf(name)] ?? 0))
          own.push('the solution is in no case');
        faults.push(...own.map((fault) => `seed ${seed}, turn ${turn}: ${fault}`));
        if (kinds.length === 1)
          seen.add(`${kinds[0]} by ${run.plan.model.switches ? 'branching' : 'bounds'}`);
      }
      seen.add(reference.status);
    }
    expect(faults).toEqual([]);
    expect([...seen]).toEqual(
      expect.arrayContaining([
        'infeasible',
        ...KINDS.flatMap((kind) => [`${kind} by bounds`, `${kind} by branching`]),
      ]),
    );
  },
);

it('no big-M is guessed: a variable with no bound goes as far as it must', async () => {
  const run = await solve({
    'm.lp': lpText('min / x + 1e9 y / st / c: 0.001 x + 0.001 y >= 1e6 / sos / s: S1:: x:1 y:2'),
  });
  expect([run.status, run.objective, run.proof]).toEqual(['optimal', 1e9, 'checked']);
  expect(run.notices.join()).toMatch(/no big-M is guessed.*Give "x" an upper bound/);
});

it('the variable is named where neither a bound nor branching can serve', async () => {
  const run = await solve({
    'm.lp': lpText(
      'max / x + w / st / c: b = 1 -> w + x <= 5 / d: b = 0 -> w + x <= 3 / bounds / w <= 1 / bin / b',
    ),
  });
  expect([run.status, run.objective, run.reason]).toEqual([
    'failed',
    null,
    expect.stringContaining('Give "x" an upper bound'),
  ]);
});

it('a model that is unbounded whatever its constructs do is called so', async () => {
  const run = await solve({
    'm.lp': lpText('max / z - x - y / st / c: x + y >= 1 / sos / s: S1:: x:1 y:2'),
  });
  expect(run.status).toBe('unbounded');
});

it('a flow that could go round in circles is bounded by the supply', async () => {
  const run = await solve({
    'm.lp': lpText(
      'min / 5 u + 2 v + 2 w / st / a: ab + ac - ba = 4 / b: bc + ba - ab = 0 / c: - ac - bc = -4 / u = 0 -> ac <= 0 / v = 0 -> ab + ba <= 1 / w = 0 -> bc <= 0 / bin / u v w',
    ),
  });
  expect([run.objective, run.plan.model.switches]).toEqual([4, undefined]);
});

it('each scenario has its own copy of the constructs of a core', async () => {
  // A late order is 0 or at least 5, and may be placed only with the fee. With x = 2, the demand of 3 costs 5 × 2 + 1.
  const folder = {
    'n.cor':
      'NAME n\nROWS\n N cost\n L limit\n G demand\n L none\nCOLUMNS\n x cost 1 limit 1\n x demand 1\n y cost 2 demand 1\n y none 1\n fee cost 1\nRHS\n B limit 2\nBOUNDS\n LO D y 5\n SC D y 9\n BV D fee\nINDICATORS\n IF none fee 0\nENDATA\n',
    'n.tim': 'TIME n\nPERIODS\n x limit one\n y demand two\nENDATA\n',
    'n.sto': 'STOCH n\nINDEP DISCRETE\n B demand 2 0.75\n B demand 3 0.25\nENDATA\n',
  };
  for (const own of [folder, await converted(folder, 'lp')])
    expect((await solve(own)).objective).toBeCloseTo(2 + 0.25 * 11, 6);
});

it.each([
  'max / x / st / c: b = 1 -> x <= -1 / d: b = 0 -> x <= 2 / bin / b',
  'min / x + y / st / c: x + y <= 1 / bounds / 3 <= x <= 5 / semi / x',
])('"%s" gets no false warning', async (lines) => {
  expect(findingsOf(await projectOf({ 'm.lp': lpText(lines) }))).toEqual([]);
});

it('takes a solution of a model with constructs as a start, though it names no added variable', async () => {
  const faults: string[] = [];
  let started = 0;
  for (let seed = FIRST; seed < FIRST + MODELS; seed++) {
    const { text } = constructModel(seed);
    const { plan, solution } = await solve({ 'm.lp': text });
    if (solution === null) continue;
    const start = planOfSolution('a run', {
      names: solution.names.slice(0, plan.reportedColumns),
      values: solution.values.slice(0, plan.reportedColumns),
    });
    const source = alone({ name: 'm.lp', content: text });
    const next = readForSolving(
      { source, options: resolveOptions(), start },
      () => 0,
      () => {},
    )!;
    started++;
    const violation = findViolation(next.original, next.start!.values!);
    if (violation) faults.push(`${seed}: ${violation}`);
  }
  expect(faults).toEqual([]);
  expect(started).toBeGreaterThan(MODELS / 2);
});

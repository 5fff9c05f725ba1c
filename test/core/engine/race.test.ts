import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Lane } from '../../../core/engine/hosts/lane';
import { type CoordinatorTask, Signal, Turn } from '../../../core/engine/hosts/messages';
import { Race } from '../../../core/engine/hosts/race';
import { Referee } from '../../../core/engine/hosts/referee';
import { findViolation, objectiveOf } from '../../../core/model/check-solution';
import { bestOfBounds } from '../../../core/run/bounds';
import { type RunEvent, startedEvent } from '../../../core/run/events';
import { RunLog } from '../../../core/run/log-lines';
import { resolveOptions } from '../../../core/run/options';
import { readSavedRun } from '../../../core/run/saved-run';
import { RunSummary } from '../../../core/run/summary';
import { generate } from '../../support/families';
import { ModelDraft, type Term } from '../../support/model-draft';
import { Random, times } from '../../support/random';
import { solveWithHighs } from '../../support/reference';
import { lp, modelOf, solveHere } from '../../support/solve-here';
import { solveOnThreads } from '../../support/solve-on-threads';

/** Lot sizing needs cuts on its continuous variables, so Benders is hopeless. The optimum is Wagner and Whitin's. */
function lotSizing(sign: number) {
  const random = new Random(5);
  const draft = new ModelDraft();
  draft.sense = sign > 0 ? 'minimize' : 'maximize';
  let optimum = 0;
  for (let item = 0; item < 12; item++) {
    const demands = times(10, () => random.integer(20, 120));
    const charge = random.integer(200, 400);
    let stock: Term[] = [];
    demands.forEach((demand, period) => {
      const setUp = draft.addColumn(`setup_${item}_${period}`, sign * charge, 0, 1, true);
      const make = draft.addColumn(`make_${item}_${period}`, 0);
      const left = draft.addColumn(`stock_${item}_${period}`, sign);
      draft.addRow(`balance_${item}_${period}`, demand, [...stock, [make, 1], [left, -1]], demand);
      draft.addRow(
        `switch_${item}_${period}`,
        -Infinity,
        [
          [make, 1],
          [setUp, -1200],
        ],
        0,
      );
      stock = [[left, 1]];
    });
    const least = [0];
    for (let end = 1; end <= demands.length; end++) {
      const withLotAt = (start: number) =>
        demands
          .slice(start, end)
          .reduce((sum, demand, wait) => sum + wait * demand, least[start] + charge);
      least.push(Math.min(...times(end, withLotAt)));
    }
    optimum += sign * least.at(-1)!;
  }
  return { text: draft.toLp(), optimum };
}

describe('the race', () => {
  it.each([1, -1])(
    'is finished by the direct solve where Benders is hopeless, and says so (sign %d)',
    async (sign) => {
      const { text, optimum } = lotSizing(sign);
      const events: RunEvent[] = [];
      const result = await solveOnThreads(text, { threads: 2 }, (event) => events.push(event) < 0);
      expect(result).toMatchObject({
        status: 'optimal',
        method: 'auto',
        finishedBy: 'direct',
        proof: 'highs',
      });
      expect(Math.abs(result.objective! / optimum - 1)).toBeLessThan(1e-4);
      const values = Float64Array.from(result.solution!.values);
      expect([findViolation(modelOf(text), values), objectiveOf(modelOf(text), values)]).toEqual([
        undefined,
        result.objective,
      ]);

      const summary = new RunSummary();
      for (const event of events) {
        summary.add(event);
        expect(summary.bounds.lower ?? -Infinity).toBeLessThanOrEqual(optimum + 1e-3);
        expect(summary.bounds.upper ?? Infinity).toBeGreaterThanOrEqual(optimum - 1e-3);
      }
      const log = new RunLog();
      expect(events.flatMap((event) => log.linesFor(event)).join('\n')).toMatch(
        /HiGHS starts on the whole model beside Benders[^]*Optimal by the direct solve[^]*Finished by HiGHS on the whole model/,
      );
      const saved = await readSavedRun(events.map((event) => JSON.stringify(event)).join('\n'));
      expect(saved.filter(({ type }) => type === 'race')).toEqual(
        events.filter(({ type }) => type === 'race'),
      );
    },
  );

  it.each([{ race: 'off' }, { threads: 1 }, { method: 'tree' }] as const)(
    'does not start with %j',
    async (options) => {
      const types = new Set<string>();
      const result = await solveOnThreads(
        lotSizing(1).text,
        { timeLimit: 3, ...options },
        ({ type }) => !types.add(type),
      );
      expect([result.status, result.finishedBy, types.has('race')]).toEqual([
        'time-limit',
        null,
        false,
      ]);
    },
  );

  it('ends with both solves when it is stopped, and keeps the best solution', async () => {
    const text = generate('dense 88 649 628 97008 1').toLp();
    const result = await solveOnThreads(
      text,
      { threads: 2 },
      (event) => event.type === 'race' && event.upper !== null,
    );
    expect(result).toMatchObject({ status: 'cancelled', finishedBy: null });
    expect(objectiveOf(modelOf(text), Float64Array.from(result.solution!.values))).toBe(
      result.objective,
    );
  });

  it('goes on with the direct solve when Benders dies', async () => {
    const runtime = mkdtempSync(join(tmpdir(), 'benders-race-'));
    copyFileSync('dist/highs.wasm', join(runtime, 'highs.wasm'));
    // The direct solve leaves a mark and waits, until Benders' thread has seen that and ended.
    writeFileSync(
      join(runtime, 'solver.js'),
      `const { parentPort } = require('node:worker_threads');
      const { existsSync, rmSync, writeFileSync } = require('node:fs');
      const [mark, post] = [__dirname + '/mark', parentPort.postMessage.bind(parentPort)];
      parentPort.once('message', ({ role, rivalAlgorithm }) => {
        if (rivalAlgorithm) for (writeFileSync(mark, ''); existsSync(mark); );
        else if (role === 'coordinator')
          parentPort.postMessage = (message) => (existsSync(mark) ? (rmSync(mark), process.exit(1)) : post(message));
      });
      require(${JSON.stringify(resolve('dist/solver.js'))});`,
    );
    const { text, optimum } = lotSizing(1);
    const notices: string[] = [];
    const result = await solveOnThreads(
      text,
      { threads: 2 },
      (event) => event.type === 'notice' && notices.push(event.message) < 0,
      runtime,
    );
    rmSync(runtime, { recursive: true });
    expect(result).toMatchObject({ status: 'optimal', finishedBy: 'direct' });
    expect(Math.abs(result.objective! / optimum - 1)).toBeLessThan(1e-4);
    expect(notices.at(-1)).toMatch(/Benders has failed.*goes on alone/);
  });

  it.each(['auto', 'direct'] as const)(
    '%s takes no shared solution that breaks the model',
    async (method) => {
      const model = lp('min / 10 y + x / st / cap: x - 8 y <= 0 / need: x >= 5 / general / y');
      const run = await solveHere(
        model,
        { method },
        { host: { takeSharedSolution: () => Float64Array.of(0, 5) } },
      );
      expect(run).toMatchObject({ status: 'optimal', objective: 15 });
    },
  );

  it('checks the answer of the interior point method as any other', async () => {
    const model = generate('year 1 3 1').toModel();
    const run = await solveHere(model, { method: 'direct' }, { host: { lpAlgorithm: 'ipm' } });
    expect(run).toMatchObject({ status: 'optimal', proof: 'checked' });
    expect(run.objective! / (solveWithHighs(model) as { objective: number }).objective).toBeCloseTo(
      1,
      7,
    );
  });

  it('shows the steps of both algorithms on a large LP that goes direct', async () => {
    const summary = new RunSummary();
    const hasBoth = (event: RunEvent) => (
      summary.add(event),
      !!summary.steps?.simplex && !!summary.steps.ipm
    );
    const result = await solveOnThreads(
      generate('year 3 20 1').toLp(),
      { method: 'direct', threads: 2 },
      hasBoth,
    );
    expect(result).toMatchObject({ status: 'cancelled', bound: null });
  });
});

describe('the bounds of two solves', () => {
  const own = { lower: 90, upper: 120, gap: 0.25, proof: 'checked' } as const;

  it('are the better of each, with whose word that is', () => {
    const rival = { lower: 95, upper: 100, gap: 0.05, proof: 'highs' } as const;
    expect(bestOfBounds([own, rival], false)).toEqual(rival);
    expect(bestOfBounds([own, { ...rival, lower: 80 }], false)).toEqual({
      ...own,
      upper: 100,
      gap: 0.1,
    });
    expect(bestOfBounds([own, { lower: 100, upper: null, gap: null }], true)).toEqual({
      ...own,
      lower: 100,
      gap: 0.2,
    });
  });

  it('leave out a bound that the solution of the other refutes', () => {
    expect(
      bestOfBounds([own, { lower: 125, upper: 130, gap: 0.04, proof: 'highs' }], false),
    ).toEqual(own);
  });
});

describe('a simulated run', () => {
  /** `advance` adds an iteration of one second. */
  function simulate(blocks: number, blockShare: number, scenarios?: number) {
    const run = new RunSummary();
    const sizes = {
      masterColumns: 10,
      masterRows: 0,
      budgets: 0,
      largestBlockColumns: 1000 / blocks,
      largestBlockRows: 0,
    };
    run.add(startedEvent('m.lp', resolveOptions({})));
    run.add({
      type: 'model',
      seconds: 0.1,
      sense: 'minimize',
      modelHash: '',
      warnings: [],
      columns: 1010,
      rows: 0,
      integers: 10,
      nonzeros: 0,
      scenarios,
    });
    run.add({
      type: 'decomposition',
      method: 'auto',
      source: 'flag',
      sourceTitle: '',
      blocks,
      ...sizes,
    });
    const work = {
      optimalityCuts: 1,
      feasibilityCuts: 0,
      masterSeconds: 1 - blockShare,
      blockSeconds: blockShare,
    };
    const advance = (seconds: number, gap: number) =>
      run.add({
        type: 'iteration',
        iteration: seconds,
        phase: 'root',
        seconds,
        lower: 1 - gap,
        upper: 1,
        gap,
        ...work,
      });
    return { run, advance };
  }

  function findings(blocks: number, blockShare: number, gapAt: (seconds: number) => number) {
    const { run, advance } = simulate(blocks, blockShare);
    const referee = new Referee();
    return times(9, (seconds) => (advance(seconds, gapAt(seconds)), referee.judge(run, seconds)));
  }
  const closing = (seconds: number) => (seconds < 8 ? 0.3 ** seconds : 0);

  const stalling = (seconds: number) => 0.2 + 0.1 / (1 + seconds);

  it.each([
    ['by the same factor each second', findings(20, 0.8, closing)],
    ['with one block', findings(1, 0.8, closing)],
    ['in the master', findings(20, 0.1, closing)],
    [
      'by the same amount each second',
      findings(1, 0.8, (seconds) => 0.09 - 0.01 * seconds).slice(3),
    ],
  ])('is left alone while it closes its gap %s', (_, found) => {
    expect(new Set(found)).toEqual(new Set(['paying']));
  });

  it.each([
    ['one-block', findings(1, 0.8, stalling)],
    ['master-bound', findings(20, 0.1, stalling)],
    ['slow', findings(20, 0.8, stalling)],
  ])('is found %s, but not at its start', (finding, found) => {
    expect([found[0], found.at(-1)]).toEqual(['paying', finding]);
  });

  it('is seen to stall while its pace still looks good', () => {
    const { run, advance } = simulate(20, 0.8);
    const referee = new Referee();
    const verdicts = times(25, (seconds) => {
      advance(seconds, 0.7 ** Math.min(seconds, 20));
      return [referee.judge(run, seconds), referee.hasStalled];
    });
    expect(verdicts[20]).toEqual(['paying', false]);
    expect(verdicts[24]).toEqual(['paying', true]);
  });

  it('is not paying with one block once it stalls, though its pace still looks good', () => {
    const { run, advance } = simulate(1, 0.8);
    const referee = new Referee();
    const found = times(
      25,
      (seconds) => (advance(seconds, 0.7 ** Math.min(seconds, 20)), referee.judge(run, seconds)),
    );
    expect([found[20], found[24]]).toEqual(['paying', 'one-block']);
  });

  it('gets more time for scenarios that took long to write out', () => {
    const findingsAfterSplit = (scenarios?: number) => {
      const { run, advance } = simulate(20, 0.8, scenarios);
      const referee = new Referee();
      return [2, 8, 15].map((seconds) => (advance(seconds, 0.2), referee.judge(run, seconds)));
    };
    expect(findingsAfterSplit()).toEqual(['paying', 'slow', 'slow']);
    expect(findingsAfterSplit(20)).toEqual(['paying', 'paying', 'slow']);
  });

  it('gets that time after its samples', () => {
    const { run, advance } = simulate(20, 0.8, 20);
    const referee = new Referee();
    const findings = [2, 15, 20, 30].map((seconds) => {
      advance(seconds, 0.2);
      if (seconds <= 15) run.phase = 'sample';
      return referee.judge(run, seconds);
    });
    expect(findings).toEqual(['paying', 'paying', 'paying', 'slow']);
  });

  /** What a race does in each second. */
  function statesOfRace(
    length: number,
    ownGapAt: (seconds: number) => number,
    rivalGapAt: (seconds: number) => number,
    threads = 2,
  ) {
    const { run, advance } = simulate(20, 0.8);
    const signals = new Int32Array(new SharedArrayBuffer(4 * Signal.Count));
    const rival = new RunSummary();
    const laneOf = (summary: RunSummary) => ({ summary, isLive: true }) as Lane;
    const race = new Race(
      { options: resolveOptions({ threads }), signals } as CoordinatorTask,
      laneOf(run),
      {
        seconds: () => run.seconds,
        emit: () => {},
        openLane: () => laneOf(rival),
      },
    );
    return times(length, (seconds) => {
      const gap = rivalGapAt(seconds);
      rival.add({ type: 'bounds', seconds, lower: 1 - gap, upper: 1, gap });
      advance(seconds, ownGapAt(seconds));
      race.review();
      if (signals[Signal.Turn] === Turn.StandIn) return 'stand-in';
      return signals[Signal.Pause] ? 'paused' : `${signals[Signal.LentThreads]} lent`;
    });
  }

  it('lends a core while it is behind, wins the threads back, and loses them when it stalls', () => {
    const ownGapAt = (seconds: number) => 0.5 * 0.2 ** Math.min(4, Math.max(0, seconds - 5));
    const states = statesOfRace(30, ownGapAt, () => 0.1);
    expect(states.filter((state, second) => state !== states[second - 1])).toEqual([
      '0 lent',
      '1 lent',
      'paused',
      '0 lent',
    ]);
  });

  it('gives most of its time to a second direct solve while it is far behind, and only then', () => {
    const turns = (ownGapAt: (seconds: number) => number, threads?: number) =>
      statesOfRace(60, ownGapAt, () => 0.01, threads).map((state) => state === 'stand-in');
    const hopeless = turns(() => 0.1);
    expect(hopeless.slice(0, 8)).not.toContain(true);
    expect(hopeless.slice(20).filter(Boolean)).toHaveLength(32);
    expect(turns(() => 0.02)).not.toContain(true);
    expect(turns((seconds) => (seconds < 30 ? 0.1 : 0.02)).slice(31)).not.toContain(true);
    // With a core for each, nobody waits.
    expect(turns(() => 0.1, 4)).not.toContain(true);
    expect(
      statesOfRace(
        60,
        () => 0.1,
        () => 0.01,
        4,
      ).at(-1),
    ).toBe('2 lent');
  });

  const steadily = (seconds: number) => 0.3 * (1 - seconds / 60);
  const secondsPaused = (rivalGapAt: (seconds: number) => number) =>
    statesOfRace(44, steadily, rivalGapAt).filter((state) => state === 'paused').length;

  it('keeps a rival waiting for at most a quarter of the run, unless that is far behind', () => {
    expect(secondsPaused(() => 0.4)).toBeGreaterThan(0);
    expect(secondsPaused(() => 0.4)).toBeLessThanOrEqual(11);
    expect(secondsPaused(() => 9)).toBeGreaterThan(20);
  });

  it("never keeps a rival waiting that is checking HiGHS's word", () =>
    expect(secondsPaused((seconds) => (seconds < 10 ? 0 : 9))).toBe(0));

  it('forgets the gap of a rival that has failed', () => {
    const { run, advance } = simulate(20, 0.8);
    run.add({ ...run.model!, integers: 0 });
    const signals = new Int32Array(new SharedArrayBuffer(4 * Signal.Count));
    const rivals: Lane[] = [];
    const laneOf = (summary: RunSummary) => {
      const lane = { summary, isLive: true, end: () => void (lane.isLive = false) } as Lane;
      return lane;
    };
    const race = new Race(
      { options: resolveOptions({}), signals } as CoordinatorTask,
      laneOf(run),
      {
        seconds: () => run.seconds,
        emit: () => {},
        openLane: () => rivals[rivals.push(laneOf(new RunSummary())) - 1],
      },
    );
    const lentAt = (seconds: number) => {
      advance(seconds, 0.3);
      race.review();
      return signals[Signal.LentThreads];
    };
    times(5, lentAt);
    rivals[0].summary.add({ type: 'bounds', seconds: 5, lower: 0.99, upper: 1, gap: 0.01 });
    expect(lentAt(5)).toBe(2);
    race.drop(rivals[0], null);
    expect(lentAt(6)).toBe(0);
  });
});

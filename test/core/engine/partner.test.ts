import { afterEach, expect, it, vi } from 'vitest';
import { helpWithTree } from '../../../core/engine/methods/partner';
import { preparePlan } from '../../../core/engine/plan/prepare-plan';
import { Progress } from '../../../core/engine/progress/progress';
import type { Letter, TreeLink } from '../../../core/engine/search/tree/sharing';
import { resolveOptions } from '../../../core/run/options';
import { generate } from '../../support/families';
import { faultsOfRun } from '../../support/judge-run';
import { Random } from '../../support/random';
import { solveWithHighs } from '../../support/reference';
import { highs, openLocalBlocks, planModel, solveHere } from '../../support/solve-here';

afterEach(() => vi.restoreAllMocks());

/** Two trees on this thread, whose letters are late now and then. */
async function solveInPair(seed: number, fate: 'works' | 'rests' | 'dies') {
  // A clock that races makes the second tree due at once.
  let ticks = 0;
  vi.spyOn(Progress.prototype, 'seconds', 'get').mockImplementation(() => ticks++ / 300);
  const model = generate(`dense 6 24 20 200 ${seed}`).toModel();
  const options = resolveOptions({ method: 'tree', gap: 0 });
  const random = new Random(seed);
  const boxes: Letter[][] = [[], []];
  let [given, isOver] = [0, false];
  const linkOf = (side: number): TreeLink => ({
    send: (letter) => {
      if (side === 0) given += letter.nodes.length;
      boxes[1 - side].push(structuredClone(letter));
    },
    receive: () => (random.chance(0.7) ? boxes[side].shift() : undefined),
    wait: async () => {},
    get isBroken() {
      return side === 0 && fate === 'dies' && given > 4;
    },
    close: () => {},
  });

  let partner: Promise<unknown> | undefined;
  const openPartner = () => {
    const host = { seconds: () => 0, emit() {}, emitSolution() {}, isCancelled: () => isOver };
    const engine = { highs, openBlocks: openLocalBlocks };
    const isResting = () => fate === 'rests' && given > 4;
    const plan = preparePlan(planModel(model));
    partner = helpWithTree(plan, options, engine, host, linkOf(1), isResting).catch((end) => end);
    return linkOf(0);
  };
  const run = await solveHere(model, options, { openPartner });
  isOver = true;
  if (partner) expect(await partner).toMatchObject({ status: 'cancelled' });
  expect(faultsOfRun(model, run, solveWithHighs(model), 0), `seed ${seed}`).toEqual([]);
  vi.restoreAllMocks();
  return given;
}

it.each(['works', 'rests', 'dies'] as const)(
  'no bound is false and no node is lost beside a second tree that %s',
  async (fate) => {
    let given = 0;
    for (let seed = 1; seed <= 4; seed++) given += await solveInPair(seed, fate);
    expect(given).toBeGreaterThan(15);
  },
);

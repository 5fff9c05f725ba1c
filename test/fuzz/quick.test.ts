import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { faultsOfMutant, TARGETS } from './targets';

const MUTANTS = 1200;
const savedRun = readFileSync('test/fuzz/saved-run.jsonl', 'utf8');

it.each([628655, 733675])(
  'the LP input %d, which a long run once failed on, is sound',
  async (seed) => {
    expect(await faultsOfMutant('lp', seed, savedRun)).toEqual([]);
  },
);

it.each(TARGETS)(
  `${MUTANTS} damaged inputs for %s make nothing throw, and give only sound results`,
  async (target) => {
    for (let seed = 0; seed < MUTANTS; seed++)
      expect(await faultsOfMutant(target, seed, savedRun)).toEqual([]);
  },
);

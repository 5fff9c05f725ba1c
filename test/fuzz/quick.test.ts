import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { faultsOfMutant, TARGETS } from './targets';

const MUTANTS = 1200;
const savedRun = readFileSync('test/fuzz/saved-run.jsonl', 'utf8');

it.each([
  ['lp', 628655],
  ['lp', 733675],
  ['mps', 535437],
  ['mps', 665243],
  ['nl', 10738],
] as const)(
  'the %s input %d, which found a fault in a long run, is sound',
  async (target, seed) => {
    expect(await faultsOfMutant(target, seed, savedRun)).toEqual([]);
  },
);

it.each(TARGETS)(
  `${MUTANTS} damaged inputs for %s make nothing throw, and give only sound results`,
  async (target) => {
    for (let seed = 0; seed < MUTANTS; seed++)
      expect(await faultsOfMutant(target, seed, savedRun)).toEqual([]);
  },
);

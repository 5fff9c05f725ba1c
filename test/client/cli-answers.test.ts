import { describe, expect, it } from 'vitest';
import { useCli } from '../support/cli';
import { generate } from '../support/families';
import { farmer } from '../support/textbook-smps';

const { benders, written } = useCli({
  ...farmer(),
  'peak.lp':
    '\\ @master plant\nmin\n 30 plant + 2 run_1 + 2 run_2\nst\n most_1: run_1 - plant <= 0\n most_2: run_2 - plant <= 0\n need_1: run_1 >= 10\n need_2: run_2 >= 4\nend\n',
  'sites.lp': generate('facility 10 20 10 1').toLp(),
  'bad.sol': 'plant ten\n',
  'other.sol': 'rye 1\n',
  'zero.lp': 'min\n a + b + 5 z\nst\n ra: a + z >= 1\n rb: b + z >= 1\nbinary\n z\nend\n',
  'zero.dec': 'NBLOCKS 2\nBLOCK 0\nrb\nBLOCK 7\nra\n',
});
const json = (command: string) => JSON.parse(benders(`${command} --json`).stdout);

it('gives decisions, costs and prices as JSON and as CSV', () => {
  expect(json('solve peak.lp --gap 0 --rows rows.csv --variables variables.csv')).toMatchObject({
    decisions: { plant: expect.closeTo(10, 9) },
    costs: [
      { family: 'plant', value: expect.closeTo(300, 9) },
      { family: 'run_*', value: 28 },
    ],
    duals: { most_1: -30, most_2: 0, need_1: 32, need_2: 2 },
    reducedCosts: { plant: 0, run_1: 0, run_2: 0 },
    prices: { dualObjective: 328, areIntegersFixed: false },
  });
  expect(written('rows.csv')).toMatch(
    /^family,index1,row,dual,slack\r\nmost_\*,1,most_1,-30,0\r\nmost_\*,2,most_2,0,[56]/,
  );
  expect(written('variables.csv')).toContain('run_*,2,run_2,4,0\r\n');
  expect(json('solve peak.lp')).toMatchObject({ duals: null, reducedCosts: null });
});

describe('--start', () => {
  it.each(['--events run.jsonl', '--solution run.sol'])('goes on from what %s wrote', (flag) => {
    const stopped = json(`solve sites.lp --iteration-limit 5 ${flag}`);
    expect(stopped.status).toBe('iteration-limit');
    const start = `--start ${flag.split(' ')[1]}`;
    expect(json(`solve sites.lp ${start} --iteration-limit 0`).objective).toBe(stopped.objective);
    expect(json(`solve sites.lp ${start} --gap 0 ${flag}`).objective).toBeCloseTo(
      json('solve sites.lp --gap 0').objective,
      4,
    );
  });

  it('refuses a file that it cannot read, and says when one is of another model', () => {
    expect(benders('solve peak.lp --start bad.sol')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('bad.sol: line 1'),
    });
    expect(benders('solve peak.lp --start other.sol').stdout).toMatch(
      /Nothing is taken from other.sol[^]*Objective +328/,
    );
  });
});

it('assesses a model, and shows its scenarios', () => {
  expect(benders('assess farm.cor').stdout).toMatch(/EVPI +7015\.5[56][^]*VSS +1150 /);
  expect(json('assess farm.cor --sample 20').intervals).toMatchObject({ confidence: 0.95 });
  expect(benders('assess peak.lp').status).toBe(1);
  benders('solve farm.cor --gap 0 --solution farm.sol');
  expect(benders('scenarios farm.cor farm.sol').stdout).toMatch(/The worst\n +poor +-48820 /);
  expect(json('scenarios farm.cor farm.sol --scenario poor').solution.quota).toBeCloseTo(4000);
});

it('saves the numbers that a .dec file gives its blocks', () => {
  benders('solve zero.lp --events zero.jsonl');
  expect(written('zero.jsonl')).toContain('"blockNumbers":[7,0]');
});

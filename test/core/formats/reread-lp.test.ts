import { expect, it } from 'vitest';
import { readLp } from '../../../core/formats/lp/read-lp';
import { rereadLp } from '../../../core/formats/lp/reread-lp';
import { mutate } from '../../fuzz/mutate';
import { Random } from '../../support/random';

const TEXTS = [
  'Minimize\n cost: 3 x + 2.5 y_1 - 4 z(a,1)\n  + 1e2 xx + 7 w\nSubject To\n a: x + y_1 + xx >= 2\n b: z(a,1) + w + v <= 9\nBounds\n 1 <= x <= 8\n v free\nGenerals\n w\nEnd\n',
  'max\r\nobj:\r\n+3 x\r\n-2 y\r\n+5 e1\r\n+ 2 y\r\ns.t.\r\nc:\r\n+1 x\r\n+1 e1\r\n<= 4\r\n\r\nbounds\r\n 0 <= x <= 3\r\nbinary\r\n e1\r\nend\r\n',
  'min\n - - 5 x + 10 x - 2 y \\ + 3 z\n + 4 t-shirt + 6 z + 12\nst\n c: x + y + t-shirt + z >= 1\nend\n',
];
const PIECES = [
  '7',
  '0',
  '.5',
  'e3',
  'e',
  '-',
  ' ',
  '\n',
  '',
  '',
  ' x <= 5\n',
  'bounds\n y >= -1\n',
  ' + 2 x',
  ' q',
  '1e30',
  '\\',
];

const read = (text: string) => readLp(text, { isModelOnly: true });

it('gives what a whole reading does, or nothing', () => {
  const served = { costs: 0, bounds: 0 };
  for (let seed = 0; seed < Number(process.env.REALISTIC_MODELS ?? 12_000); seed++) {
    const random = new Random(seed);
    let earlier = read(random.pick(TEXTS));
    for (let step = 0; step < 3; step++) {
      const at = random.integer(0, earlier.text.length);
      const text = random.chance(0.2)
        ? mutate(earlier.text, random)
        : earlier.text.slice(0, at) +
          random.pick(PIECES) +
          earlier.text.slice(at + random.integer(0, 1));
      const quick = rereadLp(earlier, text);
      if (quick === undefined) continue;
      expect(quick, JSON.stringify([earlier.text, text])).toEqual(read(text));
      if (quick.model.cost !== earlier.model.cost) served.costs++;
      else if (quick.model.columnUpper.join() !== earlier.model.columnUpper.join()) served.bounds++;
      earlier = quick;
    }
  }
  expect(Math.min(served.costs, served.bounds)).toBeGreaterThan(30);
});

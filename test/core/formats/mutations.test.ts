import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { analyze } from '../../../core/analysis/analyze';
import { applyEdits } from '../../../core/formats/edits';
import { formatOfName, readModel } from '../../../core/formats/read-model';
import { hasErrors } from '../../../core/formats/reading';
import { tidy } from '../../../core/formats/tidy';
import { convertText, PLAIN_EXAMPLES } from '../../support/projects';
import { lpText, mpsText } from '../../support/findings';
import { Random } from '../../support/random';

const MUTANTS = Number(process.env.MUTANTS ?? 4000);
const SAMPLES = [
  ...PLAIN_EXAMPLES.map((name) => ({
    format: formatOfName(name)!,
    text: readFileSync(`examples/${name}`, 'utf8').slice(0, 3500),
  })),
  {
    format: 'lp' as const,
    text: lpText(
      'min / x + [ x^2 ]/2 + 3 / st / c: b = 1 -> x <= 4 / 1 <= x + y[1] <= 2 / bounds / x free / -1 <= b <= 5 / bin / b / semi / x / sos / s: S1:: x:1',
    ),
  },
  {
    format: 'lp' as const,
    text: lpText(
      'max / obj: 2 x + y / st / c: x - 1e9 b + 2 <= 0 / d: x + x + y >= 1 / bounds / x <= 4 / y <= 3 / general / b',
    ),
  },
  {
    format: 'mps' as const,
    text: mpsText({
      top: 'OBJSENSE /  MAX / OBJNAME /  obj',
      rest: 'RANGES /  R r 4 / BOUNDS /  UP B x 4 /  MI B x',
    }),
  },
  {
    format: 'mps' as const,
    text: mpsText({
      rest: 'BOUNDS /  SC B x 4 / SOS /  S1 SOS s 1 /  x 1 / QCMATRIX r /  x x 2 / INDICATORS /  IF r x 1',
    }),
  },
];
const PIECES = [
  ...'+-*^<>=:;[]\\/$.,0e \t\n\r\0≤−\uFEFF',
  '1e999',
  'inf',
  '-inf',
  'nan',
  'free',
  '->',
  '::',
  '/*',
  '\nend\n',
  '\nst\n',
  '\nbounds\n',
  '\nROWS\n',
  '\nCOLUMNS\n',
  '\nRHS\n',
  '\nENDATA\n',
  " 'MARKER' ",
];

function mutate(text: string, random: Random) {
  for (let edits = random.integer(1, 4); edits > 0; edits--) {
    const start = random.integer(0, text.length);
    const from = random.integer(0, text.length);
    const inserted = random.pick([
      '',
      random.pick(PIECES),
      random.pick(PIECES),
      text.slice(from, from + random.integer(1, 40)),
    ]);
    text = text.slice(0, start) + inserted + text.slice(start + random.pick([0, 0, 1, 5, 60]));
  }
  return text;
}

it(
  `${MUTANTS} mutated files make nothing throw or hang, and give only sound results`,
  { timeout: MUTANTS * 50 },
  () => {
    for (let seed = 0; seed < MUTANTS; seed++) {
      const random = new Random(seed);
      const { format, text: sample } = random.pick(SAMPLES);
      const text = mutate(sample, random);
      const reading = analyze(readModel(text, format));
      const { model, diagnostics, mentions } = reading;
      const faults: string[] = [];

      const spans = diagnostics.flatMap((found) => [
        found,
        ...(found.related ?? []),
        ...(found.fixes ?? []).flatMap(({ edits }) => edits),
      ]);
      if (!spans.every(({ start, end }) => start >= 0 && start <= end && end <= text.length))
        faults.push('a range is outside the text');
      if (mentions.starts.some((start, index) => start < mentions.ends[index - 1]))
        faults.push('mentions are out of order');
      for (const { edits } of diagnostics[0]?.fixes ?? [])
        readModel(applyEdits(text, edits), format);

      if (!hasErrors(reading)) {
        const bounds = [model.columnLower, model.columnUpper, model.rowLower, model.rowUpper];
        if (
          bounds.some((values) => values.some(Number.isNaN)) ||
          ![...model.cost, ...model.matrix.values].every(Number.isFinite)
        )
          faults.push('a number is not one');
        const once = tidy(reading);
        if (once !== undefined && tidy(readModel(once, format)) !== once)
          faults.push('formatting is not stable');
        for (const target of ['lp', 'mps'] as const) {
          const conversion = convertText(text, format, target);
          if ('text' in conversion && hasErrors(readModel(conversion.text, target)))
            faults.push(`its ${target} has errors`);
        }
      }
      expect(faults, `seed ${seed}: ${JSON.stringify(text.length < 400 ? text : '')}`).toEqual([]);
    }
  },
);

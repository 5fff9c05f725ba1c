import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';
import { readModel } from '../../../core/formats/read-model';
import { hasAmbiguousNames, hasErrors } from '../../../core/formats/reading';
import { tidy } from '../../../core/formats/tidy';
import { describeModel } from '../../support/findings';
import { type Style, STYLES, writtenModel } from '../../support/written-models';

const SEEDS = Number(process.env.RANDOM_MODELS ?? 400);

/** Of all files in a style, at least so many are read rightly, and so many without a warning too. */
const LEAST_SHARES: Record<Style, [right: number, quiet: number]> = {
  gurobi: [1, 0.7],
  'gurobi without header': [0.85, 0.5],
  pulp: [1, 0.8],
  'one term a line': [0.85, 0.5],
  'typed without spaces': [1, 1],
  'typed unevenly': [0.95, 0.8],
};

it.each(STYLES)('a model in the style "%s" is read as meant, or with a warning', (style) => {
  let right = 0;
  let quiet = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const { text, meaning } = writtenModel(style, seed);
    const reading = readModel(text, 'lp');
    const isRight =
      !hasErrors(reading) && isDeepStrictEqual(describeModel(reading.model).sort(), meaning.sort());
    const isWarned = hasAmbiguousNames(reading) || hasErrors(reading);
    expect(isRight || isWarned, `seed ${seed}:\n${text}`).toBe(true);
    if (!isWarned) expect(tidy(reading), `seed ${seed}:\n${text}`).toBeDefined();
    right += Number(isRight);
    quiet += Number(!isWarned);
  }
  expect(right / SEEDS).toBeGreaterThanOrEqual(LEAST_SHARES[style][0]);
  expect(quiet / SEEDS).toBeGreaterThanOrEqual(LEAST_SHARES[style][1]);
});

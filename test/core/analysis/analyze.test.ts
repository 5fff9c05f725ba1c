import { describe, expect, it } from 'vitest';
import { analyze } from '../../../core/analysis/analyze';
import { readModel } from '../../../core/formats/read-model';
import { generate } from '../../support/families';
import { findings, lpText, mpsText } from '../../support/findings';
import { randomModel } from '../../support/random-models';
import { solveWithHighs } from '../../support/reference';

describe('the model as a whole', () => {
  it.each([
    ['min / x / bounds / 0.2 <= x <= 0.8 / general / x', 'no-whole-value «x»'],
    ['min / x / st / c: x + y >= 9 / bounds / x <= 3 / y <= 4', 'impossible-row «c»'],
    ['min / x / st / x + y <= -1', 'impossible-row «x + y <= -1»'],
    ['min / x / st / c: 0 x >= 5', 'impossible-row «c»'],
    ['min / x / st / c: 0 x <= 5', 'empty-row «c»'],
    ['max / x + y / st / c: x - y <= 5 / bounds / x <= 9', 'unbounded-variable «y»'],
    ['min / x / bounds / x free', 'unbounded-variable «x»'],
    ['min / x / st / c: x + 1e-12 y >= 1', 'tiny-coefficient «1e-12»'],
    ['min / x / st / c: x - 2e10 y >= 1', 'huge-coefficient «2e10»'],
    ['min / x / st / c: 1e-5 x + 1e5 y >= 1', 'coefficient-range «c»'],
    ['min / x / st / c: x - 1e9 b <= 0 / bounds / x <= 40 / binary / b', 'big-m «1e9»'],
  ])('"%s" has %s', (lines, finding) => expect(findings(lpText(lines), 'lp')).toEqual([finding]));

  it('has findings at their numbers in MPS too', () => {
    const text = mpsText({
      columns: ' x obj -1 r 1 /  b obj 1 /  b r -1e7',
      rhs: ' B r 0',
      rest: 'BOUNDS /  UP B x 40 /  BV B b',
    });
    expect(findings(text, 'mps')).toEqual(['big-m «1e7»']);
  });

  it('is not judged while parts of it are not linear', () => {
    expect(findings(lpText('max / x / st / c: [ x ^ 2 ] <= 4'), 'lp')).toEqual([
      'unsupported-quadratic «[ x ^ 2 ]»',
    ]);
  });

  it('lists a few findings of a code, and counts the rest', () => {
    const { diagnostics } = analyze(
      readModel(lpText(`min / x / st${' / x + 1e-12 y >= 1'.repeat(50)}`), 'lp'),
    );
    expect([diagnostics.length, diagnostics.at(-1)!.message]).toEqual([
      20,
      expect.stringContaining('30 more'),
    ]);
  });
});

it.each(['facility 5 6 2 1', 'power 4 2 3 1', 'dense 16 649 144 12343 1'])(
  'the generated model %s opens quietly',
  (description) => {
    expect(findings(generate(description).toLp(), 'lp')).toEqual([]);
  },
);

it('a model is called infeasible or without optimum only where HiGHS agrees', () => {
  const claims = { infeasible: 0, unbounded: 0 };
  for (let seed = 0; seed < 400; seed++) {
    const draft = randomModel(seed);
    if (draft.columns.length === 0) continue;
    const { model, diagnostics } = analyze(readModel(draft.toLp(), 'lp'));
    if (diagnostics.some(({ code }) => code === 'impossible-row' || code === 'no-whole-value')) {
      claims.infeasible++;
      expect(solveWithHighs(model).status, `seed ${seed}`).toBe('infeasible');
    } else if (diagnostics.some(({ code }) => code === 'unbounded-variable')) {
      claims.unbounded++;
      expect(solveWithHighs(model).status, `seed ${seed}`).not.toBe('optimal');
    }
  }
  expect(Math.min(claims.infeasible, claims.unbounded)).toBeGreaterThan(10);
});

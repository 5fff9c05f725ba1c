import { describe, expect, it } from 'vitest';
import { readLp } from '../../../core/formats/lp/read-lp';
import { hasErrors } from '../../../core/formats/reading';
import { describeModel, findings, lpText } from '../../support/findings';
import { randomModel } from '../../support/random-models';

const read = (lines: string) => describeModel(readLp(lpText(lines)).model);
const found = (lines: string) => findings(lpText(lines), 'lp');

describe('reading LP', () => {
  it('reads every part of a model', () => {
    const model = `\\ a comment / Maximize /  gain: 3x + 2.5e1 y - z /  + 7 \\ the constant / Subject To /  a: x + y /   >= 2 /  -x - -2 z =< 4 /  b: 0x1 + y = -.5 / Bounds /  -inf <= z <= 4 /  y free /  x1 = 3 / Generals /  z / Binaries /  x`;
    expect(hasErrors(readLp(lpText(model)))).toBe(false);
    expect(read(model)).toEqual([
      'maximize 3 x + 25 y + -1 z + 7',
      'a: 1 x + 1 y in [2, inf]',
      'c2: -1 x + 2 z in [-inf, 4]',
      'b: 1 y in [-0.5, -0.5]',
      'x integer in [0, 1]',
      'y in [-inf, inf]',
      'z integer in [-inf, 4]',
      'x1 in [3, 3]',
    ]);
  });

  it.each([
    ['c: 2 <= x <= 6', 'c: 1 x in [2, 6]'],
    ['c: 6 >= 2 x + 1 >= -3', 'c: 2 x in [-4, 5]'],
    ['c: x + 3 >= 10', 'c: 1 x in [7, inf]'],
    ['c: x + x > 1', 'c: 2 x in [1, inf]'],
    ['c: x - x <= 1e30', 'c:  in [-inf, inf]'],
    ['c: 0 >= -2.5e1', 'c:  in [-25, inf]'],
    ['c: 2x=>4', 'c: 2 x in [4, inf]'],
    ['c: 2e + 2e1 inflow <= 1', 'c: 2 e + 20 inflow in [-inf, 1]'],
    ['c: f[a,-1] + b_;1; <= 1', 'c: 1 f[a,-1] + 1 b_;1; in [-inf, 1]'],
  ])('reads the row "%s"', (row, meaning) =>
    expect(read(`min / x / st / ${row}`)[1]).toBe(meaning),
  );

  it('tells variables from the keywords that they are named like', () => {
    expect(
      read(
        'min / gen + 2 bin / st / gen + bin >= 1 / bounds / gen <= 4 / bin free / generals /  gen',
      ),
    ).toEqual([
      'minimize 1 gen + 2 bin',
      'c1: 1 gen + 1 bin in [1, inf]',
      'gen integer in [0, 4]',
      'bin in [-inf, inf]',
    ]);
  });

  it('never gives an unnamed row the name of another', () => {
    expect(readLp(lpText('min / x / st / x >= 1 / c1: x <= 2')).model.rowNames).toEqual([
      'c1_',
      'c1',
    ]);
  });

  it('keeps the position of each name', () => {
    const source = lpText('min / cost: 2 apples / st / stock: apples + pears >= 1');
    const { columnPositions, rowPositions } = readLp(source);
    expect([...columnPositions.starts]).toEqual([
      source.indexOf('apples'),
      source.indexOf('pears'),
    ]);
    expect(source.slice(rowPositions.starts[0], rowPositions.ends[0])).toBe('stock');
  });

  it('reads back random models', () => {
    for (let seed = 0; seed < 200; seed++) {
      const draft = randomModel(seed);
      if (draft.columns.length === 0) continue;
      const lines = describeModel(readLp(draft.toLp()).model);
      // A variable that has no cost, row or bound is not written at all.
      expect(describeModel(draft.toModel()), `seed ${seed}`).toEqual(expect.arrayContaining(lines));
      expect(lines.length).toBeGreaterThan(draft.rows.length);
    }
  });
});

describe('one mistake in an LP file gives one finding', () => {
  it.each([
    ['c: x y >= 4', 'missing-operator «y»'],
    ['c: x + >= 4', 'missing-term «>=»'],
    ['c: x + y', 'missing-comparison «c: x + y»'],
    ['c: x + y >=', 'missing-number «>=»'],
    ['c: x >= [4.]', 'missing-number «[»'],
    ['c: x >= y', 'variable-on-right «y»'],
    ['c: x >= 2 y', 'variable-on-right «y»'],
    ['c: 3 <= x + y', 'variable-on-right «3 <=»'],
    ['c: x * y >= 1', 'nonlinear-term «*»'],
    ['c: x >= 1;', 'unexpected-text «;»'],
    ['c: 1,5 x >= 1', 'invalid-number «1,5»'],
    ['c: x ≥ 1', 'unexpected-character «≥»'],
    ['c: 1e15 x >= 1', 'number-too-large «1e15»'],
    ['c: x >= inf', 'invalid-bound «>= inf»'],
    ['c: x = 2 -> y >= 1', 'invalid-indicator «c: x = 2 ->»'],
    ['c: [ x ^ 2 >= 1', 'unexpected-text «[»'],
    ['c: S3:: x:1', 'invalid-sos «S3»'],
    ['c: x + 3 >= 10', 'constant-on-left «+ 3»'],
    ['c: x + y + x >= 1', 'repeated-term «x»'],
    ['last: x >= 1', 'repeated-row-name «last»'],
    ['c: 1 <= x <= 2', 'unportable-syntax «1 <=»'],
    ['c: nano >= 1', 'unportable-name «nano»'],
  ])('in the row "%s", and the next row is still read', (row, finding) => {
    const model = `min / x + y / st / ${row} / last: x + y <= 9`;
    expect(found(model)).toEqual([finding]);
    expect(read(model)).toContain('last: 1 x + 1 y in [-inf, 9]');
  });

  it.each([
    ['Maximise / x / st / c: x <= 5', 'unknown-section «Maximise»'],
    ['max: x / st / c: x <= 5', 'unexpected-text «:»'],
    ['x + y / st / c: x <= 5', 'missing-section «x»'],
    ['min / x / Subjet To / c: x <= 5', 'unknown-section «Subjet To»'],
    ['min / x / c: x <= 5', 'missing-section «c»'],
    ['min / x / st / c: x <= 5 / Binarys / x', 'unknown-section «Binarys»'],
    ['min / x / st / c: x <= 5 / max / x', 'misplaced-section «max»'],
    ['min / x / bounds / x != 3', 'invalid-bound «!»'],
    ['min / x + y / bounds / x + y <= 3', 'invalid-bound «+»'],
    ['min / x / bounds / z <= 3', 'unused-variable «z»'],
    ['min / x / bounds / x <= -1', 'crossed-bounds «x <= -1»'],
    ['min / x / bounds / x <= 5 / binary / x', 'binary-bounds «x <= 5»'],
    ['min / x / end / c: x >= 1', 'model-after-end «c: x >= 1»'],
    ['min / x / end / Checked in May.', 'text-after-end «Checked in May.»'],
  ])('in "%s"', (model, finding) => expect(found(model)).toEqual([finding]));

  it('where a keyword could be a listed variable', () => {
    expect(found('min / x + bin / generals / x / bin')).toContain('ambiguous-keyword «bin»');
  });

  it('where the end is missing', () =>
    expect(findings('min\n x', 'lp')).toEqual(['missing-end «x»']));

  it.each([
    '/* a */\nmax: 3x + 2y;\nc1: x + y <= 4;\nint x;\n',
    'edge(1,2).\npath(X,Y) :- edge(X,Y).\n',
  ])('in a file of another language', (source) =>
    expect(readLp(source).diagnostics.map(({ code }) => code)).toEqual(['other-language']),
  );

  it('and repeats are counted, not listed without end', () => {
    const { diagnostics } = readLp(lpText(`min / x / st${' / x y >= 1'.repeat(130)}`));
    expect(diagnostics).toHaveLength(100);
    expect(diagnostics[99].message).toContain('30 more');
  });
});

describe('parts of an LP file that are not linear are named', () => {
  it.each([
    ['min / x + [ x ^ 2 + 4 x * y ]/2', 'unsupported-quadratic «[ x ^ 2 + 4 x * y ]»'],
    ['min / x / st / c: [ x^2 ] <= 1', 'unsupported-quadratic «[ x^2 ]»'],
    ['min / x / st / c: b = 1 -> x <= 4', 'unsupported-indicator «c: b = 1 ->»'],
    ['min / x / sos / s: S1:: x:1 x:2', 'unsupported-sos «x»'],
    ['min / x / semi / x >= 2', 'unsupported-semi-continuous «>=»'],
    ['min / a: x / b: y / st / x >= 1', 'unsupported-multiple-objectives «b»'],
    [
      'min / x / General Constraints / g: x = MAX ( y , 1 )',
      'unsupported-extension «General Constraints»',
    ],
  ])('in "%s"', (model, finding) => expect(found(model)).toEqual([finding]));

  it('but an empty section is nothing', () => expect(found('min / x / semi / sos')).toEqual([]));
});

import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { analyze } from '../../../core/analysis/analyze';
import { preventsSolving } from '../../../core/formats/diagnostics';
import { applyEdits } from '../../../core/formats/edits';
import { readModel } from '../../../core/formats/read-model';
import type { Format } from '../../../core/formats/reading';
import { lpText, MARKED, mpsText } from '../../support/findings';
import { times } from '../../support/random';
import { solveHere } from '../../support/solve-here';

/** The result of solving, and the codes of the findings. */
async function outcome(text: string, format: Format) {
  const { model, diagnostics } = analyze(readModel(text, format));
  const run = diagnostics.some(preventsSolving) ? undefined : await solveHere(model);
  return [run?.objective ?? run?.status ?? 'refused', ...diagnostics.map(({ code }) => code)];
}

function fixed(text: string, format: Format, choice = 0) {
  const [{ fixes }] = analyze(readModel(text, format)).diagnostics;
  return applyEdits(text, fixes![choice].edits);
}

describe('files that other tools misread', () => {
  const many = times(500, (index) => `v${index}`);

  it.each([
    ['min / x / st / c: x + 3 >= 10', 7, 'constant-on-left'],
    ['max / z / st / c: z - 2 a b <= 0 / bounds / a <= 3 / b <= 1', 'refused', 'missing-operator'],
    ['Maximise / x / st / c: x <= 5', 'refused', 'unknown-section'],
    ['max / x / st / c: x <= 5.5 / Integers / x', 5],
    ['max / x / st / c: x <= 5; d: x <= 3', 'refused', 'unexpected-text'],
    [`max / ${many.join(' + ')} / bounds / ${many.map((name) => `${name} <= 1`).join(' / ')}`, 500],
    ['min / x[1] / st / c: x[1] >= 2', 2, 'unportable-name'],
    ['min / x / st / c: x >= 0 / bounds / 3 <= x <= 2', 'infeasible', 'crossed-bounds'],
    ['max / x / st / c: x <= 5 / bounds / x <= 0 / binary / x', 0],
    ['min / x / st / c: x >= -2 / bounds / +-0.0 <= x <= 4', 0, 'unportable-syntax'],
    ['max / x / st / c: x <= 5 / bounds / x <= -1', 'infeasible', 'crossed-bounds'],
    ['min / x / st / c: x >= [4.] / d: x y', 'refused', 'missing-number', 'missing-operator'],
    ['min / x + 2 x / st / c: x >= 10', 30, 'repeated-term'],
    ['min / 3 nano / st / c: 2 nano >= 2', 3, 'unportable-name'],
    ['min / inflow / st / c: inflow + 0x1 >= 2', 2, 'unportable-name', 'unportable-syntax'],
    ['min / x + 4 / st / c: x > 2', 6, 'objective-constant', 'unportable-comparison'],
    ['min / 2 y - x / st / cap: x - 9 y <= 0 / binary / y', -7],
  ])('LP %#', async (lines, ...expected) =>
    expect(await outcome(lpText(lines), 'lp')).toEqual(expected),
  );

  const RISING = ' x obj 1 r 1';
  it.each([
    [{ top: '*SENSE:Maximize', columns: RISING }, 0, 'sense-in-comment'],
    [{ top: 'OBJSENSE MAXIMIZE', columns: RISING }, 50, 'objective-sense'],
    [{ top: 'OBJSENSE /  MAX', columns: RISING }, 50, 'objective-sense'],
    [{ columns: MARKED }, -1, 'implicit-binary'],
    [{ columns: MARKED, rest: 'BOUNDS /  LO BD x 0' }, -50, 'integer-upper-bound'],
    [{ columns: MARKED, rest: 'BOUNDS /  LI BD x 0' }, -50],
    [{ rest: 'BOUNDS /  UP BD x -3' }, 3, 'negative-upper-bound'],
    [{ rest: 'BOUNDS /  UP BD x 1e25' }, -50, 'huge-bound'],
    [{ columns: ' x obj -1 r 1e308' }, 'refused', 'number-too-large'],
    [{ rhs: ' B r 50 obj 7' }, -57, 'objective-constant'],
    [{ rhs: ' B r 50 /  C r 9' }, -50, 'ignored-set'],
    [{ rows: ' N obj /  L r /  N note', rhs: ' B r 50 note 7' }, -50, 'free-row', 'free-row-value'],
    [{ top: 'OBJNAME /  obj', rows: ' N note /  N obj /  L r' }, -50, 'objective-name', 'free-row'],
    [{ rhs: ' B r 1,5' }, 'refused', 'invalid-number'],
  ])('MPS %j', async (parts, ...expected) =>
    expect(await outcome(mpsText(parts), 'mps')).toEqual(expected),
  );
});

describe('a quick fix', () => {
  it.each([
    ['Maximise / -x', 'Maximize / -x'],
    ['min: x / st / x >= 1', 'min x / st / x >= 1'],
    ['min / x / c: x >= 1', 'min / x / Subject To / c: x >= 1'],
    ['min / x y', 'min / x + y'],
    ['min / 1,5 x', 'min / 1.5 x'],
    ['min / 2 * x', 'min / 2   x'],
    ['min / 2 x + y - 0.5 x', 'min / 1.5 x + y'],
    ['min / x / st / x ≥ 1', 'min / x / st / x >= 1'],
    ['min / x / st / x >= −1', 'min / x / st / x >= -1'],
    ['min / x / st / x => 1', 'min / x / st / x >= 1'],
    ['min / x / st / x >= 1;', 'min / x / st / x >= 1'],
    ['min / x / st / x - 3 + y >= -10', 'min / x / st / x + y >= -7'],
    ['min / x / st / x + 0x1 >= 1', 'min / x / st / x + 0 x1 >= 1'],
    ['max / x / bounds / x <= -1', 'max / x / bounds / -inf <= x <= -1'],
    ['min / x / bounds / +-2 <= x', 'min / x / bounds / -2 <= x'],
    ['min / Flow / bounds / flow <= 2', 'min / Flow / bounds / Flow <= 2'],
    [
      'min / x / st / x - 1e9 b <= 0 / bounds / x <= 40 / binary / b',
      'min / x / st / x - 40 b <= 0 / bounds / x <= 40 / binary / b',
    ],
  ])('turns "%s" into "%s", with nothing left to say', (before, after) => {
    expect(fixed(lpText(before), 'lp')).toBe(lpText(after));
    expect(analyze(readModel(lpText(after), 'lp')).diagnostics).toEqual([]);
  });

  it('offers both readings of an ambiguous comma', () => {
    expect([0, 1].map((choice) => fixed('min\n1,500 x\nend', 'lp', choice))).toEqual([
      'min\n1.500 x\nend',
      'min\n1500 x\nend',
    ]);
  });

  it("adds a missing end, with the file's own line breaks", () =>
    expect(fixed('min\r\n x', 'lp')).toBe('min\r\n x\r\nEnd\r\n'));

  it.each([
    [{ columns: ' x ojb -1 r 1' }, 0, [-50]],
    [{ rhs: ' B r 1,5' }, 0, [-1.5]],
    [{ rhs: ' B r 1.5D1' }, 0, [-15]],
    [{ columns: ' x obj −1 r 1' }, 0, [-50]],
    [{ end: '' }, 0, [-50]],
    [{ rest: 'BOUND /  UP BD x 4' }, 0, [-4]],
    [{ rest: 'BOUNDS /  UP BD x -3' }, 0, [3]],
    [{ columns: MARKED }, 0, [-1]],
    [{ columns: MARKED }, 1, [-50]],
    [{ columns: MARKED, rest: 'BOUNDS /  LO BD x 0' }, 0, [-50]],
    [{ top: '*SENSE:Maximize', columns: ' x obj 1 r 1' }, 0, [50, 'objective-sense']],
  ])('mends the MPS file with %j (choice %d)', async (parts, choice, expected) => {
    expect(await outcome(fixed(mpsText(parts), 'mps', choice), 'mps')).toEqual(expected);
  });
});

it.each([
  ['x + y / st / c: 2 (x + y) >= 3', ['(x', 'y)']],
  ['x + y / st / c: x/2 + y/4 >= 3', ['x/2', 'y/4']],
  ['3 gas + 2 coal / st / d: gas + Coal >= 3', ['Coal']],
  ['x + y / st / #c: x + y >= 30', ['#c']],
  ['x + y / st / x + y >= 3 / x,y >= 1', ['x,y']],
  ['$3x / st / x >= 3', ['$3x']],
  ['2 e1 + 3e2 + 4e3 e1 / st / e1 + e2 + e3 >= - 3e2 \\ + 1e2', ['3e2']],
  ['x(1,2) + x_1,2_ + km/h + X + x / st / x(1,2) + x_1,2_ + km/h + X + x >= 1', []],
])('algebra that LP reads as names is pointed out, also to a solve: %s', (lines, names) => {
  const text = lpText(`min / ${lines}`);
  const found = readModel(text, 'lp', { isModelOnly: true }).diagnostics.filter(
    ({ code }) => code === 'suspicious-name',
  );
  expect(found.map(({ start, end }) => text.slice(start, end))).toEqual(names);
});

it.each([
  // Ten are needed at a cost of 2, or four at 2 and six at 3.
  ['gurobi-hyphen-digit-in-variable', 20, 'unportable-name'],
  ['gurobi-nbsp-in-row-name', 20, 'unportable-name'],
  ['gurobi-hyphen-in-row-name', 26, 'unportable-name'],
  ['gurobi-star-in-row-name', 26, 'unportable-name'],
  ['pulp-colon-in-variable', 26, 'unportable-name'],
  ['row-name-integer', 26, 'unportable-name'],
  ['row-name-starts-with-digit', 26, 'unportable-name'],
  // Three shirts at 3 and four caps at 2; one unit at 7 and two at 2.
  ['gurobi-hyphen-word-in-variable-silent', 17, 'unportable-name'],
  ['gurobi-hyphen-word-in-variable', 11, 'unportable-name'],
  ['cbc-slash-comment', 6, 'unportable-syntax'],
  ['no-objective-section', 0, 'no-objective'],
  ['clingo-facts-only', 'refused', 'other-language'],
  ['lindo-gin-after-end', 'refused', 'model-after-end'],
])('%s.lp gives %s', async (name, ...expected) => {
  const text = readFileSync(`test/core/formats/as-written/${name}.lp`, 'utf8');
  const results = await outcome(text, 'lp');
  expect(results.filter((code) => code !== 'unportable-comparison')).toEqual(expected);
});

describe('text after the end', () => {
  const model = lpText('max / 5 X + t-shirt / st / c: 2 X + t-shirt <= 5 / bounds / t-shirt <= 0');
  const after = (lines: string) => `${model}${lines.replaceAll(' / ', '\n')}\n`;

  it.each([
    'GIN X',
    'gin x',
    'INT 2',
    'FREE X',
    'SUB X 1 ! at most',
    'Generals / X',
    'Binaries t-shirt',
    'd: X <= 1',
    'new>=1',
    'X free',
    'Minimize / obj: 2X+3',
    'SOS / s: S1:: X:1 t-shirt:2',
    'See below. / end / GIN X',
  ])('is an error in LP where it would change the model: %s', async (lines) =>
    expect(await outcome(after(lines), 'lp')).toEqual([
      'refused',
      'unportable-name',
      'model-after-end',
    ]),
  );

  it.each([
    'X is the best one.',
    'Objective value = 12.5',
    'X 2.5',
    'End',
    'Generals',
    'free software',
    '=====',
    'Note / \\ GIN X / /* / GIN X / */',
  ])('is a warning in LP where it would not: %s', async (lines) =>
    expect(await outcome(after(lines), 'lp')).toEqual([12.5, 'unportable-name', 'text-after-end']),
  );

  it.each([
    ['BOUNDS /  UP BD x 4', 'refused', 'model-after-end'],
    ['RANGES /  R r 4', 'refused', 'model-after-end'],
    ['OBJSENSE /  MAX', 'refused', 'model-after-end'],
    ['Written by hand, with x in r.', -50, 'text-after-end'],
  ])('in MPS: %s', async (lines, ...expected) =>
    expect(await outcome(mpsText({ end: `ENDATA / ${lines}` }), 'mps')).toEqual(expected),
  );
});

it.each([
  'a. b.',
  '% towns\ntown("A b"). town(b).',
  'road(1,\n 2).',
  '%* a\nnote *%\n{ on(1..3) }.',
  'max(3).',
])('the facts %j are named as a program for clingo', (text) =>
  expect(readModel(text, 'lp').diagnostics.map(({ message }) => message)).toEqual([
    expect.stringContaining('clingo'),
  ]),
);

it.each([
  ['note. / min / x', 'refused', 'missing-section'],
  ['st / c: x >= 1 / max / x', 'refused', 'misplaced-section'],
  ['min // least / x // + y / st / //d: x >= 9 / c: x >= 2// - 1', 2, 'unportable-syntax'],
  ['min / x + y / st / c: x + y//note / >= 2', 0, 'suspicious-name'],
])('"%s" gives %s', async (lines, ...expected) =>
  expect(await outcome(lpText(lines), 'lp')).toEqual(expected),
);

it.each(['// note / min / 0 x / st / c: x >= 2', 'st / c: x >= 2'])(
  'a quick fix makes "%s" portable',
  async (lines) => expect(await outcome(fixed(lpText(lines), 'lp'), 'lp')).toEqual([0]),
);

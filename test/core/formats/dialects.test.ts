import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readModel, readSource } from '../../../core/formats/read-model';
import { describeModel, findings, lpText } from '../../support/findings';

/** The same model, in the manner of each tool that writes LP files. */
const DIALECTS = {
  CPLEX:
    '\\ENCODING=ISO-8859-1 / \\Problem name: mix /  / Maximize /  obj: 3 x + 2 y / Subject To /  c: x + y <= 4 / Bounds /  0 <= x <= 3 / Generals /  y ',
  Gurobi:
    '\\ Model mix / Maximize /   3 x + 2 y / Subject To / Lazy Constraints 2 /  c: x + y /    <= 4 / Bounds /  x <= 3 / Generals /  y',
  Xpress:
    '\\Problem name: / Maximize /  3 x + 2 y /  / Subject To: / Delayed Rows /  c: x + y <= 4 /  / Bounds / x <= 3 /  / Gens / y',
  HiGHS:
    '\\ File written by HiGHS / max /  obj: +3 x +2 y  / st /  c: +1 x +1 y <= +4 / bounds /  x <= 3 / bin / gen /  y / semi',
  GLPK: '\\* Problem: mix *\\ /  / Maximize /  obj: + 3 x + 2 y /  / Subject To /  c: + x + y <= 4 /  / Bounds /  0 <= x <= 3 /  / Generals /  y',
  SCIP: '\\ SCIP STATISTICS / Maximize /  Obj: +3 x +2 y / Subject to /  c: +1 x +1 y <= +4 / Bounds /  0 <= x <= 3 /  0 <= y <= +inf / Generals /  y',
  Pyomo:
    '\\* Source Pyomo model name=mix *\\ /  / max  / obj: / +3 x / +2 y /  / s.t. /  / c: / +1 x / +1 y / <= 4 /  / bounds /    0 <= x <= 3 /    0 <= y <= +inf / general /   y',
  PuLP: '\\* mix *\\ / Maximize / OBJ: 3 x + 2 y / Subject To / c: x + y <= 4 / Bounds /  x <= 3 /  0 <= y / Generals / y',
  JuMP: 'maximize / obj: 3 x + 2 y / subject to / c: 1 x + 1 y <= 4 / Bounds / 0 <= x <= 3 / y >= 0 / General / y',
};

it.each(Object.entries(DIALECTS))('an LP file in the manner of %s opens quietly', (_, lines) => {
  expect(findings(lpText(lines), 'lp')).toEqual([]);
  expect(describeModel(readModel(lpText(lines), 'lp').model)).toEqual([
    'maximize 3 x + 2 y',
    'c: 1 x + 1 y in [-inf, 4]',
    'x in [0, 3]',
    'y integer in [0, inf]',
  ]);
});

it.each([
  [
    'Minimize multi-objectives /  A: Priority=2 Weight=1 AbsTol=1e-06 RelTol=0 /   x + y /  B: Priority=1 Weight=1 /   y / st / x >= 1',
    'multiple-objectives',
  ],
  ['min / x + y / st / c: 1.2 x + 1.3 y = S1 / d: x >= 1', 'sos'],
  ['min / x + y / st / SOS /  s: S2 :: x:1 y:1', 'sos'],
  ['min / x + y / Semi-continuous /  x >= 2 /  y', 'semi-continuous'],
  ['min / x / bounds / y <= 4 / General Constraints /  g: x = MAX ( y , 1 )', 'extension'],
])('"%s" has no false error, and is marked as not solvable', (lines, part) => {
  const { model, diagnostics } = readModel(lpText(lines), 'lp');
  expect([model.columnNames, diagnostics.map(({ code }) => code)]).toEqual([
    ['x', 'y'],
    [`unsupported-${part}`],
  ]);
});

describe.each(['lot-sizing.lp', 'bakery-machines.mps', 'gas-network.mps'])(
  '%s saved another way',
  (name) => {
    const clean = readFileSync(`examples/${name}`, 'utf8');
    const namesAt = ({ text, mentions }: ReturnType<typeof readSource>) =>
      Array.from(mentions.starts, (start, index) => text.slice(start, mentions.ends[index]));

    it.each([
      ['with a mark', `\uFEFF${clean}`],
      ['with CRLF', clean.replaceAll('\n', '\r\n')],
      ['with CR', clean.replaceAll('\n', '\r')],
      ['with tabs', clean.replace(/ +/g, '\t')],
      ['with non-breaking spaces', clean.replaceAll(' ', '\u00A0')],
      [
        'with keywords in other cases',
        clean.replace(
          /^[A-Za-z]+(?: To)?$/gm,
          (word) => word[0].toLowerCase() + word.slice(1).toUpperCase(),
        ),
      ],
      ['with no last line break', clean.trimEnd()],
    ])('%s is the same model, with exact positions', (_, content) => {
      const [expected, actual] = [clean, content].map((text) =>
        readSource({ name, content: text }),
      );
      expect(describeModel(actual.model)).toEqual(describeModel(expected.model));
      expect(actual.diagnostics.map(({ code }) => code)).toEqual(
        expected.diagnostics.map(({ code }) => code),
      );
      expect(namesAt(actual)).toEqual(namesAt(expected));
    });
  },
);

it('names that an editor has damaged in decoding are pointed out', () => {
  expect(findings(lpText('min / caf\uFFFD'), 'lp')).toEqual(['damaged-name «caf\uFFFD»']);
});

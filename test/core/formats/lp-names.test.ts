import { describe, expect, it } from 'vitest';
import { applyEdits } from '../../../core/formats/edits';
import { readModel } from '../../../core/formats/read-model';
import { tidy } from '../../../core/formats/tidy';
import { convertProject } from '../../../core/project/write-project';
import { describeModel, GUROBI_HEADER, lpText } from '../../support/findings';
import { projectOf } from '../../support/projects';

/** "G" and "P" stand for the headers of Gurobi and PuLP, and "~" for a no-break space. */
const textOf = (lines: string) =>
  lpText(lines.replace(/^G /, `${GUROBI_HEADER} / `).replace(/^P /, '\\* mix *\\ / ')).replaceAll(
    '~',
    '\u00A0',
  );
const read = (lines: string) => readModel(textOf(lines), 'lp');
const shown = (text: string) => text.replaceAll('\u00A0', '~');
const meaningOf = (lines: string) => describeModel(read(lines).model).map(shown);

/** All findings but the one that every such name gets. */
function found(lines: string) {
  const { diagnostics, text } = read(lines);
  return diagnostics
    .filter(({ code }) => code !== 'unportable-name')
    .map(({ code, start, end }) => `${code} «${shown(text.slice(start, end))}»`);
}

const NAMES = [
  'make_t-shirt',
  'unit-1',
  'a+b',
  'd+',
  'd-',
  'p*q',
  'run_08:00',
  'new~york',
  'A->B',
  'gen~1',
  'a~-~b',
  'x[1]-b',
  'x(a-b)',
  'e-1',
  'in–out',
];

describe.each(NAMES)('the variable %s', (name) => {
  it("is one name under Gurobi's header", () => {
    const lines = `G Maximize /   ${name} + 2 z / Subject To /  c: 3 ${name} - z <= 10`;
    expect(found(lines)).toEqual([]);
    expect(meaningOf(lines).slice(0, 2)).toEqual([
      `maximize 1 ${name} + 2 z`,
      `c: 3 ${name} + -1 z in [-inf, 10]`,
    ]);
  });

  it.each([
    [`Bounds /  -1 <= ${name} <= 4`, 'in [-1, 4]'],
    [`Bounds /  ${name} free`, 'in [-inf, inf]'],
    [`Generals /  z ${name}`, 'integer in [0, inf]'],
    [`Binaries /  ${name} z`, 'integer in [0, 1]'],
  ])('is one name with no header, by standing alone in "%s"', (section, meaning) => {
    const lines = `min /  2 ${name} + z / st /  c: z - ${name} >= 1 / ${section}`;
    expect(found(lines)).toEqual([]);
    expect(meaningOf(lines)).toContain(`${name} ${meaning}`);
    expect(meaningOf(lines)[1]).toBe(`c: 1 z + -1 ${name} in [1, inf]`);
  });

  it.each([
    `SOS /  s-1: S1 :: ${name}:1 z:2`,
    `SOS / S2:: /  z: 1 /  ${name}: 2`,
    ` s: S1:: z:1 ${name}:-2`,
    ` if-1: ${name} = 1 -> z + ${name} <= 2`,
    ` q: [ ${name} ^2 + z * ${name} ] <= 2`,
    `General Constraints /  g-1: z = MAX ( ${name} , 1 )`,
  ])('is found in "%s"', (part) => {
    const { model, mentions, text } = read(`G min /  2 ${name} + z / st /  c: z >= 1 / ${part}`);
    expect(model.columnNames.map(shown)).toEqual([name, 'z']);
    expect(mentions.symbols.filter((symbol) => symbol === 0)).toHaveLength(
      shown(text).split(name).length - 1,
    );
  });

  it('is kept by formatting, and noted as not portable', () => {
    const reading = read(`G max /     2   ${name}  + z / st / c:   ${name}  + z <= 1`);
    expect(shown(tidy(reading)!)).toContain(` 2 ${name} + z\nSubject To\n c: ${name} + z <= 1\n`);
    expect(reading.diagnostics.map(({ code }) => code)).toEqual(['unportable-name']);
  });
});

it.each([
  'demand-1[0]',
  'C1*_need',
  'total~need',
  'max~flow',
  '0_need',
  '2',
  '1.5',
  '2e5x',
  '2024-01-01',
  'a:b',
  'x+y<=1',
  '-a',
  'A->B',
])('a row may be called %s', (name) => {
  const lines = `min / 1: x + y / st / ${name}: x + y >= 10 /  ${name}_2 : / x <= 4`;
  expect(found(lines)).toEqual([]);
  expect(meaningOf(lines).slice(0, 3)).toEqual([
    'minimize 1 x + 1 y',
    `${name}: 1 x + 1 y in [10, inf]`,
    `${name}_2: 1 x in [-inf, 4]`,
  ]);
  expect(shown(tidy(read(lines))!)).toContain(`\n ${name}: x + y >= 10\n`);
});

it.each([
  ['min / 2 x + 3 y / st / c: x-y >= 1', 'c: 1 x + -1 y in [1, inf]'],
  ['min / x-y / st / c: x+y >= 1', 'c: 1 x + 1 y in [1, inf]'],
  ['min / obj:2x-3y / st / c1:x+y>=1', 'c1: 1 x + 1 y in [1, inf]'],
  ['min / obj:x + y / st / c1:x + y >= 1 c2:y >= 0.5', 'c2: 1 y in [0.5, inf]'],
  ['min / x + y / st / cap-1:x-1e-3y<=4', 'cap-1: 1 x + -0.001 y in [-inf, 4]'],
  ['min / x + y / st / 3:x+y<=9', '3: 1 x + 1 y in [-inf, 9]'],
  ['min / 3 x+2 y / st / c: 2 x+y >= 1', 'c: 2 x + 1 y in [1, inf]'],
  ['min / 3 x+ -2 y / st / c: 1 x+ -1 y >= 1', 'c: 1 x + -1 y in [1, inf]'],
  ['min / 3 a + b / st / c: 2 a + b- slack = 1', 'c: 2 a + 1 b + -1 slack in [1, 1]'],
  ['min / x + y / st / c: x+ / y >= 1', 'c: 1 x + 1 y in [1, inf]'],
  [
    'min~o:~x~+~y / Subject~To~c:~x~-~y~>=~1 / Bounds / x~free / Generals~x~y',
    'x integer in [-inf, inf]',
  ],
  ['min / x / st / c~:2x >= 1', 'c: 2 x in [1, inf]'],
  ['G min / x + y / st / c: 2x-3y>=1', 'c: 2 x + -3 y in [1, inf]'],
  ['G min / t-shirt + y / st / c:y-2t-shirt>=1 / bin / t-shirt', 'c: 1 y + -2 t-shirt in [1, inf]'],
])('typed algebra stays algebra, with no warning: %s', (lines, meaning) => {
  expect(found(lines)).toEqual([]);
  expect(meaningOf(lines)).toContain(meaning);
});

it.each([
  ['c: x-1 >= 2', 'constant-on-left «-1»'],
  ['c: x*y >= 2', 'nonlinear-term «*»'],
  ['c: x~y >= 2', 'missing-operator «y»'],
  ['c: x + / d:y >= 2', 'missing-term «+»'],
  ['c: x-y >= 0 / bounds / x-y <= 3', 'invalid-bound «-»'],
  ['c: x >= 1 / generals / x-y', 'unexpected-text «-»'],
  ['c: x + 2_y >= 1', 'suspicious-name «2_y»'],
])('the slip in "%s" is not taken for a name', (rest, finding) =>
  expect(found(`min / x + y / st / ${rest}`)).toEqual([finding]),
);

describe.each([
  [
    'max / 3 t-shirt + z / st / c: 2 t-shirt + z <= 9',
    't-shirt',
    true,
    'c: 2 t_shirt + 1 z',
    'c: 2 t + -1 shirt + 1 z',
  ],
  [
    'min / z + unit-1 / st / c: z + unit-1 <= 9',
    'unit-1',
    true,
    'c: 1 z + 1 unit_1',
    'c: 1 z + 1 unit',
  ],
  [
    'G min / x + y + x_y / st / c: 2 x-y + x_y <= 9',
    'x-y',
    true,
    'c: 2 x_y_2 + 1 x_y',
    'c: 2 x + -1 y + 1 x_y',
  ],
  ['G min / x + y / st / c: x-y <= 9', 'x-y', false, 'c: 1 x_y', 'c: 1 x + -1 y'],
  [
    'min / x + z / st / c: x-slack + z <= 9',
    'x-slack',
    false,
    'c: 1 x_slack + 1 z',
    'c: 1 x + -1 slack + 1 z',
  ],
  [
    'min / x + y + on-A / st / c: x-y + on-A <= 9 / bin / on-A',
    'x-y',
    false,
    'c: 1 x_y + 1 on-A',
    'c: 1 x + -1 y + 1 on-A',
  ],
  [
    'G min / t-shirt + z / st / c: t-shirt+z<=9',
    't-shirt',
    true,
    'c: 1 t_shirt + 1 z',
    'c: 1 t + -1 shirt + 1 z',
  ],
  ['min / x+y / st / c: x+y <= 9', 'x+y', false, 'c: 1 x_y', 'c: 1 x + 1 y'],
])('where both readings are possible: %s', (lines, word, isName, asName, asAlgebra) => {
  const reading = read(lines);
  const warning = reading.diagnostics.find(({ code }) => code === 'ambiguous-name')!;

  it('one is taken, and a warning names both', () => {
    expect(reading.model.columnNames.includes(word)).toBe(isName);
    expect(warning.message).toContain(`"${word}"`);
    expect(warning.message).toContain(`"${word.replace(/[-+]/, ' $& ')}"`);
  });

  it('a fix settles it either way', () => {
    const rows = warning.fixes!.map(({ edits }) => {
      const fixed = readModel(applyEdits(reading.text, edits), 'lp');
      expect(fixed.diagnostics.map(({ code }) => code)).not.toContain('ambiguous-name');
      return describeModel(fixed.model)[1].split(' in ')[0];
    });
    expect(rows).toEqual(isName ? [asName, asAlgebra] : [asAlgebra, asName]);
  });

  it('formatting does not settle it, and converting says which it took', async () => {
    expect(tidy(reading)).toBeUndefined();
    const written = convertProject(await projectOf({ 'm.lp': reading.text }), 'mps');
    expect(written).toHaveProperty('notes.0', expect.stringContaining(`"${word}" is read as`));
  });
});

it.each([
  [
    'a long list of master variables above it',
    (text: string) => '\\ @master z\n'.repeat(400) + text,
  ],
  ['no-break spaces throughout', (text: string) => text.replaceAll(' ', '\u00A0')],
  ['lines indented by no-break spaces', (text: string) => text.replace(/^ /gm, '\u00A0')],
  ['a mark and CRLF', (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
])('a header and its names hold with %s', (_, change) => {
  for (const [header, name] of [
    ['G', 't-shirt'],
    ['P', 'p*q'],
  ]) {
    const text = change(textOf(`${header} max /  ${name} + z / st /  1-a : 2 ${name} + z <= 4`));
    const { model, diagnostics } = readModel(text, 'lp');
    expect(describeModel(model)[1]).toBe(`1-a: 2 ${name} + 1 z in [-inf, 4]`);
    expect(diagnostics.filter(({ code }) => code !== 'unportable-name')).toEqual([]);
  }
});

it('names with signs are converted, and chosen for the master', async () => {
  const text = textOf(
    'G \\ @master on-* new\\~york / min / on-A + p*q + new~york / st / 1: on-A + p*q + new~york >= 1',
  );
  const project = await projectOf({ 'm.lp': text });
  expect([...project.decomposition.master.columns]).toEqual([0, 2]);
  for (const [format, row] of [
    ['lp', '_1: 1 on_A + 1 p_q + 1 new_york in [1, inf]'],
    ['mps', '1: 1 on-A + 1 p*q + 1 new_york in [1, inf]'],
  ] as const) {
    const written = convertProject(project, format) as { text: string };
    const again = await projectOf({ [`m.${format}`]: written.text });
    expect(describeModel(again.reading.model)[1]).toBe(row);
    expect([...again.decomposition.master.columns]).toEqual([0, 2]);
  }
});

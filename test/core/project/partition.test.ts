import { describe, expect, it } from 'vitest';
import { exportPartition } from '../../../core/decomposition/export-partition';
import { readModel } from '../../../core/formats/read-model';
import {
  parsePattern,
  patternOfName,
  patternsFor,
  splitPatterns,
} from '../../../core/formats/partition/patterns';
import { moveVariable } from '../../../core/project/move-variable';
import { convertProject, writePart } from '../../../core/project/write-project';
import { lpText } from '../../support/findings';
import { findingsOf, type Folder, projectOf, splitOf, withFix } from '../../support/projects';
import { Random, times } from '../../support/random';
import { randomModel } from '../../support/random-models';

const MODEL = lpText(
  'min / 3 cap_1 + 2 cap_2 + a + b + c / st / own: cap_1 + cap_2 <= 9 / ra: a - cap_1 <= 0 / rb: b + c - cap_2 <= 0 / rc: c >= 1',
);
const DEC = 'PRESOLVED\n0\nNBLOCKS\n2\nBLOCK 1\nra\nBLOCK 2\nrb\nrc\nMASTERCONSS\nown\n';
const ann = (entries: string, fallback = 0) =>
  `<?xml version="1.0"?>\n<CPLEXAnnotations>\n<CPLEXAnnotation name="cpxBendersPartition" type="long" default="${fallback}">\n<object type="1">\n${entries}\n</object>\n</CPLEXAnnotation>\n</CPLEXAnnotations>\n`;
const annOf = (parts: Record<string, number>) =>
  ann(
    Object.entries(parts)
      .map(([name, value]) => `<anno name='${name}' value='${value}'/>`)
      .join('\n'),
  );
const ANN = annOf({ a: 1, b: 2, c: 2 });
const SPLIT = 'cap_1 cap_2 | a | b c';

describe('patterns', () => {
  it.each([
    ['a*, b?  x(1,2),y[*,3]', ['a*', 'b?', 'x(1,2)', 'y[*,3]']],
    ['a\\', ['a\\\\']],
    ['a\\,b c\\ d', ['a\\,b', 'c\\ d']],
  ])('splits %s', (text, patterns) =>
    expect(splitPatterns(text).map((pattern) => pattern.text)).toEqual(patterns),
  );

  it('matches as the same regular expression does', () => {
    const random = new Random(1);
    for (let round = 0; round < 3000; round++) {
      const [pattern, name] = ['ab*?', 'ab'].map((letters) =>
        times(random.integer(0, 6), () => random.pick([...letters])).join(''),
      );
      const expected = new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`).test(
        name,
      );
      expect(parsePattern(pattern).matches(name), `${pattern} ${name}`).toBe(expected);
    }
  });

  it('finds patterns for exactly the chosen names, whatever they hold', () => {
    const random = new Random(2);
    for (let round = 0; round < 1000; round++) {
      const names = [
        ...new Set(
          times(12, () =>
            times(random.integer(1, 4), () => random.pick([...'aab_1*?!,() \\]'])).join(''),
          ),
        ),
      ];
      const chosen = names.filter(() => random.chance(0.5));
      const isChosen = (index: number) => chosen.includes(names[index]);
      const patterns = splitPatterns(
        patternsFor(names, isChosen, (index) => !isChosen(index)).join(','),
      ).map(({ text }) => parsePattern(text));
      expect(
        names.filter((name) =>
          patterns.some(({ matches, isExclusion }) => !isExclusion && matches(name)),
        ),
      ).toEqual(chosen);
      expect(parsePattern(patternOfName(names[0])).name).toBe(names[0]);
    }
  });
});

describe('the source of a partition', () => {
  const comment = `\\ @master cap_* !cap_2\n\\ @master: c\n${MODEL}`;
  const setting = { master: { patterns: ['b'], origin: 'setting' } } as const;
  const flag = { master: { patterns: ['a'], origin: 'flag' } } as const;

  it.each([
    ['flag', { 'm.lp': comment, 'm.dec': DEC }, flag, 'a | cap_1 cap_2 b c'],
    ['ann', { 'm.lp': comment, 'm.ann': ANN }, { isPartitionChosen: true }, SPLIT],
    ['comment', { 'm.lp': comment, 'm.dec': DEC }, setting, 'cap_1 c | cap_2 b | a'],
    ['dec', { 'm.lp': MODEL, 'm.DEC': DEC, 'm.ann': annOf({ a: 1 }) }, setting, SPLIT],
    ['ann', { 'm.lp': MODEL, 'm.ann': ANN, 'other.dec': DEC }, setting, SPLIT],
    ['setting', { 'm.lp': MODEL }, setting, 'b | cap_1 cap_2 a c'],
    ['integers', { 'm.lp': MODEL }, {}, ' | cap_1 cap_2 a b c'],
  ] as const)('is the %s where that comes first', async (kind, folder, extra, split) => {
    const project = await projectOf(folder, extra);
    expect([project.partitionSource.kind, splitOf(project)]).toEqual([kind, split]);
  });

  it('is said where it overrides another', async () => {
    const { files } = await projectOf({ 'm.lp': comment, 'm.dec': DEC });
    expect(files[0].diagnostics[0].message).toBe(
      'The partition comes from the @master comment, so m.dec is not used.',
    );
  });

  it('may be a comment in MPS', async () => {
    const text =
      '* @master x\n* not @master y\nROWS\n N o\n G r\nCOLUMNS\n x r 1\n y r 1\nENDATA\n';
    expect(splitOf(await projectOf({ 'm.mps': text }))).toBe('x | y');
  });
});

describe('partition files', () => {
  it.each<[string, Folder, string]>([
    [
      'blocks from 0, any case, comments and unlisted rows',
      { 'm.dec': '\\ note\r\nnblocks 2\r\nblock 0\r\nra\r\nBlockConss 1 \\ note\r\n  rb\r\nrc' },
      SPLIT,
    ],
    [
      'variables that are listed',
      { 'm.dec': `${DEC}LINKINGVARS\nc\nBLOCKVARS 1\ncap_1\n` },
      'cap_2 c | cap_1 a | b',
    ],
    [
      'rows that are left open',
      { 'm.dec': 'INCOMPLETE\n1\nBLOCK 1\nrb\nMASTERCONSS\nown\n' },
      SPLIT,
    ],
    [
      'indices and a default',
      {
        'm.ann': ann(
          "<anno index='0' value='0'/><anno name='cap_2' index='1' value='0'/><anno index='2' value='7'/>",
          3,
        ),
      },
      SPLIT,
    ],
  ])('may have %s', async (_, folder, split) => {
    const project = await projectOf({ 'm.lp': MODEL, ...folder });
    expect([splitOf(project), findingsOf(project)]).toEqual([split, []]);
  });

  it.each<[Folder, string[]]>([
    [
      { 'm.lp': `\\ @master cap_* Line* cap_3\n${MODEL}` },
      ['m.lp unmatched-pattern: Line*', 'm.lp unknown-partition-name: cap_3'],
    ],
    [{ 'm.lp': `\\ @master *\n${MODEL}` }, ['m.lp no-subproblem: \\ @master *']],
    [
      { 'm.lp': `\\ @master cap_*\n${MODEL.replace('end', 'general\n c\nend')}` },
      ['m.lp integer-in-block: c'],
    ],
    [{ 'm.dec': DEC.replace('0', '1') }, ['m.dec presolved-partition: 1']],
    [{ 'm.dec': DEC.replace('2', '3') }, ['m.dec block-count: 3']],
    [
      { 'm.dec': `${DEC}nothing\nown\n` },
      ['m.dec unknown-partition-name: nothing', 'm.dec repeated-partition-name: own'],
    ],
    [
      { 'm.dec': 'ra\nrb\nNBLOCKS\nBLOCK one\n' },
      [
        'm.dec invalid-partition: ra',
        'm.dec invalid-partition: NBLOCKS',
        'm.dec invalid-partition: BLOCK one',
      ],
    ],
    [{ 'm.dec': 'NBLOCKS\n1\nBLOCK 1\nrc\n' }, ['m.lp no-subproblem:']],
    [{ 'm.ann': annOf({ a: 1, b: 1, c: 1 }) }, ['m.lp divisible-block:']],
    [{ 'm.ann': annOf({ a: -1 }) }, ['m.ann invalid-partition: -1']],
    [{ 'm.ann': ann('') }, ['m.lp no-subproblem:', 'm.ann empty-partition:']],
    [{ 'm.ann': ann("<anno name='a' index='0' value='1'/>") }, ['m.ann index-mismatch: a']],
    [{ 'm.ann': ann("<anno name='z' index='2' value='1'/>") }, ['m.ann unknown-partition-name: z']],
    [{ 'm.ann': '<a></b>' }, ['m.ann invalid-partition: </b>']],
    [{ 'm.ann': '<a/>' }, ['m.ann invalid-partition:']],
  ])('%j', async (folder, findings) =>
    expect(findingsOf(await projectOf({ 'm.lp': MODEL, ...folder }))).toEqual(findings),
  );

  it('names the row and both variables where two declared blocks are joined, and each fix mends it', async () => {
    const folder = { 'm.lp': MODEL, 'm.ann': annOf({ a: 1, b: 2, c: 3 }) };
    const project = await projectOf(folder);
    const [{ message, fixes }] = project.files[0].diagnostics;
    expect([findingsOf(project), splitOf(project)]).toEqual([['m.lp joined-blocks: rb'], SPLIT]);
    expect(message).toContain('"rb" joins "b" of block 2 and "c" of block 3');
    expect(fixes).toHaveLength(4);
    for (const fix of fixes!) expect(findingsOf(await projectOf(withFix(folder, fix)))).toEqual([]);
  });

  it.each(['dec', 'ann'] as const)(
    'keep any partition when it is exported as .%s and read again',
    async (format) => {
      for (let seed = 0; seed < 300; seed++) {
        const random = new Random(seed);
        const text = randomModel(seed).toLp().replaceAll('y0_', "y&'<>".slice(0, 3));
        const names = readModel(text, 'lp').model.columnNames;
        const parts = names.map(
          (_, index) => `<anno index='${index}' value='${random.pick([0, 0, 1, 2, 3, 4, 5])}'/>`,
        );
        const before = await projectOf(
          seed % 2
            ? { 'm.lp': text, 'm.ann': ann(parts.join('')) }
            : { 'm.lp': `\\ @master ${names.filter(() => random.chance(0.3)).join(' ')}\n${text}` },
        );
        const exported = exportPartition(before.reading, before.decomposition, format) as {
          text: string;
        };
        expect(
          splitOf(await projectOf({ 'm.lp': text, [`m.${format}`]: exported.text })),
          `seed ${seed}`,
        ).toBe(splitOf(before));
      }
    },
  );

  // SCIP 10.1 was seen to label each of these so.
  it.each([
    ['ra: a + p >= 1 / rb: b + p >= 1', 'p', undefined],
    ['ra: a + p + q >= 1 / rb: b + p >= 1 / own: q <= 4', 'p q', undefined],
    ['ra: a + p + q >= 1 / rb: b + p >= 1', 'p q', /^SCIP takes the variable "q" from the master/],
    ['ra: a + p >= 1 / b + p >= 1', 'p', /^SCIP cannot find the row "c2"/],
    ['ra: a + p >= 1 / BLOCKb: b + p >= 1', 'p', /^SCIP misreads the row "BLOCKb"/],
    ['ra: a + p >= 1 / rb: c + p >= 1', 'p', /^SCIP puts the variable "b" in the master/],
    [
      'ra: a + c + p >= 1 / rb: b + p >= 1 / bounds / a <= 1 / c <= 1 / sos / s: S1:: a:1 c:2',
      'p',
      /^SCIP may move the variable "a" and 1 more/,
    ],
  ])(
    'are exported as .dec with a note if SCIP would get another: %s',
    async (rows, master, note) => {
      const text = `\\ @master ${master} / min / a + b + p / st / ${rows} / end`.replaceAll(
        ' / ',
        '\n',
      );
      const { reading, decomposition } = await projectOf({ 'm.lp': text });
      expect(exportPartition(reading, decomposition, 'dec')).toEqual({
        notes: note ? [expect.stringMatching(note)] : [],
        text: expect.stringMatching(note ? /^\\ SCIP/ : /^PRESOLVED(?![^]*VARS)/),
      });
    },
  );

  it('are not exported as .dec where its rows cannot be told apart', async () => {
    const { reading, decomposition } = await projectOf({
      'm.lp': `\\ @master cap*\n${MODEL.replace('ra:', 'own:')}`,
    });
    expect(exportPartition(reading, decomposition, 'dec')).toEqual({
      error: expect.stringContaining('.ann'),
    });
  });
});

it.each<Folder>([
  { 'm.lp': `\\ @master cap_*\n${MODEL}` },
  { 'm.lp': MODEL, 'm.dec': DEC },
  { 'm.lp': MODEL, 'm.ann': ANN },
])(
  'a variable moves to the master and back, and out of it and back, in the text that holds the partition (%#)',
  async (folder) => {
    const seen = [];
    for (const column of [4, 4, 0, 0]) {
      folder = withFix(folder, moveVariable(await projectOf(folder), column, [])!);
      const project = await projectOf(folder);
      expect(findingsOf(project)).toEqual([]);
      seen.push(splitOf(project));
    }
    expect(seen).toEqual(['cap_1 cap_2 c | a | b', SPLIT, 'cap_2 | cap_1 a | b c', SPLIT]);
  },
);

it("names a terminal's colour codes as the cause of errors", async () => {
  const { files } = await projectOf({ 'm.lp': `\u001B[32m${MODEL}` });
  expect(files[0].diagnostics[0].message).toContain('colour codes');
});

it('a converted model keeps its master', async () => {
  const { text } = convertProject(await projectOf({ 'm.lp': MODEL, 'm.dec': DEC }), 'mps') as {
    text: string;
  };
  expect(splitOf(await projectOf({ 'other.mps': text }))).toBe(SPLIT);
});

it('the master and a block are written as LP files of their own', async () => {
  const project = await projectOf({ 'm.lp': MODEL, 'm.dec': DEC });
  const [master, block] = [0, 2].map(
    (part) => readModel((writePart(project, part) as { text: string }).text, 'lp').model,
  );
  expect([master.columnNames, [...master.cost], master.rowNames]).toEqual([
    ['cap_1', 'cap_2'],
    [3, 2],
    ['own'],
  ]);
  expect([block.columnNames, [...block.cost], block.rowNames]).toEqual([
    ['b', 'c', 'cap_2'],
    [1, 1, 0],
    ['rb', 'rc'],
  ]);
  expect(writePart(project, 3)).toEqual({ error: 'There is no block 3.' });
});

describe('integers outside the master', () => {
  const model = MODEL.replace(/end\s*$/i, 'general\n cap_1 a c\nend\n');
  it.each([
    ['an exclusion', { 'm.lp': `\\ @master cap_* !a !c\n${model}` }],
    ['a .dec file', { 'm.lp': model, 'm.dec': DEC }],
    ['an .ann file', { 'm.lp': model, 'm.ann': ANN }],
  ])('stay in their blocks under %s, also once converted', async (_, folder) => {
    const project = await projectOf(folder);
    expect([splitOf(project), findingsOf(project)]).toEqual([SPLIT, []]);
    const { text } = convertProject(project, 'mps') as { text: string };
    expect(splitOf(await projectOf({ 'c.mps': text }))).toBe(SPLIT);
  });

  it('go to the master if a pattern only leaves them out', async () => {
    const project = await projectOf({ 'm.lp': `\\ @master cap_*\n${model}` });
    expect([splitOf(project), findingsOf(project)]).toEqual([
      'cap_1 cap_2 a c | b',
      ['m.lp integer-in-block: a'],
    ]);
  });
});

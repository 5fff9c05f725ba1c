import { afterAll, describe, expect, it } from 'vitest';
import type {
  CompletionList,
  DocumentHighlight,
  DocumentSymbol,
  FoldingRange,
  Hover,
  Location,
  MarkupContent,
  SemanticTokens,
  TextEdit,
  WorkspaceEdit,
} from 'vscode-languageserver';
import { TestClient } from '../support/language-client';

const client = await new TestClient().start();
afterAll(() => client.stop());

const TEXTS = {
  lp: `Minimize
 cost: 10 build + 2 output
Subject To
 demand: output >= 5
 capacity: output
   - 8 build <= 0
Bounds
 build <= 3
Generals
 build
End
`,
  mps: `NAME
ROWS
 N  cost
 G  demand
 L  capacity
COLUMNS
    M         'MARKER'                 'INTORG'
    build     cost                10
    build     capacity            -8
    M         'MARKER'                 'INTEND'
    output    cost                 2   demand               1
    output    capacity             1
RHS
    RHS1      demand               5
BOUNDS
 UP BND1      build                3
ENDATA
`,
};
type Language = keyof typeof TEXTS;

/** Opens the sample with the cursor in the last use of a name. */
function at(language: Language, name: string, text = TEXTS[language]) {
  const offset = text.lastIndexOf(name) + 1;
  return client.open(language, `${text.slice(0, offset)}|${text.slice(offset)}`);
}
const hover = async (...place: Parameters<typeof at>) =>
  ((await at(...place).ask<Hover>('hover')).contents as MarkupContent).value;

async function renamed(language: Language, name: string, newName: string, text?: string) {
  const open = at(language, name, text);
  return open.with(
    (await open.ask<WorkspaceEdit>('rename', { newName })).changes![open.document.uri],
  );
}

describe.each(['lp', 'mps'] as const)('in %s', (language) => {
  it("hover gives a variable's bounds, type, cost and rows", async () => {
    expect(await hover(language, 'build')).toMatch(
      /0 <= build <= 3\n```\n\nInteger variable, objective coefficient 10, in 1 row\.[^]*capacity: .*- 8 build.* <= 0/,
    );
  });

  it('hover gives a row and the objective as algebra', async () => {
    expect(await hover(language, 'demand')).toContain('demand: output >= 5');
    expect(await hover(language, 'cost')).toMatch(/cost: 10 build \+ 2 output[^]*to minimize/);
  });

  it('references and highlights are the uses of a name', async () => {
    const open = at(language, 'build');
    const lines = { lp: [2, 6, 8, 10], mps: [8, 9, 16] }[language];
    const references = await open.ask<Location[]>('references', {
      context: { includeDeclaration: true },
    });
    const highlights = await open.ask<DocumentHighlight[]>('documentHighlight');
    for (const found of [references, highlights])
      expect(found.map(({ range }) => open.show(range))).toEqual(
        lines.map((line) => `${line}:build`),
      );
    expect(await open.ask('references', { context: { includeDeclaration: false } })).toHaveLength(
      lines.length - 1,
    );
  });

  it('semantic tokens tell integers from other variables and rows', async () => {
    const open = at(language, 'build');
    const { data } = await open.ask<SemanticTokens>('semanticTokens/full');
    const kinds = Array.from({ length: data.length / 5 }, (_, token) =>
      data.slice(5 * token + 2, 5 * token + 5).join(),
    );
    // Length, type and modifier: the names have different lengths, but for "demand" and "output".
    expect(new Set(kinds)).toEqual(new Set(['4,1,0', '5,0,3', '6,0,0', '6,1,0', '8,1,0']));
    const firstLine = { start: { line: 0, character: 0 }, end: { line: 0, character: 4 } };
    expect(await open.ask('semanticTokens/range', { range: firstLine })).toEqual({ data: [] });
  });

  it('rename refuses a name that is taken or illegal, and a file with errors', async () => {
    await expect(renamed(language, 'build', 'output')).rejects.toThrow('already a variable');
    await expect(renamed(language, 'demand', 'cost')).rejects.toThrow(
      'would not be read as a name of its own',
    );
    await expect(renamed(language, 'build', 'far too spacious')).rejects.toThrow(
      'would not be read',
    );
    await expect(
      at(language, 'build', TEXTS[language].replace('10', '1,0')).ask('prepareRename'),
    ).rejects.toThrow('Mend the errors');
  });

  it('formatting restores a squeezed file, and leaves a neat or broken one alone', async () => {
    const format = (text: string) =>
      client
        .open(language, text)
        .ask<TextEdit[]>('formatting', { options: { tabSize: 2, insertSpaces: true } });
    const squeezed =
      language === 'mps'
        ? TEXTS.mps.replace(/ +/g, ' ')
        : TEXTS.lp.replace(/(?<![\nt]) +/g, (space, offset) =>
            /\w\w/.test(TEXTS.lp[offset - 1] + TEXTS.lp[offset + 1]) ? space : '',
          );
    expect((await format(squeezed))[0].newText).toBe(TEXTS[language]);
    expect(await format(TEXTS[language])).toEqual([]);
    expect(await format(squeezed.replace('10', '1,0'))).toEqual([]);
  });
});

it.each([
  ['lp', 'build', '8:build'],
  ['lp', 'output', '2:output'],
  ['mps', 'build', '8:build'],
  ['mps', 'demand', '4:demand'],
] as const)('in %s the definition of %s is at %s', async (language, name, place) => {
  const open = at(language, name);
  expect(open.show((await open.ask<Location>('definition')).range)).toBe(place);
});

it('hover tells of sets, indicators and semi-continuous variables', async () => {
  const text =
    'min\n flow + spare\nst\n rule: open = 0 -> flow <= 2\nbounds\n 3 <= flow <= 8\nbin\n open\nsemi\n flow\nsos\n pick: S1:: spare:2 flow:1\nend\n';
  expect(await hover('lp', 'flow', text)).toMatch(
    /Semi-continuous variable, which may also be 0[^]*rule: open = 0 -> flow <= 2[^]*pick: S1:: flow:1 spare:2/,
  );
  expect(await hover('lp', 'open', text)).toMatch(/It switches 1 row[^]*rule: open = 0 ->/);
});

describe('rename', () => {
  it('changes every use in LP, those in parts that are not linear too', async () => {
    const text =
      'min\n x + [ x ^ 2 ]/2 \\ x\nst\n x: x + xx >= 1\nsos\n s: S1:: x:1 xx:2\nbounds\n x <= 3\nend\n';
    expect(await renamed('lp', 'x <=', 'z', text)).toBe(
      'min\n z + [ z ^ 2 ]/2 \\ x\nst\n x: z + xx >= 1\nsos\n s: S1:: z:1 xx:2\nbounds\n z <= 3\nend\n',
    );
  });

  it('keeps the columns of MPS in line', async () => {
    expect(await renamed('mps', 'demand', 'need')).toBe(
      TEXTS.mps.replaceAll('demand  ', 'need    ').replace('demand', 'need'),
    );
  });

  it.each(['2x', 'a-b', 'inf'])('refuses the LP name "%s"', (name) =>
    expect(renamed('lp', 'build', name)).rejects.toThrow('would not be read'),
  );

  it('refuses a name that stands where it may have been missed', async () => {
    const text = TEXTS.mps.replace('ENDATA', 'GENCONS\n MAX g\n s output:1\nENDATA');
    await expect(renamed('mps', 'output ', 'z', text)).rejects.toThrow('not fully understood');
  });
});

it.each([
  ['lp', 'min\n output + other\nst\n c: 3ou|\nend\n', ['output']],
  [
    'lp',
    'min\n x\nSub|\n',
    ['Minimize', 'Maximize', 'Subject To', 'Bounds', 'Generals', 'Binaries', 'End'],
  ],
  ['lp', 'min\n x\nbounds\n x f|\nend\n', ['free', 'inf']],
  ['lp', 'min\n x \\ |\nend\n', []],
  ['mps', 'ROWS\n N cost\n L cap\nCOLUMNS\n x c|\nENDATA\n', ['cost', 'cap']],
  ['mps', 'ROWS\n N cost\nCOLUMNS\n x cost 1\nBOUNDS\n UP B |\nENDATA\n', ['x']],
  ['mps', 'ROWS\n |\n', ['N', 'L', 'G', 'E']],
] as const)('completion in %s at %j offers %j', async (language, text, labels) => {
  expect(
    (await client.open(language, text).ask<CompletionList>('completion')).items.map(
      ({ label }) => label,
    ),
  ).toEqual(labels);
});

it('completion replaces the name that is being typed, and not its coefficient', async () => {
  const open = client.open('lp', 'min\n output\nst\n 3ou|');
  const [{ textEdit }] = (await open.ask<CompletionList>('completion')).items;
  expect(open.with([textEdit as TextEdit])).toBe('min\n output\nst\n 3output');
});

it.each([
  [
    'lp',
    ['Minimize: cost', 'Subject To: demand capacity', 'Bounds: ', 'Generals: ', 'End: '],
    ['1-2', '3-6', '5-6', '7-8', '9-10'],
  ],
  [
    'mps',
    [
      'NAME: ',
      'ROWS: cost demand capacity',
      'COLUMNS: build output',
      'RHS: ',
      'BOUNDS: ',
      'ENDATA: ',
    ],
    ['2-5', '6-12', '8-9', '11-12', '13-14', '15-16'],
  ],
] as const)(
  'the outline and the folds of %s follow its sections',
  async (language, outline, folds) => {
    const open = client.open(language, TEXTS[language]);
    const symbols = await open.ask<DocumentSymbol[]>('documentSymbol');
    expect(
      symbols.map(
        ({ name, children = [] }) => `${name}: ${children.map((child) => child.name).join(' ')}`,
      ),
    ).toEqual(outline);
    expect(
      (await open.ask<FoldingRange[]>('foldingRange')).map(
        ({ startLine, endLine }) => `${startLine + 1}-${endLine + 1}`,
      ),
    ).toEqual(folds);
  },
);

it('a name that looks like Markdown stays inside its code block', async () => {
  const name = '```[a](command:x)';
  const value = await hover('mps', name, `ROWS\n N o\nCOLUMNS\n ${name} o 1\nENDATA\n`);
  expect(value.replace(/````lp\n.*\n````/, '')).not.toContain('command');
});

import { readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { expect, it } from 'vitest';
import { tidy } from '../../../core/formats/tidy';
import { locateDiagnostics } from '../../../core/project/project';
import { readSavedRun } from '../../../core/run/saved-run';
import { type Folder, projectOf } from '../../support/projects';

// Work that is quadratic in a line of this length takes minutes, and runs into the timeout.
const LENGTH = 400_000;
const FILLINGS = [
  'x',
  '1',
  ' ',
  '\t',
  '+',
  '- ',
  'x ',
  'x + ',
  '1 x ',
  'x:',
  'x-',
  'x-y + ',
  'x:y',
  'x\u00A0',
  '//',
  '[',
  '(',
  '*',
  '\\',
  '<',
  '<=',
  '1.',
  '1,',
  'e',
  '/*',
  '"',
  '<a ',
  '&',
  '@master ',
  ' @master',
  'é',
  '\u00A0',
];
const lines = (length: number) =>
  FILLINGS.map((filling) => filling.repeat(length / filling.length));

const CORE = 'ROWS\n N o\n G r\nCOLUMNS\n x r 1\n y r 1\nENDATA\n';
const SMPS = {
  'm.cor': CORE,
  'm.tim': 'TIME\nPERIODS\n x o a\n y r b\nENDATA\n',
  'm.sto': 'STOCH\nENDATA\n',
};
const ANN =
  "<CPLEXAnnotations><CPLEXAnnotation name='cpxBendersPartition'><object type='1'>#</object></CPLEXAnnotation></CPLEXAnnotations>";

it.each<Folder>([
  { 'm.lp': '#' },
  { 'm.lp': 'min\n # y\nst\n c: # >= 1\nend\n' },
  { 'm.lp': '\\ @master #\nmin\n x\nst\n x + y >= 1\nbounds\n #\ngeneral\n #\nend\n' },
  { 'm.lp': 'min\n a-b + y\nst\n c: a-b+# >= 1\nbin\n a-b\nsos\n s: S1:: #\nend\n#\n' },
  { 'm.lp': 'a(#' },
  { 'm.mps': '#' },
  {
    'm.mps':
      '* @master #\nROWS\n N o\n G #\nCOLUMNS\n x o #\n # o 1\nRHS\n #\nBOUNDS\n UP b x #\nENDATA\n',
  },
  { 'm.smps': '#', ...SMPS },
  { ...SMPS, 'm.tim': 'TIME #\nPERIODS\n #\n x o #\nENDATA\n' },
  { ...SMPS, 'm.sto': 'STOCH\nINDEP #\nINDEP\n #\n y r # 1\nENDATA\n' },
  { 'm.mps': CORE, 'm.dec': 'NBLOCKS #\nBLOCK 1\n#\n' },
  { 'm.mps': CORE, 'm.ann': ANN },
  { 'm.mps': CORE, 'm.ann': ANN.replace('#', "<anno name='#' value='#'/>") },
])('a long line of anything is read in one pass, with short messages (%#)', async (folder) => {
  for (const line of lines(LENGTH)) {
    const project = await projectOf(
      Object.fromEntries(
        Object.entries(folder).map(([name, text]) => [name, text.split('#').join(line)]),
      ),
    );
    if (project.files[0].kind === 'model') tidy(project.reading);
    expect(
      Math.max(0, ...locateDiagnostics(project).map(({ message }) => message.length)),
    ).toBeLessThan(600);
  }
});

it('a long line of anything is no saved run', async () => {
  for (const line of lines(LENGTH))
    await expect(readSavedRun(line)).rejects.toThrow('not a saved run');
});

const GRAMMARS = readdirSync('syntaxes').filter((name) => name.endsWith('.tmLanguage.json'));

it.each(GRAMMARS)('%s colours a long line of anything to its end', async (name) => {
  await oniguruma.loadWASM(
    readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')),
  );
  const raw = JSON.parse(readFileSync(`syntaxes/${name}`, 'utf8'));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) => (scope === raw.scopeName ? raw : null),
  });
  const grammar = (await registry.loadGrammar(raw.scopeName))!;
  for (const heading of name.startsWith('mps') ? ['', 'ROWS', 'COLUMNS', 'RHS', 'BOUNDS'] : ['']) {
    const { ruleStack } = grammar.tokenizeLine2(heading, textmate.INITIAL);
    for (const line of lines(LENGTH / 10)) {
      expect(
        grammar.tokenizeLine2(` ${line}`, ruleStack, 20_000).stoppedEarly,
        `${heading} ${line.slice(0, 9)}`,
      ).toBe(false);
    }
  }
});

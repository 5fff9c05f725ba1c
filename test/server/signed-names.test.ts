import { afterAll, expect, it } from 'vitest';
import type {
  CodeAction,
  CompletionList,
  Hover,
  MarkupContent,
  SemanticTokens,
  TextEdit,
  WorkspaceEdit,
} from 'vscode-languageserver';
import { GUROBI_HEADER } from '../support/findings';
import { TestClient } from '../support/language-client';

const client = await new TestClient().start();
afterAll(() => client.stop());

const BODY = 'Maximize\n 3 t-shirt + 2 cap\nSubject To\n 1_cloth: 2 t-shirt + cap <= 10\nEnd\n';
const TEXT = `${GUROBI_HEADER}\n${BODY}`;
const at = (place: string, text = TEXT) =>
  client.open('lp', text.replace(place.replace('|', ''), place));

async function renamed(place: string, newName: string) {
  const open = at(place);
  const { changes } = await open.ask<WorkspaceEdit>('rename', { newName });
  return open.with(changes![open.document.uri]);
}

it.each(['|t-shirt', 't|-shirt', 't-sh|irt'])('hover at %s gives the whole name', async (place) => {
  const open = at(place);
  const { contents, range } = await open.ask<Hover>('hover');
  expect(open.show(range!)).toBe('3:t-shirt');
  expect((contents as MarkupContent).value).toContain('```lp\n1_cloth: 2 t-shirt + cap <= 10\n```');
});

it('each name is one coloured token', async () => {
  const { data } = await at('|cap').ask<SemanticTokens>('semanticTokens/full');
  expect(data.filter((_, index) => index % 5 === 2)).toEqual(
    ['t-shirt', 'cap', '1_cloth', 't-shirt', 'cap'].map(({ length }) => length),
  );
});

it('rename changes such names, and gives them', async () => {
  expect(await renamed('t-|shirt', 'top')).toBe(TEXT.replaceAll('t-shirt', 'top'));
  expect(await renamed('c|ap', 'sun-hat')).toBe(TEXT.replaceAll('cap', 'sun-hat'));
  expect(await renamed('1_|cloth', '2-wool')).toBe(TEXT.replace('1_cloth', '2-wool'));
});

it('rename refuses a name that would put another in doubt', () =>
  expect(renamed('c|ap', 'shirt')).rejects.toThrow('as a name or as algebra'));

it('completion goes on past the sign', async () => {
  const open = client.open('lp', TEXT.replace('End', ' more: cap + t-sh|\nEnd'));
  const { items } = await open.ask<CompletionList>('completion');
  expect(items.map(({ textEdit }) => open.with([textEdit as TextEdit]))).toEqual([
    TEXT.replace('End', ' more: cap + t-shirt\nEnd'),
  ]);
});

it('with no header, a quick fix for each reading changes every use', async () => {
  const open = client.open('lp', BODY);
  const { range } = (await open.diagnostics()).find(({ code }) => code === 'ambiguous-name')!;
  const actions = await open.ask<CodeAction[]>('codeAction', {
    range,
    context: { diagnostics: [] },
  });
  const fixes = actions.filter(({ kind }) => kind === 'quickfix');
  expect(fixes.map(({ edit }) => open.with(edit!.changes![open.document.uri]))).toEqual(
    ['t_shirt', 't - shirt'].map((text) => BODY.replaceAll('t-shirt', text)),
  );
});

import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, it } from 'vitest';
import type {
  CodeAction,
  Hover,
  Location,
  MarkupContent,
  SemanticTokens,
  WorkspaceEdit,
} from 'vscode-languageserver';
import { TestClient } from '../support/language-client';

const folder = mkdtempSync(join(tmpdir(), 'benders server '));
cpSync('examples', folder, { recursive: true });
const uriOf = (name: string) => pathToFileURL(join(folder, name)).href;
const client = await new TestClient().start();
afterAll(() => {
  client.stop();
  rmSync(folder, { recursive: true });
});

const MODEL = 'min\n cap + a + b\nst\n ra: a - cap <= 0\n rb: b - cap <= 0\nend\n';
const codesOf = (name: string, isWanted: (codes: unknown[]) => boolean, skipped = 0) =>
  client.waitFor(
    ({ uri, diagnostics }) =>
      uri.endsWith(`/${name}`) && isWanted(diagnostics.map(({ code }) => code)),
    skipped,
  );

it('says in a hover where a variable and a row belong', async () => {
  const hoverAt = async (marked: string) =>
    (
      (await client.open('lp', `\\ @master cap\n${marked}`).ask<Hover>('hover'))
        .contents as MarkupContent
    ).value;
  expect(await hoverAt(MODEL.replace('cap', 'c|ap'))).toContain('In **the master**');
  expect(await hoverAt(MODEL.replace('rb', 'r|b'))).toContain('In **block 2 of 2**');
});

it('colours the master, and moves a variable into it', async () => {
  const open = client.open('lp', MODEL.replace('cap', 'c|ap'));
  const range = { start: open.position, end: open.position };
  const [{ title, edit }] = await open.ask<CodeAction[]>('codeAction', {
    range,
    context: { diagnostics: [] },
  });
  const moved = open.with(edit!.changes![open.document.uri]);
  expect([title, moved]).toEqual(['Move "cap" to the master', `\\ @master cap\n${MODEL}`]);
  const { data } = await client.open('lp', moved).ask<SemanticTokens>('semanticTokens/full');
  expect([data[4], data[9]]).toEqual([2, 0]);
});

it('follows a partition file beside the model, on disk and then in an editor', async () => {
  writeFileSync(join(folder, 'plant.dec'), 'BLOCK 1\nra\nBLOCK 2\nrbb\n');
  const model = client.open('lp', MODEL.replace('ra:', 'r|a:'), uriOf('plant.lp'));
  await codesOf('plant.dec', (codes) => codes.includes('unknown-partition-name'));

  const skipped = client.published.length;
  const dec = client.open(
    'dec',
    'BLOCK 1\nra\nBLOCK 2\nrb\nBLOCKVARS 1\ncap\n',
    uriOf('plant.dec'),
  );
  const [joined] = await codesOf('plant.lp', (codes) => codes.includes('joined-blocks'), skipped);
  expect([model.show(joined.range), await dec.diagnostics()]).toEqual(['5:rb', []]);

  const { changes } = await model.ask<WorkspaceEdit>('rename', { newName: 'first' });
  expect(dec.with(changes![dec.document.uri])).toContain('BLOCK 1\nfirst\n');
});

it('checks a stoch file against the core as either is edited, and goes to the core for a name', async () => {
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  const stoch = client.open(
    'smps',
    read('winter-gas.sto').replace('heat_jan', 'heat|_jan'),
    uriOf('winter-gas.sto'),
  );
  expect(await stoch.diagnostics()).toEqual([]);
  expect((await stoch.ask<Location>('definition')).uri).toMatch(/winter-gas\.cor$/);
  client.open(
    'mps',
    read('winter-gas.cor').replaceAll('heat_jan', 'warm_jan'),
    uriOf('winter-gas.cor'),
  );
  const [unknown] = await codesOf('winter-gas.sto', (codes) => codes.includes('unknown-name'));
  expect(stoch.show(unknown.range)).toMatch(/:heat_jan$/);
});

it('checks a closed file again when it changes on disk, and forgets it when it is deleted', async () => {
  const [path, uri] = [join(folder, 'closed.lp'), uriOf('closed.lp')];
  const afterChange = async (change: () => void) => {
    const skipped = client.published.length;
    change();
    await client.connection.sendNotification('workspace/didChangeWatchedFiles', {
      changes: [{ uri, type: 2 }],
    });
    return (await codesOf('closed.lp', () => true, skipped)).map(({ code }) => code);
  };
  writeFileSync(path, MODEL);
  await client.connection.sendRequest('benders/checkFile', { uri });
  await codesOf('closed.lp', () => true);
  expect(await afterChange(() => writeFileSync(path, MODEL.replace('end', '')))).toEqual([
    'missing-end',
  ]);
  expect(await afterChange(() => rmSync(path))).toEqual([]);
});

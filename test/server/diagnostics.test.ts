import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { type CodeAction, DiagnosticSeverity } from 'vscode-languageserver';
import { generate } from '../support/families';
import { TestClient } from '../support/language-client';

const client = await new TestClient().start();
const folder = mkdtempSync(join(tmpdir(), 'benders-server-'));
afterAll(() => {
  client.stop();
  rmSync(folder, { recursive: true });
});

const MISSPELT = 'min\n output\nst\n c: output >= 1\nbounds\n outptu <= 4\nend\n';
const START = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

it('a diagnostic has its range, its related place and its quick fix', async () => {
  const open = client.open('lp', MISSPELT);
  const [{ code, message, range, relatedInformation }] = await open.diagnostics();
  expect([code, open.show(range), open.show(relatedInformation![0].location.range)]).toEqual([
    'unused-variable',
    '6:outptu',
    '2:output',
  ]);
  expect(message).toContain('Did you mean "output"?');

  const [action] = await open.ask<CodeAction[]>('codeAction', {
    range,
    context: { diagnostics: [] },
  });
  expect(open.with(action.edit!.changes![open.document.uri])).toBe(
    MISSPELT.replace('outptu', 'output'),
  );
  expect(await open.ask('codeAction', { range: START, context: { diagnostics: [] } })).toEqual([]);
});

it('the setting changes the severity of a code, or turns it off', async () => {
  const { uri } = client.open('lp', MISSPELT).document;
  const after = async (
    severities: Record<string, string>,
    severity: DiagnosticSeverity | undefined,
  ) => {
    const seen = client.published.length;
    await client.setSeverities(severities);
    return client.waitFor(
      (message) => message.uri === uri && message.diagnostics[0]?.severity === severity,
      seen,
    );
  };
  expect(await after({ 'unused-variable': 'error' }, DiagnosticSeverity.Error)).toHaveLength(1);
  expect(await after({ 'unused-variable': 'off' }, undefined)).toHaveLength(0);
  expect(await after({ 'unused-variable': 'nonsense' }, DiagnosticSeverity.Warning)).toHaveLength(
    1,
  );
});

it('work on a large document is dropped when it is edited, and small ones are served meanwhile', async () => {
  const large = client.open('lp', generate('facility 25 50 30 2').toLp());
  const stale = large.ask('documentSymbol').catch((error) => error.message);
  await large.edit(START, 'x ');
  await large.edit(START, 'y ');
  await client.open('lp', MISSPELT).diagnostics();
  const versions = () =>
    client.published.filter(({ uri }) => uri === large.document.uri).map(({ version }) => version);
  expect(versions()).toEqual([]);

  expect((await large.diagnostics()).map(({ code }) => code)).toEqual(['missing-section']);
  expect([versions(), await stale]).toEqual([[3], 'The document has changed.']);
});

describe('a file that no editor holds', () => {
  const path = join(folder, 'model.lp.gz');
  const uri = pathToFileURL(path).href;
  writeFileSync(path, gzipSync(MISSPELT));

  it('is checked from disk, and forgotten', async () => {
    expect(await client.connection.sendRequest('benders/checkFile', { uri })).toEqual({
      errors: 0,
      warnings: 1,
    });
    expect((await client.waitFor((message) => message.uri === uri))[0].range.start).toEqual({
      line: 5,
      character: 1,
    });
    const seen = client.published.length;
    await client.connection.sendRequest('benders/forgetFile', { uri });
    expect(await client.waitFor((message) => message.uri === uri, seen)).toEqual([]);
  });

  it('is converted from disk', async () => {
    expect(await client.connection.sendRequest('benders/convert', { uri, format: 'mps' })).toEqual({
      text: expect.stringContaining('ENDATA'),
      notes: [],
    });
  });

  it('gives a message if it is not there', async () => {
    expect(await client.connection.sendRequest('benders/checkFile', { uri: `${uri}.lp` })).toEqual({
      error: expect.stringContaining('Cannot read model.lp.gz.lp'),
    });
  });
});

import { createHash } from 'node:crypto';
import { afterAll, expect, it } from 'vitest';
import type { Hover, InlayHint, MarkupContent } from 'vscode-languageserver';
import type { ShownResult } from '../../core/protocol/server-requests';
import { type OpenDocument, TestClient } from '../support/language-client';

const client = await new TestClient().start();
afterAll(() => client.stop());

const LP =
  'min\n x + y + z\nst\n c: x + y >= 2\n d: 1 <= x + z <= 9\nbounds\n y <= 4\ngeneral\n z\nend\n';
const MPS = 'ROWS\n N o\n G c\nCOLUMNS\n x o 1 c 1\n y o 1\n y c 1\nRHS\n B c 2\nENDATA\n';
const WHOLE = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
const START = { start: WHOLE.start, end: WHOLE.start };

function show({ document }: OpenDocument, more: Partial<ShownResult> = {}) {
  const modelHash = createHash('sha256')
    .update(document.getText().replaceAll('\r', ''))
    .digest('hex');
  const values = Buffer.from(Float64Array.of(3, 0.5, 4).buffer).toString('base64');
  return client.connection.sendRequest('benders/showResult', {
    uri: document.uri,
    shown: { label: 'optimal', modelHash, names: 'x\ny\nz', values, ...more },
  });
}

/** The lines that have hints, with each in brackets. */
async function hinted(open: OpenDocument) {
  const hints = await open.ask<InlayHint[]>('inlayHint', { range: WHOLE });
  const text = open.with(
    hints.map(({ position, label }) => ({
      range: { start: position, end: position },
      newText: `[${label}]`,
    })),
  );
  return text.split(/\r?\n/).filter((line) => line.includes('['));
}

it('puts each value once, and the slack to the nearer side after each row', async () => {
  const [lp, mps] = [client.open('lp', LP.replaceAll('\n', '\r\n')), client.open('mps', MPS)];
  expect(await hinted(lp)).toEqual([]);
  await Promise.all([show(lp), show(mps)]);
  expect(await hinted(lp)).toEqual([
    ' x[= 3] + y + z',
    ' c: x + y >= 2[slack 1.5]',
    ' d: 1 <= x + z <= 9[slack 2]',
    ' y <= 4[y = 0.5]',
    ' z[= 4]',
  ]);
  expect(await hinted(mps)).toEqual([' G c[slack 1.5]', ' x o 1 c 1[x = 3]', ' y o 1[y = 0.5]']);
});

it('keeps the slack that was solved for after an edit, and calls it stale', async () => {
  const open = client.open('lp', LP.replace('c:', '|c:'));
  const hover = async () => ((await open.ask<Hover>('hover')).contents as MarkupContent).value;
  await show(open);
  expect(await hover()).toContain('Slack **1.5** in the last run');
  await open.edit({ start: { line: 3, character: 13 }, end: { line: 3, character: 14 } }, '7');
  expect(await hover()).toContain('Slack **1.5** before the latest edit');
  expect(await hinted(open)).toContain(' c: x + y >= 7[slack 1.5 (stale)]');
});

it('links the members of a conflict to each other, and tones them down after an edit', async () => {
  const open = client.open('lp', LP);
  const conflict = {
    rows: ['c'],
    columns: ['y'],
    bounds: [{ column: 'y', side: 'upper', value: 4 }],
    minimal: false,
  } as const;
  await show(open, { conflict, names: '', values: '' });
  const found = await client.waitFor(
    ({ uri, diagnostics }) =>
      uri === open.document.uri && diagnostics.some(({ code }) => code === 'conflict'),
  );
  const members = found.filter(({ code }) => code === 'conflict');
  expect(
    members.map(({ range, relatedInformation }) => [
      open.show(range),
      open.show(relatedInformation![0].location.range),
    ]),
  ).toEqual([
    ['4:c', '7:y'],
    ['7:y', '4:c'],
  ]);
  expect(members[0].message).toContain('not proven minimal');
  await open.edit(START, '\n');
  const [moved] = (await open.diagnostics()).filter(({ code }) => code === 'conflict');
  expect([open.show(moved.range), moved.severity, moved.message]).toEqual([
    '5:c',
    3,
    expect.stringMatching(/^Stale/),
  ]);
});

const packed = (...values: number[]) =>
  Buffer.from(Float64Array.from(values).buffer).toString('base64');

it('shows prices beside values and slacks, and says when the integers were fixed', async () => {
  const open = client.open('lp', LP.replace('c:', '|c:'));
  const prices = {
    rows: 'c\nd',
    duals: packed(2.5, 0),
    reducedCosts: packed(0, -1, 0),
    areIntegersFixed: true,
  };
  await show(open, { prices });
  expect((await hinted(open)).slice(1, 4)).toEqual([
    ' c: x + y >= 2[slack 1.5, dual 2.5]',
    ' d: 1 <= x + z <= 9[slack 2]',
    ' y <= 4[y = 0.5, reduced cost -1]',
  ]);
  expect(((await open.ask<Hover>('hover')).contents as MarkupContent).value).toMatch(
    /Dual \*\*2.5\*\*.*integers fixed/,
  );
});

it('keeps a result fresh where the editor has lost letters to a wrong encoding', async () => {
  const open = client.open('lp', LP.replaceAll('y', 'd\uFFFDbit'));
  const asciiHash = createHash('sha256').update(LP.replaceAll('y', 'dbit')).digest('hex');
  await show(open, { modelHash: "the file's own", asciiHash, names: 'x\ndébit\nz' });
  expect(await hinted(open)).toContain(' c: x + d\uFFFDbit >= 2[slack 1.5]');
  await open.edit(START, '\n');
  expect(await hinted(open)).toContain(' z[= 4 (stale)]');
});

it('tells whether a text is the one that a run has solved', async () => {
  const modelHash = createHash('sha256').update(LP).digest('hex');
  const ask = ({ document: { uri, version } }: OpenDocument) =>
    client.connection.sendRequest('benders/isTextOf', { uri, version, modelHash });
  expect(await ask(client.open('lp', LP.replaceAll('\n', '\r\n')))).toEqual({ isSame: true });
  expect(await ask(client.open('lp', LP.replace('>= 2', '>= 3')))).toEqual({ isSame: false });
});

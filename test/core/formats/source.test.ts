import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SEVERITY_OF_CODE } from '../../../core/formats/diagnostics';
import { locate } from '../../../core/formats/line-index';
import { NumberScanner } from '../../../core/formats/numbers';
import { readSource } from '../../../core/formats/read-model';

const TEXT = 'min\n 2 café\nst\n c: café >= 1\nend\n';

describe('a file', () => {
  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
    ['UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(TEXT, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(TEXT, 'latin1')],
    ['gzip', gzipSync(TEXT)],
  ])('is read from %s', (_, content) => {
    const { model, diagnostics } = readSource({ name: 'MODEL.LP.GZ', content });
    expect([model.columnNames, diagnostics]).toEqual([['café'], []]);
  });

  it('is refused if its gzip data is cut short', () => {
    expect(() => readSource({ name: 'a.lp.gz', content: gzipSync(TEXT).subarray(0, 20) })).toThrow(
      /damaged/,
    );
  });

  it.each(['\n', '\r\n', '\r'])(
    'has exact lines and columns with the line break %j',
    (lineBreak) => {
      const { text, diagnostics } = readSource({
        name: 'a.lp',
        content: ['min', '', ' 😀 yy', 'end'].join(lineBreak),
      });
      expect(locate(text, diagnostics)).toMatchObject([
        { line: 3, column: 5, endLine: 3, endColumn: 7 },
      ]);
    },
  );
});

it('numbers are read to the same double as JavaScript reads them', () => {
  const scanner = new NumberScanner();
  const literal = fc.stringMatching(/^\d{1,19}(\.\d{0,19})?([eE][+-]?\d{1,2})?$/);
  fc.assert(
    fc.property(
      literal,
      (text) => scanner.scan(text, 0) === text.length && scanner.value === Number(text),
    ),
    { seed: 1, numRuns: 5000 },
  );
});

it('every diagnostic code is documented, with its severity', () => {
  const rows = readFileSync('docs/diagnostics.md', 'utf8').matchAll(/^\| `([a-z-]+)` +\| (\w+)/gm);
  expect(Object.fromEntries([...rows].map(([, code, severity]) => [code, severity]))).toEqual(
    SEVERITY_OF_CODE,
  );
});

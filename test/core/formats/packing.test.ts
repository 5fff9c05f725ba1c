import { gzipSync } from 'node:zlib';
import AdmZip from 'adm-zip';
import { describe, expect, it } from 'vitest';
import { readSource } from '../../../core/formats/read-model';
import { unpack, unpackStart, unpackXz } from '../../../core/formats/unpack';
import { UnreadableFileError } from '../../../core/formats/unreadable';
import { mpsText } from '../../support/findings';
import { PACKED, PACKED_TEXT, zipOf } from '../../support/packed';

const opened = async (bytes: Uint8Array, mostBytes?: number) =>
  Buffer.from(unpack(await unpackXz(bytes, mostBytes), mostBytes)).toString();

describe.each(Object.entries(PACKED))('%s', (packing, bytes) => {
  it('is unpacked up to the limit, and no further', async () => {
    expect(await opened(bytes, PACKED_TEXT.length)).toBe(PACKED_TEXT);
    await expect(opened(bytes, PACKED_TEXT.length - 1)).rejects.toThrow(/which is the limit/);
  });

  it('gives its first bytes', async () => {
    expect(Buffer.from(unpackStart(await unpackXz(bytes), 100)).toString()).toBe(PACKED_TEXT);
  });

  it('is refused wherever it is cut short', async () => {
    for (let length = 10; length < bytes.length; length++)
      await expect(opened(bytes.subarray(0, length))).rejects.toThrow(UnreadableFileError);
  });

  it('never gives another text after a changed byte', async () => {
    for (let at = 10; at < bytes.length; at++) {
      const text = await opened(Uint8Array.from(bytes).with(at, bytes[at] ^ 4)).catch(
        (error) => error,
      );
      if (!(text instanceof UnreadableFileError)) expect(text).toBe(PACKED_TEXT);
    }
  });

  if (packing !== 'zip')
    it('may have several streams', async () => {
      expect(await opened(Buffer.concat([bytes, bytes]))).toBe(PACKED_TEXT.repeat(2));
    });
});

describe('a zip archive', () => {
  it('may have what macOS adds, but no second file', async () => {
    expect(await opened(zipOf({ 'a/m.lp': 'min', '__MACOSX/a/._m.lp': 'x' }))).toBe('min');
    await expect(opened(zipOf({ 'm.cor': '', 'm.sto': '' }))).rejects.toThrow(
      'it holds 2 files ("m.cor", "m.sto")',
    );
    await expect(opened(zipOf({ 'm.lp': '' }))).rejects.toThrow('empty');
    await expect(opened(new AdmZip().toBuffer())).rejects.toThrow('empty');
  });

  it('cannot hold more than it states', async () => {
    const bytes = zipOf({ 'm.lp': ' '.repeat(1e6) });
    bytes.writeUInt32LE(10, bytes.indexOf('PK\x01\x02') + 24);
    await expect(opened(bytes, 100)).rejects.toThrow(/damaged/);
  });
});

describe('a name that does not say the format', () => {
  it.each([
    ['afiro', mpsText({}), 'mps'],
    ['afiro.gz', gzipSync(`* note\n\n${mpsText({})}`), 'mps'],
    ['AFIRO.SIF', mpsText({}), 'mps'],
    ['m.rew', mpsText({}), 'mps'],
    ['m.txt', mpsText({}).replace(/^NAME.*\n/, ''), 'mps'],
    ['m.ilp', `\\ LP format\n${PACKED_TEXT}`, 'lp'],
    ['m.rlp', PACKED_TEXT, 'lp'],
    ['m.cor', PACKED_TEXT, 'lp'],
    ['m.zip', PACKED.zip, 'lp'],
    ['model', `\uFEFFSubject To\n c: x >= 1\nEnd\n`, 'lp'],
  ])('leaves it to the text: %s', (name, content, format) => {
    const reading = readSource({ name, content });
    expect(reading.format).toBe(format);
    expect(reading.model.rowNames.length).toBe(1);
  });

  it('is one error where the ending says the wrong one', () => {
    for (const [name, content] of [
      ['m.lp', mpsText()],
      ['m.mps', PACKED_TEXT],
    ])
      expect(readSource({ name, content }).diagnostics).toMatchObject([{ code: 'other-language' }]);
  });

  it('is refused if the text does not say it either', () => {
    expect(() => readSource({ name: 'notes', content: 'Dear all' })).toThrow(
      /neither its name nor/,
    );
    expect(() => readSource({ name: 'a.tar', content: `${'a'.padEnd(257, '\0')}ustar` })).toThrow(
      /tar archive/,
    );
  });
});

import { isAscii, isUtf8 } from 'node:buffer';
import { startsAsNl } from './nl/header';
import { unpack, unpackStart } from './unpack';
import { LARGEST_TEXT, TOO_LARGE, UnreadableFileError } from './unreadable';

/** Enough for the comments that open a file, and its first headings. */
export const START_BYTES = 2 ** 16;

/** Turns a file's bytes into text. The packing and the encoding are told from the bytes, not the name. */
export function decodeText(content: Uint8Array): string {
  const bytes = unpack(content);
  if (bytes.length > LARGEST_TEXT) throw new UnreadableFileError(TOO_LARGE);
  return decode(bytes);
}

/** The first lines of a text, or of a file. */
export function startOfText(content: string | Uint8Array): string {
  return typeof content === 'string'
    ? content.slice(0, START_BYTES)
    : decode(unpackStart(content, START_BYTES).subarray(0, START_BYTES));
}

function decode(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const isBinaryNl = bytes[0] === 0x62 && startsAsNl(buffer.toString('latin1', 0, START_BYTES));
  // This way V8 keeps one byte for each character, and each character is its byte.
  if (isBinaryNl || (isAscii(bytes) && bytes[0] !== 0 && bytes[1] !== 0))
    return buffer.toString('latin1');
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** A model starts with an ASCII character, so a zero byte there means UTF-16 with no mark. */
function encodingOf(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

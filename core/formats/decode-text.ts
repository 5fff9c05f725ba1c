import { isAscii, isUtf8 } from 'node:buffer';
import { gunzipSync } from 'node:zlib';
import { LIMITS } from './limits';

/** The message completes the sentence "Cannot read FILE: ...". */
export class UnreadableFileError extends Error {
  private file: string | undefined;

  /** Says which of a project's files is to blame. */
  about(file: string): this {
    this.file ??= file;
    return this;
  }

  sentence(file: string): string {
    return `Cannot read ${this.file ?? file}: ${this.message}`;
  }
}

export const LARGEST_TEXT = LIMITS.textMebibytes * 2 ** 20;
export const TOO_LARGE = `it holds more than ${LIMITS.textMebibytes} MiB of text, which is the limit.`;
/** No data shrinks by more than this under gzip. */
const BEST_PACKING = 1040;

/** Turns a file's bytes into text. Gzip and the encoding are told from the bytes, not the name. */
export function decodeText(content: Uint8Array): string {
  const bytes = isGzipped(content) ? unpack(content) : content;
  if (bytes.length > LARGEST_TEXT) throw new UnreadableFileError(TOO_LARGE);
  // This way V8 keeps one byte for each character.
  if (isAscii(bytes) && bytes[0] !== 0 && bytes[1] !== 0) {
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  }
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

function isGzipped(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function unpack(bytes: Uint8Array): Uint8Array {
  // The last four bytes give the unpacked size, which spares unpacking. In a file that is cut short they are noise.
  const stated =
    bytes.length < 18
      ? 0
      : new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4, true);
  if (stated > LARGEST_TEXT && stated <= BEST_PACKING * bytes.length)
    throw new UnreadableFileError(`either it is cut short, or ${TOO_LARGE}`);
  try {
    return gunzipSync(bytes, { maxOutputLength: LARGEST_TEXT, chunkSize: 2 ** 20 });
  } catch (error) {
    if (error instanceof RangeError) throw new UnreadableFileError(TOO_LARGE);
    throw new UnreadableFileError(`its gzip data is damaged (${(error as Error).message}).`);
  }
}

/** A model starts with an ASCII character, so a zero byte there means UTF-16 with no mark. */
function encodingOf(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

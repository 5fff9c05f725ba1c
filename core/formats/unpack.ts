import { setImmediate } from 'node:timers/promises';
import { constants, gunzipSync } from 'node:zlib';
import AdmZip from 'adm-zip';
import { decode as decodeBzip2 } from 'seek-bzip';
import { quote } from './diagnostics';
import { LARGEST_TEXT, TOO_LARGE, UnreadableFileError } from './unreadable';

const GZIP = Buffer.from([0x1f, 0x8b]);
const XZ = Buffer.from('\xFD7zXZ\0', 'latin1');
const ZIP = /^PK(?:\cC\cD|\cE\cF)/;
const BZIP2 = /^BZh[1-9](?:1AY&SY|\cWrE8P)/;

/** No data shrinks by more than this under gzip. */
const BEST_GZIP_PACKING = 1040;
const CHUNK_BYTES = 2 ** 20;
const MOST_MEMBERS_SHOWN = 5;
/** What macOS adds to an archive. */
const FINDER_FILE = /(?:^|\/)(?:__MACOSX\/|\.DS_Store$)/;

/** What gzip, bzip2 or zip data holds, told from its bytes. Anything else is given back. It stops as soon as it has more than `mostBytes`. */
export function unpack(content: Uint8Array, mostBytes = LARGEST_TEXT): Uint8Array {
  const bytes = asBuffer(content);
  const start = bytes.toString('latin1', 0, 10);
  try {
    if (startsWith(bytes, GZIP)) return unpackGzip(bytes, mostBytes);
    if (BZIP2.test(start)) return unpackBzip2(bytes, new Output(mostBytes));
    return ZIP.test(start) ? unpackZip(bytes, mostBytes) : bytes;
  } catch (error) {
    throw asDamage(startsWith(bytes, GZIP) ? 'gzip' : ZIP.test(start) ? 'zip' : 'bzip2', error);
  }
}

/** The same for xz, whose library only streams. So it is done when a file is fetched, and not when it is read. */
export async function unpackXz(content: Uint8Array, mostBytes = LARGEST_TEXT): Promise<Uint8Array> {
  if (!startsWith(asBuffer(content), XZ)) return content;
  // It loads Node's web streams, which would slow every start.
  const { XzReadableStream } = await import('xz-decompress');
  const output = new Output(mostBytes);
  try {
    for (const stream of streamsOfXz(asBuffer(content))) {
      const source = new ReadableStream<Uint8Array>({
        start: (controller) => (controller.enqueue(stream), controller.close()),
      });
      for await (const chunk of new XzReadableStream(
        source,
      ) as unknown as AsyncIterable<Uint8Array>) {
        output.add(chunk);
        // The caller may be the editor's thread.
        await setImmediate();
      }
    }
    return output.finish();
  } catch (error) {
    throw asDamage('xz', error);
  }
}

/** About the first `length` bytes of what `unpack` gives, or nothing useful if that fails. Of gzip data, the start is enough. */
export function unpackStart(content: Uint8Array, length: number): Uint8Array {
  const bytes = asBuffer(content);
  const output = new Output(length);
  try {
    if (startsWith(bytes, GZIP))
      return gunzipSync(bytes.subarray(0, length / 2), { finishFlush: constants.Z_SYNC_FLUSH });
    return BZIP2.test(bytes.toString('latin1', 0, 10)) ? unpackBzip2(bytes, output) : unpack(bytes);
  } catch {
    return output.finish();
  }
}

function unpackGzip(bytes: Buffer, mostBytes: number): Uint8Array {
  // The last four bytes give the unpacked size, which spares unpacking. In a file that is cut short they are noise.
  const stated = bytes.length < 18 ? 0 : bytes.readUint32LE(bytes.length - 4);
  if (stated > mostBytes && stated <= BEST_GZIP_PACKING * bytes.length)
    throw new UnreadableFileError(`either it is cut short, or ${TOO_LARGE}`);
  try {
    return gunzipSync(bytes, { maxOutputLength: mostBytes, chunkSize: CHUNK_BYTES });
  } catch (error) {
    throw error instanceof RangeError ? new UnreadableFileError(TOO_LARGE) : error;
  }
}

/** Parallel packers write several streams. The library's own loop over them would not notice a file that ends after a block. */
function unpackBzip2(bytes: Buffer, output: Output): Uint8Array {
  const chunk = new Uint8Array(Math.min(CHUNK_BYTES, output.bytesLeft));
  let [position, filled] = [0, 0];
  const readByte = (): number => {
    if (position === bytes.length) throw new Error('it is cut short');
    return bytes[position++];
  };
  const read = (into: Uint8Array, offset: number, length: number): number => {
    for (let at = 0; at < length; at++) into[offset + at] = readByte();
    return length;
  };
  const flush = (): void => {
    output.add(chunk.slice(0, filled));
    filled = 0;
  };
  const writeByte = (byte: number): void => {
    chunk[filled++] = byte;
    if (filled === chunk.length) flush();
  };
  while (position < bytes.length) decodeBzip2({ readByte, read }, { writeByte });
  flush();
  return output.finish();
}

/** The library unpacks no more than the size that the archive states, and checks the sum. */
function unpackZip(bytes: Buffer, mostBytes: number): Uint8Array {
  const members = new AdmZip(bytes)
    .getEntries()
    .filter(({ isDirectory, entryName }) => !isDirectory && !FINDER_FILE.test(entryName));
  if (members.length === 0) throw new UnreadableFileError('it is an empty archive.');
  if (members.length > 1) {
    const names = members.slice(0, MOST_MEMBERS_SHOWN).map(({ entryName }) => quote(entryName));
    const more = members.length > names.length ? ', ...' : '';
    throw new UnreadableFileError(
      `it holds ${members.length} files (${names.join(', ')}${more}). Unpack it, and name the model.`,
    );
  }
  const [member] = members;
  if (member.header.size > mostBytes) throw new UnreadableFileError(TOO_LARGE);
  if (member.header.encrypted) throw new UnreadableFileError('it has a password. Unpack it first.');
  const content = member.getData();
  // The library checks no sum where the archive states that there is nothing.
  if (content.length === 0) throw new UnreadableFileError('its file is empty, or damaged.');
  return content;
}

/** The library ends with the first. A stream ends in "YZ", and may be padded with zeros. */
function* streamsOfXz(bytes: Buffer): Generator<Buffer> {
  let start = 0;
  for (let next = bytes.indexOf(XZ, 1); next > 0; next = bytes.indexOf(XZ, next + 1)) {
    if (next % 4 !== 0 || !/^(?:YZ|\0\0)$/.test(bytes.toString('latin1', next - 2, next))) continue;
    yield bytes.subarray(start, next);
    start = next;
  }
  yield bytes.subarray(start);
}

class Output {
  private readonly chunks: Uint8Array[] = [];

  constructor(public bytesLeft: number) {}

  add(chunk: Uint8Array): void {
    if ((this.bytesLeft -= chunk.length) < 0) throw new UnreadableFileError(TOO_LARGE);
    this.chunks.push(chunk);
  }

  finish(): Uint8Array {
    return Buffer.concat(this.chunks);
  }
}

function asDamage(packing: string, error: unknown): UnreadableFileError {
  return error instanceof UnreadableFileError
    ? error
    : new UnreadableFileError(`its ${packing} data is damaged, or cut short.`, { cause: error });
}

function startsWith(bytes: Buffer, signature: Buffer): boolean {
  return signature.equals(bytes.subarray(0, signature.length));
}

function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}

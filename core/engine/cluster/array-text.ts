import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** Below this, starting zlib costs more than the bytes do. */
const LEAST_BYTES_TO_DEFLATE = 4096;
/** No base64 has this letter. */
const DEFLATED = '~';

/**
 * An array's bytes in base64. A long one is deflated first, and integers as their differences (delta coding).
 * A block's numbers repeat and its indices rise, so it shrinks about twenty times.
 */
export function arrayAsText(array: ArrayBufferView): string {
  if (array.byteLength < LEAST_BYTES_TO_DEFLATE) return bytesOf(array).toString('base64');
  const plain = array instanceof Int32Array ? differences(array) : array;
  return DEFLATED + deflateRawSync(bytesOf(plain), { level: 1 }).toString('base64');
}

/** Gives nothing if the text is damaged, or holds more than `mostBytes`. */
export function bufferOfText(
  text: string,
  hasIntegers: boolean,
  mostBytes: number,
): ArrayBuffer | undefined {
  // Copies, since a Buffer may lie anywhere in a shared pool.
  if (!text.startsWith(DEFLATED)) return new Uint8Array(Buffer.from(text, 'base64')).buffer;
  try {
    const packed = Buffer.from(text.slice(1), 'base64');
    const { buffer } = new Uint8Array(inflateRawSync(packed, { maxOutputLength: mostBytes }));
    if (hasIntegers) addUp(new Int32Array(buffer));
    return buffer;
  } catch {
    return undefined;
  }
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}

function differences(values: Int32Array): Int32Array {
  const steps = values.slice();
  for (let at = 1; at < values.length; at++) steps[at] -= values[at - 1];
  return steps;
}

function addUp(steps: Int32Array): void {
  for (let at = 1; at < steps.length; at++) steps[at] += steps[at - 1];
}

const SLAB_BYTES = 2 ** 16;
const MOST_BYTES = SLAB_BYTES / 8;

let slab = new ArrayBuffer(0);
let used = 0;

/**
 * Zeros, for an array that will soon be dropped. One with a buffer of its own takes V8 over a microsecond to make and
 * collect, as long as a pivot does, so small ones are cut from a slab (bump allocation). No piece is used twice. One that
 * is kept holds on to its whole slab, so whatever stores many must copy them.
 */
export function shortLived(length: number): Float64Array {
  const offset = claim(length * Float64Array.BYTES_PER_ELEMENT);
  return offset < 0 ? new Float64Array(length) : new Float64Array(slab, offset, length);
}

export function shortLivedIndices(length: number): Int32Array {
  const offset = claim(Math.ceil(length / 2) * Float64Array.BYTES_PER_ELEMENT);
  return offset < 0 ? new Int32Array(length) : new Int32Array(slab, offset, length);
}

export function shortLivedCopy(values: Float64Array): Float64Array {
  const copy = shortLived(values.length);
  copy.set(values);
  return copy;
}

/** Gives -1 for too many bytes. It may replace the slab. */
function claim(bytes: number): number {
  if (bytes > MOST_BYTES) return -1;
  if (used + bytes > slab.byteLength) [slab, used] = [new ArrayBuffer(SLAB_BYTES), 0];
  return (used += bytes) - bytes;
}

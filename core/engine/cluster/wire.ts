import * as is from 'valibot';
import type { SparseMatrix } from '../../model/sparse-matrix';
import { arrayAsText, bufferOfText } from './array-text';

/** Of one job or reply, as text and when unpacked. Redis takes twice this in one string. */
export const LARGEST_MESSAGE_BYTES = 256 * 2 ** 20;
/** Of any list, and of the master. */
export const MOST_ENTRIES = 20_000_000;

export type Schema<Output> = is.GenericSchema<unknown, Output>;

/** Plain data as JSON can hold it, with no loss: a typed array as text, and a number that is not finite as a word. */
export function encode(value: unknown): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (ArrayBuffer.isView(value)) return arrayAsText(value);
  if (Array.isArray(value)) return value.map(encode);
  if (typeof value !== 'object' || value === null) return value;
  const encoded: Record<string, unknown> = {};
  for (const [key, item] of Object.entries(value))
    if (item !== undefined) encoded[key] = encode(item);
  return encoded;
}

/** What the arrays of the message that is being decoded may still unpack to. */
let bytesLeft = 0;

/** The way back. It throws with the name of the field that is wrong, and none of its content. */
export function decode<Output>(schema: Schema<Output>, data: unknown): Output {
  bytesLeft = LARGEST_MESSAGE_BYTES;
  const result = is.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const path = is.getDotPath(result.issues[0])?.slice(0, 80);
  throw new Error(
    path ? `its field "${path}" is missing or wrong, or too large` : 'its parts do not fit',
  );
}

export const COUNT = is.pipe(is.number(), is.integer(), is.minValue(0), is.maxValue(MOST_ENTRIES));
export const FINITE = is.pipe(is.number(), is.finite());
export const NUMBER = is.union([
  FINITE,
  is.pipe(is.picklist(['Infinity', '-Infinity']), is.transform(Number)),
]);

export const INTS = typedArray(Int32Array);
export const FLAGS = typedArray(Uint8Array);
export const PLACES = is.pipe(
  typedArray(Int8Array),
  is.check((places) => places.every((place) => place >= -1 && place <= 2)),
);
/** They may be NaN. */
export const ANY_FLOATS = typedArray(Float64Array);
export const FLOATS = is.pipe(
  ANY_FLOATS,
  is.check((values) => !values.includes(NaN)),
);
export const FINITE_FLOATS = is.pipe(
  ANY_FLOATS,
  is.check((values) => areFinite(values)),
);

export const VECTOR = is.pipe(
  is.object({ indices: INTS, values: FINITE_FLOATS }),
  is.check(({ indices, values }) => indices.length === values.length),
);
export const MATRIX = is.object({ starts: INTS, indices: INTS, values: FINITE_FLOATS });

export function areBelow(indices: Int32Array, limit: number): boolean {
  for (let at = 0; at < indices.length; at++)
    if (!(indices[at] >= 0 && indices[at] < limit)) return false;
  return true;
}

function areFinite(values: Float64Array): boolean {
  for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return false;
  return true;
}

export function haveLength(length: number, ...lists: (ArrayLike<unknown> | undefined)[]): boolean {
  return lists.every((list) => list === undefined || list.length === length);
}

/** `starts` cuts a list of `entries` into `lines`. */
export function areStarts(starts: Int32Array, lines: number, entries: number): boolean {
  return (
    starts.length === lines + 1 &&
    starts.every((start, line) => start >= (starts[line - 1] ?? 0) && start <= entries)
  );
}

export function isMatrix(
  { starts, indices, values }: Omit<SparseMatrix, 'values'> & { values: ArrayLike<number> },
  lines: number,
  width: number,
): boolean {
  return (
    areStarts(starts, lines, indices.length) &&
    values.length === indices.length &&
    areBelow(indices, width)
  );
}

function typedArray<Typed>(kind: {
  new (buffer: ArrayBuffer): Typed;
  readonly BYTES_PER_ELEMENT: number;
}): Schema<Typed> {
  return is.pipe(
    is.string(),
    is.maxLength(LARGEST_MESSAGE_BYTES),
    is.rawTransform(({ dataset, addIssue, NEVER }) => {
      const buffer = bufferOfText(dataset.value, (kind as unknown) === Int32Array, bytesLeft);
      const length = (buffer?.byteLength ?? NaN) / kind.BYTES_PER_ELEMENT;
      if (buffer && Number.isInteger(length) && length <= MOST_ENTRIES) {
        bytesLeft -= buffer.byteLength;
        return new kind(buffer);
      }
      addIssue();
      return NEVER;
    }),
  );
}

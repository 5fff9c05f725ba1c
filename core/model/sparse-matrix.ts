/**
 * A compressed matrix. The entries of line `i` (a row, unless said otherwise) are at
 * `starts[i] <= k < starts[i + 1]`. No index repeats within a line, and no value is zero.
 */
export interface SparseMatrix {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

export interface SparseVector {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** Turns rows into columns or the reverse. `width` is the number of lines in the result. */
export function transpose(matrix: SparseMatrix, width: number): SparseMatrix {
  const starts = new Int32Array(width + 1);
  const indices = new Int32Array(matrix.indices.length);
  const values = new Float64Array(matrix.indices.length);
  for (let entry = 0; entry < indices.length; entry++) starts[matrix.indices[entry] + 1]++;
  for (let line = 0; line < width; line++) starts[line + 1] += starts[line];

  const nextFree = starts.slice(0, width);
  for (let line = 0; line + 1 < matrix.starts.length; line++) {
    for (let entry = matrix.starts[line]; entry < matrix.starts[line + 1]; entry++) {
      const target = nextFree[matrix.indices[entry]]++;
      indices[target] = line;
      values[target] = matrix.values[entry];
    }
  }
  return { starts, indices, values };
}

/** One line of a matrix, times `factor`. */
export function lineOf(
  { starts, indices, values }: SparseMatrix,
  line: number,
  factor = 1,
): SparseVector {
  const own = values.subarray(starts[line], starts[line + 1]);
  return {
    indices: indices.subarray(starts[line], starts[line + 1]),
    values: factor === 1 ? own : own.map((value) => factor * value),
  };
}

export function lineTimes(matrix: SparseMatrix, line: number, point: Float64Array): number {
  let sum = 0;
  for (let entry = matrix.starts[line]; entry < matrix.starts[line + 1]; entry++) {
    sum += matrix.values[entry] * point[matrix.indices[entry]];
  }
  return sum;
}

export function vectorTimes(vector: SparseVector, point: Float64Array): number {
  let sum = 0;
  for (let entry = 0; entry < vector.indices.length; entry++) {
    sum += vector.values[entry] * point[vector.indices[entry]];
  }
  return sum;
}

/** The scalar product over the length of `left`. */
export function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index] * right[index];
  return sum;
}

/** The least and greatest absolute value, zeros left out. */
export function rangeOfSizes(values: Float64Array): { smallest: number; largest: number } {
  let smallest = Infinity;
  let largest = 0;
  for (let index = 0; index < values.length; index++) {
    const size = Math.abs(values[index]);
    if (size > largest) largest = size;
    if (size < smallest && size > 0) smallest = size;
  }
  return { smallest, largest };
}

export function pick(values: Float64Array, indices: Int32Array): Float64Array {
  const picked = new Float64Array(indices.length);
  for (let index = 0; index < indices.length; index++) picked[index] = values[indices[index]];
  return picked;
}

export function isSameMatrix(left: SparseMatrix, right: SparseMatrix): boolean {
  return (
    isSameArray(left.values, right.values) &&
    isSameArray(left.indices, right.indices) &&
    isSameArray(left.starts, right.starts)
  );
}

export function isSameArray(left: ArrayLike<unknown>, right: ArrayLike<unknown>): boolean {
  if (left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false;
  return true;
}

/** The lines of `first`, and then those of `second`. */
export function stackLines(first: SparseMatrix, second: SparseMatrix): SparseMatrix {
  const lines = first.starts.length - 1;
  const size = first.values.length;
  const starts = new Int32Array(lines + second.starts.length);
  const indices = new Int32Array(size + second.values.length);
  starts.set(first.starts);
  for (let line = 0; line < second.starts.length; line++)
    starts[lines + line] = size + second.starts[line];
  indices.set(first.indices);
  indices.set(second.indices, size);
  return { starts, indices, values: joined(first.values, second.values) };
}

export function pickLines(matrix: SparseMatrix, lines: Int32Array): SparseMatrix {
  const starts = new Int32Array(lines.length + 1);
  lines.forEach(
    (line, at) => (starts[at + 1] = starts[at] + matrix.starts[line + 1] - matrix.starts[line]),
  );
  const indices = new Int32Array(starts[lines.length]);
  const values = new Float64Array(indices.length);
  lines.forEach((line, at) => {
    const picked = lineOf(matrix, line);
    indices.set(picked.indices, starts[at]);
    values.set(picked.values, starts[at]);
  });
  return { starts, indices, values };
}

/** Makes a matrix of lines in which some values may be 0. */
export function withoutZeros({ starts, indices, values }: SparseMatrix): SparseMatrix {
  if (!values.includes(0)) return { starts, indices, values };
  let [entry, kept] = [0, 0];
  return {
    starts: starts.map((start) => {
      for (; entry < start; entry++) if (values[entry] !== 0) kept++;
      return kept;
    }),
    indices: indices.filter((_, at) => values[at] !== 0),
    values: values.filter((value) => value !== 0),
  };
}

export function joined(first: Float64Array, second: Float64Array): Float64Array {
  const all = new Float64Array(first.length + second.length);
  all.set(first);
  all.set(second, first.length);
  return all;
}

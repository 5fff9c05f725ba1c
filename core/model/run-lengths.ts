/** A value and how often it comes, in turn (run-length encoding). */
export function asRunLengths(values: Iterable<number>): number[] {
  const runs: number[] = [];
  for (const value of values) {
    if (runs[runs.length - 2] === value) runs[runs.length - 1]++;
    else runs.push(value, 1);
  }
  return runs;
}

/** The way back, to exactly `length` values. */
export function fromRunLengths(runs: readonly number[], length: number): Int32Array {
  const values = new Int32Array(length);
  for (let at = 0, start = 0; at + 1 < runs.length; start += runs[at + 1], at += 2)
    values.fill(runs[at], start, start + runs[at + 1]);
  return values;
}

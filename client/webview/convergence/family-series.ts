import { type Family, FamilyFinder } from '../../../core/model/families';
import { MASTER } from '../../../core/model/parts';

const SLICE_MILLISECONDS = 25;

/** The members of a family that differ in one index alone. */
export interface Series {
  readonly label: string;
  /** For each label of that index, the member, or -1. */
  readonly members: Int32Array;
}

/** A series with its numbers, ready to plot. */
export interface Curve {
  readonly label: string;
  readonly along: readonly string[];
  /** NaN where there is no member. */
  readonly values: Float64Array;
  readonly parts: Int32Array | undefined;
}

/** It lets the page draw now and then: a million names take over a second. */
export async function findFamiliesInSlices(names: readonly string[]): Promise<Family[]> {
  const finder = new FamilyFinder();
  let pauseAt = performance.now() + SLICE_MILLISECONDS;
  for (let member = 0; member < names.length; member++) {
    finder.add(member, names[member]);
    if (member % 1024 !== 0 || performance.now() < pauseAt) continue;
    await new Promise((resolve) => setTimeout(resolve));
    pauseAt = performance.now() + SLICE_MILLISECONDS;
  }
  return finder.finish();
}

/** The first `most` whose labels hold `search`, and the count of all those. */
export function seriesOf(
  { label, members, indices }: Family,
  along: number,
  search: string,
  most: number,
): { series: Series[]; count: number } {
  const others = indices.filter((_, index) => index !== along);
  const isExact = others.reduce((size, { labels }) => size * labels.length, 1) < 2 ** 53;
  const byKey = new Map<number | string, Series | undefined>();
  const series: Series[] = [];
  let count = 0;
  members.forEach((member, at) => {
    const key = isExact
      ? others.reduce((sum, { labels, codes }) => sum * labels.length + codes[at], 0)
      : others.map(({ codes }) => codes[at]).join();
    if (!byKey.has(key)) {
      const own = filledIn(
        label,
        indices.map(({ labels, codes }, index) => (index === along ? '*' : labels[codes[at]])),
      );
      const isKept = own.toLowerCase().includes(search.toLowerCase()) && ++count <= most;
      if (isKept)
        series.push({ label: own, members: new Int32Array(indices[along].labels.length).fill(-1) });
      byKey.set(key, isKept ? series.at(-1) : undefined);
    }
    const own = byKey.get(key);
    if (own) own.members[indices[along].codes[at]] = member;
  });
  return { series, count };
}

/** The curves on one axis. Labels that are all numbers stand at their values, and others in turn. */
export function aligned(curves: readonly Curve[]): {
  xs: number[];
  labels: string[] | undefined;
  columns: (number | null)[][];
  boundaries: number[];
} {
  const labels = [...new Set(curves.flatMap(({ along }) => along))];
  const numbers = labels.map(parseFloat);
  const isNumeric = numbers.every(Number.isFinite) && new Set(numbers).size === labels.length;
  if (isNumeric) labels.sort((left, right) => parseFloat(left) - parseFloat(right));
  const positions = new Map(labels.map((label, position) => [label, position]));
  const xs = labels.map((label, position) => (isNumeric ? parseFloat(label) : position));
  const xOf = (label: string): number => xs[positions.get(label) as number];
  const columns = curves.map(({ along, values }) => {
    const column = new Array<number | null>(labels.length).fill(null);
    along.forEach(
      (label, at) =>
        Number.isNaN(values[at]) || (column[positions.get(label) as number] = values[at]),
    );
    return column;
  });
  const boundaries =
    curves.map((curve) => boundariesOf(curve, xOf)).find(({ length }) => length > 0) ?? [];
  return { xs, labels: isNumeric ? undefined : labels, columns, boundaries };
}

/** For each column, where its area ends above 0 and below it. What is positive piles up, and what is negative down. */
export function stacked(
  columns: readonly (readonly (number | null)[])[],
): Record<'up' | 'down', number[][]> {
  const pile = (part: (value: number, zero: number) => number): number[][] => {
    let sums: number[] = [];
    return columns.map(
      (column) => (sums = column.map((value, at) => (sums[at] ?? 0) + part(value ?? 0, 0))),
    );
  };
  return { up: pile(Math.max), down: pile(Math.min) };
}

/** Halfway between two neighbours in different blocks. A variable of the master lies between blocks. */
function boundariesOf({ along, parts }: Curve, xOf: (label: string) => number): number[] {
  const boundaries: number[] = [];
  let last = -1;
  parts?.forEach((part, at) => {
    if (part === MASTER) return;
    if (last >= 0 && parts[last] !== part) boundaries.push((xOf(along[last]) + xOf(along[at])) / 2);
    last = at;
  });
  return boundaries;
}

function filledIn(label: string, indices: readonly string[]): string {
  let index = 0;
  return label.replace(/\*/g, () => indices[index++] ?? '*');
}

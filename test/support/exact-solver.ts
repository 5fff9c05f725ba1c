import type { ModelDraft } from './model-draft';
import type { Reference } from './reference';

/** An affine function of the nonbasic variables, times the common denominator: its constant, then its rates. */
type Line = bigint[];

interface Dictionary {
  /** The objective; then each variable; then the slack of each inequality. All but the first must be at least 0. */
  readonly lines: Line[];
  denominator: bigint;
}

/**
 * The optimum of a small model in exact arithmetic, with its numbers taken as the decimals that
 * they are written as. It is branch and bound on the dual simplex method, with fraction-free pivots
 * (Edmonds 1967) and Bland's rule, and shares nothing with HiGHS or the engine. No variable may be
 * negative, and one that improves the objective must have an upper bound. A number that `isDouble` is taken as the
 * binary fraction that it is.
 */
export function solveExactly(draft: ModelDraft, isDouble = (_: number) => false): Reference {
  const { columns } = draft;
  const sign = draft.sense === 'maximize' ? -1 : 1;
  const lineOf = (constant: number, terms: [number, number][], factor = 1) => {
    const numbers = [constant, ...columns.map(() => 0)];
    for (const [column, value] of terms) numbers[column + 1] += value;
    return asIntegers(
      numbers.map((value) => (isDouble(value) ? digitsOfDouble : digitsOfDecimal)(factor * value)),
    );
  };
  const objective = lineOf(
    0,
    columns.map(({ cost }, column) => [column, cost]),
    sign,
  );
  const root: Dictionary = {
    lines: [objective.line, ...columns.map((_, column) => lineOf(0, [[column, 1]]).line)],
    denominator: 1n,
  };
  const require = (lower: number, terms: [number, number][], upper: number) => {
    if (lower > -Infinity) root.lines.push(lineOf(-lower, terms).line);
    if (upper < Infinity) root.lines.push(lineOf(-upper, terms, -1).line);
  };
  for (const { lower, terms, upper } of draft.rows) require(lower, terms, upper);
  const upperLines = columns.map(({ name, cost, lower, upper }, column) => {
    if (lower < 0 || (sign * cost < 0 && upper === Infinity))
      throw new Error(`The exact solver cannot take "${name}".`);
    require(lower || -Infinity, [[column, 1]], upper);
    return root.lines.length - 1;
  });
  // At its upper bound, a variable leaves the start dual feasible. A line that came after a pivot would lack its denominator.
  upperLines.forEach((line, column) => {
    if (sign * columns[column].cost < 0) pivot(root, line, column + 1);
  });

  let best: { value: bigint; denominator: bigint } | undefined;
  const isNoBetter = ({ lines, denominator }: Dictionary) =>
    best !== undefined && lines[0][0] * best.denominator >= best.value * denominator;
  for (const open = [root]; open.length > 0;) {
    const node = open.pop()!;
    if (!optimize(node, isNoBetter)) continue;
    const { lines, denominator } = node;
    const column = columns.findIndex(
      ({ isInteger }, at) => isInteger && lines[at + 1][0] % denominator !== 0n,
    );
    if (column < 0) {
      best = { value: lines[0][0], denominator };
      continue;
    }
    const [value, ...rates] = lines[column + 1];
    const excess = value % denominator;
    open.push(
      { lines: [...lines, [-excess, ...rates.map((rate) => -rate)]], denominator },
      { lines: [...lines, [excess - denominator, ...rates]], denominator },
    );
  }
  if (best === undefined) return { status: 'infeasible' };
  const digits = (best.value * 10n ** 40n) / best.denominator;
  const value = Number(`${digits}e${objective.exponent - 40}`);
  return { status: 'optimal', objective: sign * value + draft.objectiveConstant };
}

/** Returns false if the node has no solution, or none that is wanted. */
function optimize(node: Dictionary, isNoBetter: (node: Dictionary) => boolean) {
  // For each column of the dictionary, Bland's rule needs the line of its nonbasic variable.
  const rankOf = (column: number) =>
    node.lines.findIndex(
      (line, at) =>
        at > 0 && line.every((value, other) => value > 0n === (other === column) && value >= 0n),
    );
  while (!isNoBetter(node)) {
    const row = node.lines.findIndex((line, at) => at > 0 && line[0] < 0n);
    if (row < 0) return true;
    const [costs, line] = [node.lines[0], node.lines[row]];
    let entering = 0;
    for (let column = 1; column < line.length; column++) {
      if (line[column] <= 0n) continue;
      const lead =
        entering === 0 ? 1n : costs[entering] * line[column] - costs[column] * line[entering];
      if (lead > 0n || (lead === 0n && rankOf(column) < rankOf(entering))) entering = column;
    }
    if (entering === 0) return false;
    pivot(node, row, entering);
  }
  return false;
}

/** Makes the row's variable nonbasic, in place of the column's. Every division is exact. */
function pivot(node: Dictionary, row: number, column: number) {
  const { lines, denominator } = node;
  const pivotLine = lines[row];
  const size = pivotLine[column];
  const sign = size < 0n ? -1n : 1n;
  const divisor = sign * denominator;
  lines.forEach((line, at) => {
    const rate = line[column];
    if (rate === 0n && size === denominator) return;
    lines[at] = line.map((value, other) => {
      if (other === column) return sign * rate;
      if (rate === 0n) return value === 0n ? value : (value * size) / divisor;
      return (value * size - rate * pivotLine[other]) / divisor;
    });
  });
  node.denominator = sign * size;
}

function digitsOfDecimal(value: number) {
  const [mantissa, power] = value.toExponential().split('e');
  const [head, tail = ''] = mantissa.split('.');
  return { digits: BigInt(head + tail), exponent: Number(power) - tail.length };
}

/** m / 2ᵏ = m 5ᵏ / 10ᵏ */
function digitsOfDouble(value: number) {
  let halvings = 0;
  for (; !Number.isInteger(value); halvings++) value *= 2;
  return { digits: BigInt(value) * 5n ** BigInt(halvings), exponent: -halvings };
}

/** Decimals as integers times one power of ten. */
function asIntegers(decimals: { digits: bigint; exponent: number }[]) {
  const exponent = Math.min(0, ...decimals.map((decimal) => decimal.exponent));
  const line = decimals.map(
    (decimal) => decimal.digits * 10n ** BigInt(decimal.exponent - exponent),
  );
  return { line, exponent };
}

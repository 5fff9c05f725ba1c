import type { Part } from '../../decomposition/decompose';
import { UpperSum } from '../../model/directed-rounding';
import { Float64List, Int32List, MatrixBuilder } from '../../model/growing-arrays';
import { type LinearProgram, type Model, withMoreRows } from '../../model/model';
import { pick, type SparseMatrix } from '../../model/sparse-matrix';
import { indicesWhere, padded } from '../../model/submodel';
import { TOLERANCES } from '../../model/tolerances';
import { costScaleFor, nearestPowerOfTwo } from '../../prepare/cost-scale';
import { findVariableBounds } from '../../prepare/variable-bounds';

/**
 * A block, as plain arrays that can go to another thread:
 *   min d y   with   rowLower <= D y + A x <= rowUpper,   and bounds on y that may move with x.
 */
export interface BlockData {
  /** d, D and the fixed bounds. The costs have been multiplied by `costScale`. */
  readonly program: LinearProgram;
  readonly costScale: number;
  /** The columns that must be whole. The program is the block's relaxation. */
  readonly integers: Int32Array;
  /** The master's variables that appear in the block. A and B are indexed by positions in this list. */
  readonly linked: Int32Array;
  /** A */
  readonly linking: SparseMatrix;
  readonly boundRows: BoundRows;
  /**
   * The master's variables that the block may miss at a price. The program ends with two columns for
   * each, for how far the block takes it to be above and below its value. They are 0 unless a request prices them.
   */
  readonly elastic: Int32Array;
  /** For each row, its number in the model. */
  readonly modelRows: Int32Array;
}

/**
 * Rows with one block variable, divided by its coefficient: lower <= y[column] + B x <= upper.
 * They become bounds on y, which the simplex method handles at almost no cost. The quotients are rounded to
 * nearest, so that 0.3 y <= 1.5 gives y = 5. A cut or bound that rests on them gives up their last digit.
 */
export interface BoundRows {
  readonly modelRows: Int32Array;
  readonly columns: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** B */
  readonly linking: SparseMatrix;
  /** The largest of the divisors: a miss of a bound is at most that many times larger in its row. */
  readonly largestDivisor: number;
}

const NO_INTEGERS = new Int32Array(0);
/** Those whose divisors are all powers of two. Only this thread needs to know, so it is no part of the data that workers get. */
const exactlyDivided = new WeakSet<BoundRows>();

/** Blocks with no integers get the variable bounds that the model leaves out. */
export function extractBlocks(
  problem: Model,
  masterColumns: Int32Array,
  blocks: readonly Part[],
  isElastic: Uint8Array = new Uint8Array(masterColumns.length),
): BlockData[] {
  const isInMaster = new Uint8Array(problem.cost.length);
  for (const column of masterColumns) isInMaster[column] = 1;
  const mayAdd =
    problem.isInteger.includes(1) &&
    problem.isInteger.every((flag, column) => flag <= isInMaster[column]);
  const added = mayAdd ? findVariableBounds(problem, isInMaster) : undefined;
  if (added === undefined) return extractAsWritten(problem, masterColumns, blocks, isElastic);

  const firstAdded = problem.rowLower.length;
  const addedRows = new Map(Array.from(added.columns, (column, at) => [column, firstAdded + at]));
  const parts = blocks.map(({ columns, rows }) => ({
    columns,
    rows: Int32Array.from([...rows, ...[...columns].flatMap((own) => addedRows.get(own) ?? [])]),
  }));
  const data = extractAsWritten(withMoreRows(problem, added), masterColumns, parts, isElastic);
  for (const { boundRows } of data)
    boundRows.modelRows.forEach((row, line, rows) => {
      if (row >= firstAdded) rows[line] = added.sources[row - firstAdded];
    });
  return data;
}

function extractAsWritten(
  problem: Model,
  masterColumns: Int32Array,
  blocks: readonly Part[],
  isElastic: Uint8Array,
): BlockData[] {
  // For a block's column its position in the block; for a master column, -1 - its position.
  const positions = new Int32Array(problem.cost.length);
  masterColumns.forEach((column, position) => (positions[column] = -1 - position));
  const linkedPositions = new Int32Array(masterColumns.length).fill(-1);
  return blocks.map((block) => {
    block.columns.forEach((column, position) => (positions[column] = position));
    const data = extractBlock(problem, block, positions, linkedPositions, isElastic);
    for (const master of data.linked) linkedPositions[master] = -1;
    return data;
  });
}

/** The least that the block can cost, judged from the bounds of its variables alone. */
export function cheapestCost(
  block: BlockData,
  masterLower: Float64Array,
  masterUpper: Float64Array,
): number {
  const lower = block.program.columnLower.slice();
  const upper = block.program.columnUpper.slice();
  const { columns, linking } = block.boundRows;
  const margin = exactlyDivided.has(block.boundRows) ? 0 : TOLERANCES.rounding;
  const addUp = (sum: UpperSum, value: number, factor = 1): UpperSum => {
    const size = Math.abs(value * factor);
    return size < Infinity ? sum.add(value, factor).add(margin, size) : sum.add(value, factor);
  };
  for (let row = 0; row < columns.length; row++) {
    const negatedLower = addUp(new UpperSum(), -block.boundRows.lower[row]);
    const rowUpper = addUp(new UpperSum(), block.boundRows.upper[row]);
    for (let entry = linking.starts[row]; entry < linking.starts[row + 1]; entry++) {
      const master = block.linked[linking.indices[entry]];
      const value = linking.values[entry];
      // A scenario may have 0 where others have an entry.
      if (value === 0) continue;
      addUp(negatedLower, value, (value > 0 ? masterUpper : masterLower)[master]);
      addUp(rowUpper, -value, (value > 0 ? masterLower : masterUpper)[master]);
    }
    lower[columns[row]] = Math.max(lower[columns[row]], -negatedLower.value);
    upper[columns[row]] = Math.min(upper[columns[row]], rowUpper.value);
  }
  return cheapestWithin(block, lower, upper);
}

/** The same for given bounds, or else for the variables' own. */
export function cheapestWithin(
  block: BlockData,
  lower = block.program.columnLower,
  upper = block.program.columnUpper,
): number {
  const { cost } = block.program;
  const gain = new UpperSum();
  for (let column = 0; column < cost.length; column++) {
    const bound = cost[column] > 0 ? lower[column] : upper[column];
    if (cost[column] !== 0 && bound !== 0) gain.add(-cost[column], bound);
  }
  return 0 - gain.value / block.costScale;
}

function extractBlock(
  problem: Model,
  block: Part,
  positions: Int32Array,
  linkedPositions: Int32Array,
  isElastic: Uint8Array,
): BlockData {
  const { starts, indices, values } = problem.matrix;
  const linked = new Int32List();
  const rows = block.rows.length;
  let entries = 0;
  for (let at = 0; at < rows; at++) entries += starts[block.rows[at] + 1] - starts[block.rows[at]];
  const own = new MatrixBuilder(rows, entries);
  const [general, single] = [0, 1].map(() => ({
    linking: new MatrixBuilder(rows, rows),
    lower: new Float64List(rows),
    upper: new Float64List(rows),
    rows: new Int32List(rows),
  }));
  const singleColumns = new Int32List(rows);
  const elastic = new Map<number, number>();
  let [largestDivisor, isRounded] = [1, false];

  for (const row of block.rows) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const position = positions[indices[entry]];
      if (position >= 0) own.add(position, values[entry]);
      if (position >= 0 || !isElastic[-1 - position]) continue;
      const slack = elastic.get(-1 - position) ?? block.columns.length + 2 * elastic.size;
      elastic.set(-1 - position, slack);
      own.add(slack, values[entry]);
      own.add(slack + 1, -values[entry]);
    }
    // Dividing by an entry that is only noise would give a bound beyond any solver's range.
    const isSingle =
      own.indices.length === own.lineStart + 1 &&
      Math.abs(own.values.items[own.lineStart]) > TOLERANCES.smallestCoefficient;
    const divisor = isSingle ? own.values.items[own.lineStart] : 1;
    if (isSingle) {
      singleColumns.push(own.indices.items[own.lineStart]);
      largestDivisor = Math.max(largestDivisor, Math.abs(divisor));
      isRounded ||= nearestPowerOfTwo(Math.abs(divisor)) !== Math.abs(divisor);
      own.discardLine();
    } else {
      own.endLine();
    }

    const target = isSingle ? single : general;
    target.rows.push(row);
    target.lower.push((divisor > 0 ? problem.rowLower[row] : problem.rowUpper[row]) / divisor);
    target.upper.push((divisor > 0 ? problem.rowUpper[row] : problem.rowLower[row]) / divisor);
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const master = -1 - positions[indices[entry]];
      if (master < 0) continue;
      if (linkedPositions[master] < 0) {
        linkedPositions[master] = linked.length;
        linked.push(master);
      }
      target.linking.add(linkedPositions[master], values[entry] / divisor);
    }
    target.linking.endLine();
  }

  const ofColumns = (numbers: Float64Array): Float64Array =>
    padded(pick(numbers, block.columns), 2 * elastic.size, 0);
  const cost = ofColumns(problem.cost);
  const costScale = costScaleFor(cost);
  const hasIntegers = block.columns.some((column) => problem.isInteger[column]);
  const data: BlockData = {
    program: {
      cost: costScale === 1 ? cost : cost.map((value) => value * costScale),
      columnLower: ofColumns(problem.columnLower),
      columnUpper: ofColumns(problem.columnUpper),
      rowLower: general.lower.toArray(),
      rowUpper: general.upper.toArray(),
      matrix: own.toMatrix(),
    },
    costScale,
    integers: hasIntegers
      ? indicesWhere(block.columns.length, (at) => problem.isInteger[block.columns[at]] === 1)
      : NO_INTEGERS,
    linked: linked.toArray(),
    elastic: Int32Array.from(elastic.keys()),
    linking: general.linking.toMatrix(),
    modelRows: general.rows.toArray(),
    boundRows: {
      modelRows: single.rows.toArray(),
      columns: singleColumns.toArray(),
      lower: single.lower.toArray(),
      upper: single.upper.toArray(),
      linking: single.linking.toMatrix(),
      largestDivisor,
    },
  };
  if (!isRounded) exactlyDivided.add(data.boundRows);
  return data;
}

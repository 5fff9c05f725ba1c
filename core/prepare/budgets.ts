import { decompose, type SplitModel } from '../decomposition/decompose';
import { AccurateSum } from '../model/accurate-sum';
import { MatrixBuilder } from '../model/growing-arrays';
import type { Model } from '../model/model';
import { MASTER, numberOfBlock } from '../model/parts';
import { joined, lineTimes } from '../model/sparse-matrix';
import { padded } from '../model/submodel';
import { TOLERANCES } from '../model/tolerances';
import { nameOfBudget } from '../model/budget-names';

/** One block's terms of a shared row. */
interface Share {
  readonly row: number;
  readonly block: number;
  readonly entries: number[];
}

/**
 * Budgets (Jacobson, Pecci, Sepulveda, Xu and Jenkins 2024). A row that spans the blocks,
 *
 *   lower <= m x + Σₖ aₖ yₖ <= upper,   becomes   lower <= m x + Σₖ qₖ <= upper
 *
 * in the master, and aₖ yₖ = qₖ in block k. If the row has one side, that equation is an inequality
 * the same way. The budgets q and their rows come after the model's own, so the way back is to drop them.
 */
export function withBudgets(split: SplitModel, blockNumbers?: readonly number[]): SplitModel {
  const { model, decomposition } = split;
  if (decomposition.sharedRows.length === 0) return split;
  const shares = Array.from(decomposition.sharedRows, (row) => sharesOf(split, row)).flat();
  const each = (read: (share: Share) => number): Float64Array => Float64Array.from(shares, read);
  const sideOfShare = (sides: Float64Array): Float64Array =>
    each(({ row }) => (Number.isFinite(sides[row]) ? 0 : sides[row]));
  const isInteger = new Uint8Array(model.cost.length + shares.length);
  isInteger.set(model.isInteger);
  const extended: Model = {
    ...model,
    columnNames: [
      ...model.columnNames,
      ...shares.map(({ row, block }) =>
        nameOfBudget(model.rowNames[row], numberOfBlock(block, blockNumbers)),
      ),
    ],
    rowNames: [...model.rowNames, ...shares.map(({ row }) => model.rowNames[row])],
    isInteger,
    cost: padded(model.cost, shares.length, 0),
    columnLower: joined(
      model.columnLower,
      each((share) => reachOf(model, share, -1)),
    ),
    columnUpper: joined(
      model.columnUpper,
      each((share) => reachOf(model, share, 1)),
    ),
    rowLower: joined(model.rowLower, sideOfShare(model.rowLower)),
    rowUpper: joined(model.rowUpper, sideOfShare(model.rowUpper)),
    matrix: matrixWithBudgets(split, shares),
  };
  const assignment = new Int32Array(isInteger.length).fill(MASTER);
  assignment.set(decomposition.partOfColumn);
  return { model: extended, decomposition: decompose(extended, assignment) };
}

/** The way there: values of the model's own columns, followed by the budgets that they use. */
export function withBudgetValues(extended: Model, values: Float64Array): Float64Array {
  const count = extended.cost.length - values.length;
  const all = padded(values, count, 0);
  for (let budget = 0; budget < count; budget++)
    all[values.length + budget] = lineTimes(
      extended.matrix,
      extended.rowLower.length - count + budget,
      all,
    );
  return all;
}

function sharesOf({ model: { matrix }, decomposition }: SplitModel, row: number): Share[] {
  const shares = new Map<number, Share>();
  for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
    const block = decomposition.partOfColumn[matrix.indices[entry]];
    if (block === MASTER) continue;
    if (!shares.has(block)) shares.set(block, { row, block, entries: [] });
    shares.get(block)?.entries.push(entry);
  }
  return [...shares.values()].sort((left, right) => left.block - right.block);
}

/** The least (`way` = -1) or the most (1) that a share can be within its columns' bounds, rounded outwards. */
function reachOf(
  { matrix, columnLower, columnUpper }: Model,
  { entries }: Share,
  way: number,
): number {
  const sum = new AccurateSum();
  for (const entry of entries) {
    const value = matrix.values[entry];
    const bound = (way * value > 0 ? columnUpper : columnLower)[matrix.indices[entry]];
    if (!Number.isFinite(bound)) return way * Infinity;
    sum.add(value, bound);
  }
  const reach = sum.value + way * TOLERANCES.rounding * sum.magnitude + 0;
  return Math.abs(reach) < TOLERANCES.infiniteBound ? reach : way * Infinity;
}

function matrixWithBudgets(
  { model, decomposition }: SplitModel,
  shares: readonly Share[],
): Model['matrix'] {
  const { starts, indices, values } = model.matrix;
  const firstBudget = model.cost.length;
  const matrix = new MatrixBuilder();
  let next = 0;
  for (let row = 0; row < model.rowLower.length; row++) {
    const isShared = next < shares.length && shares[next].row === row;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      if (!isShared || decomposition.partOfColumn[indices[entry]] === MASTER)
        matrix.add(indices[entry], values[entry]);
    for (; next < shares.length && shares[next].row === row; next++)
      matrix.add(firstBudget + next, 1);
    matrix.endLine();
  }
  shares.forEach(({ entries }, budget) => {
    for (const entry of entries) matrix.add(indices[entry], values[entry]);
    matrix.add(firstBudget + budget, -1);
    matrix.endLine();
  });
  return matrix.toMatrix();
}

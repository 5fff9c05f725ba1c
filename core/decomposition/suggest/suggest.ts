import { patternsFor } from '../../formats/partition/patterns';
import type { Model } from '../../model/model';
import { MASTER } from '../../model/parts';
import { lineOf, type SparseMatrix, transpose } from '../../model/sparse-matrix';
import { indicesWhere } from '../../model/submodel';
import { type Assignment, decompose, isSplit, UNDECLARED } from '../decompose';
import { cutChain } from './cut-chain';
import { Pieces } from './pieces';

export interface Suggestion {
  /** The integers included. */
  readonly masterColumns: number;
  readonly blocks: number;
  /** The largest block's share of the variables outside the master. */
  readonly largestShare: number;
  /** They match exactly the master. */
  readonly patterns: readonly string[];
}

type Candidate = Omit<Suggestion, 'patterns'> & { readonly assignment: Assignment };

const MOST_SUGGESTIONS = 5;
/** A candidate that is worth less than this share of the best is not worth a look. */
const LEAST_SHARE_OF_BEST = 0.1;
const LARGEST_MASTER_SHARE = 1 / 3;
/** Up to this share in one block a split is balanced, and up to the next it is still worth naming. */
const BALANCED_SHARE = 0.6;
const USEFUL_SHARE = 0.9;
/** A longer list of linking variables is tried only if it shrinks the largest block to this share of what it was. */
const WORTHWHILE_SHRINKING = 0.75;
const MOST_TRIES_OF_AN_ORDER = 8;
const CHAIN_PIECES = [2, 4, 12];

/**
 * Masters that break the model into balanced blocks, the best first. A candidate is ranked by the
 * share of the model that it splits off the largest block, for each variable in its master.
 */
export function suggestDecompositions(model: Model): Suggestion[] {
  const byColumn = transpose(model.matrix, model.cost.length);
  const degreeOf = (column: number): number =>
    byColumn.starts[column + 1] - byColumn.starts[column];
  const continuous = indicesWhere(model.cost.length, (column) => !model.isInteger[column]);
  const byDegree = continuous.toSorted((left, right) => degreeOf(right) - degreeOf(left));
  const candidates: Candidate[] = [];
  const consider = (linking: Int32Array): void => {
    const candidate = evaluate(model, withoutNeedless(model, byColumn, continuous, linking));
    if (candidate) candidates.push(candidate);
  };

  // What links blocks is usually in many rows, or is one of a few variables of its kind.
  for (const order of [byDegree, bySizeOfFamily(model, byDegree)])
    for (const count of countsThatSplit(model, byColumn, order)) consider(order.subarray(0, count));

  // What links periods is in few rows, and shows only when those in many are out of the way.
  for (const count of countsBeforeGaps(byDegree, degreeOf)) {
    const dense = byDegree.subarray(0, count);
    const pieces = Pieces.of(model, byColumn, byDegree.subarray(count));
    if (pieces.largest <= BALANCED_SHARE * (byDegree.length - count)) continue;
    for (const cut of cutChain(model.matrix, byColumn, pieces, CHAIN_PIECES))
      consider(Int32Array.from([...dense, ...cut]));
  }

  return rank(candidates).map(({ assignment, ...figures }) => ({
    ...figures,
    patterns: patternsFor(
      model.columnNames,
      (column) => assignment[column] === MASTER,
      (column) => assignment[column] !== MASTER,
    ),
  }));
}

/** A family is the variables whose names differ only in their indices. */
function bySizeOfFamily({ columnNames }: Model, columns: Int32Array): Int32Array {
  const families = new Map<string, number[]>();
  for (const column of columns) {
    const family = /^[^\d([{]*/.exec(columnNames[column])?.[0] ?? '';
    const members = families.get(family);
    if (members) members.push(column);
    else families.set(family, [column]);
  }
  return Int32Array.from(
    [...families.values()].sort((left, right) => left.length - right.length).flat(),
  );
}

/** How many of the first columns to take out, for the largest block to shrink markedly. Putting them back in reverse measures every count at once. */
function countsThatSplit(model: Model, byColumn: SparseMatrix, order: Int32Array): number[] {
  const pieces = new Pieces(model, byColumn);
  const shares = new Float64Array(order.length);
  for (let count = order.length - 1; count >= 0; count--) {
    pieces.add(order[count]);
    shares[count] = pieces.largest / (order.length - count);
  }
  const counts: number[] = [];
  let wanted = USEFUL_SHARE;
  for (
    let count = 0;
    count <= LARGEST_MASTER_SHARE * order.length && counts.length < MOST_TRIES_OF_AN_ORDER;
    count++
  ) {
    if (!(shares[count] <= wanted)) continue;
    counts.push(count);
    wanted = WORTHWHILE_SHRINKING * shares[count];
    if (shares[count] > BALANCED_SHARE) wanted = Math.max(wanted, BALANCED_SHARE);
  }
  return counts;
}

/** None, and the last places where the number of rows halves from one column to the next. */
function countsBeforeGaps(byDegree: Int32Array, degreeOf: (column: number) => number): number[] {
  const gaps = indicesWhere(
    Math.floor(LARGEST_MASTER_SHARE * byDegree.length),
    (count) => count > 0 && degreeOf(byDegree[count - 1]) >= 2 * degreeOf(byDegree[count]),
  );
  return [0, ...gaps.slice(-3)];
}

/** A linking variable goes back to the blocks if it is in only one, or joins none into a new largest. */
function withoutNeedless(
  model: Model,
  byColumn: SparseMatrix,
  continuous: Int32Array,
  linking: Int32Array,
): Assignment {
  const assignment = Int32Array.from(model.isInteger, (flag) => (flag ? MASTER : UNDECLARED));
  for (const column of linking) assignment[column] = MASTER;
  const pieces = Pieces.of(
    model,
    byColumn,
    continuous.filter((column) => assignment[column] !== MASTER),
  );
  // The second pass finds those whose neighbours came back in the first.
  for (const column of [...linking.toReversed(), ...linking.toReversed()]) {
    if (assignment[column] !== MASTER) continue;
    const sizes = pieces.sizesAround(lineOf(byColumn, column).indices);
    if (
      sizes.length !== 1 &&
      !(sizes.length > 1 && sizes.reduce((sum, size) => sum + size) < pieces.largest)
    )
      continue;
    pieces.add(column);
    assignment[column] = UNDECLARED;
  }
  return assignment;
}

function evaluate(model: Model, assignment: Assignment): Candidate | undefined {
  const decomposition = decompose(model, assignment);
  const { master, blocks } = decomposition;
  const largest = blocks.reduce((most, { columns }) => Math.max(most, columns.length), 0);
  const largestShare = largest / (model.cost.length - master.columns.length);
  const added = master.columns.filter((column) => !model.isInteger[column]).length;
  if (
    !isSplit(decomposition) ||
    largestShare > USEFUL_SHARE ||
    added > LARGEST_MASTER_SHARE * model.cost.length
  )
    return undefined;
  return { assignment, masterColumns: master.columns.length, blocks: blocks.length, largestShare };
}

/** A candidate is left out if a better one has no larger a master and no larger a block. */
function rank(candidates: readonly Candidate[]): Candidate[] {
  const isBalanced = ({ largestShare }: Candidate): number =>
    Number(largestShare <= BALANCED_SHARE);
  const worth = ({ largestShare, masterColumns }: Candidate): number =>
    (1 - largestShare) / masterColumns;
  const sorted = candidates.toSorted(
    (left, right) => isBalanced(right) - isBalanced(left) || worth(right) - worth(left),
  );
  return sorted
    .filter((own) => worth(own) >= LEAST_SHARE_OF_BEST * worth(sorted[0]))
    .filter(
      (own, index) =>
        !sorted
          .slice(0, index)
          .some(
            (better) =>
              better.masterColumns <= own.masterColumns && better.largestShare <= own.largestShare,
          ),
    )
    .slice(0, MOST_SUGGESTIONS);
}

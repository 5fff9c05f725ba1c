import { productUp, quotientUp, sumUp } from '../model/directed-rounding';
import { Int32List, MatrixBuilder } from '../model/growing-arrays';
import type { Model, Rows } from '../model/model';
import { findFlowBounds } from './flow-bounds';
import { findImpliedBounds } from './implied-bounds';

/** A capacity may pass through this many continuous variables on its way to a row. */
const MOST_PASSES = 4;
const MOST_INTEGERS = 4;
/** A bound is worth its row if it is at most this share of what the row allows. */
const LARGEST_USEFUL_SHARE = 0.9;

/** A row that is shut while some integers are 0. It allows its variables Σ rate × integer in all. */
interface Gate {
  readonly row: number;
  readonly rates: ReadonlyMap<number, number>;
  readonly smallest: number;
  readonly largest: number;
}

export interface VariableBounds extends Rows {
  /** For each row, the continuous column that it bounds, */
  readonly columns: Int32Array;
  /** and the model's row that it comes from. */
  readonly sources: Int32Array;
}

/**
 * Variable upper bounds, which make a weak formulation the strong one. From Σ a y <= Σ c z, with integers z >= 0
 * and 0 <= y <= U, follows for each y
 *
 *   y <= Σ min(c / a, U) z.
 *
 * At integer z they change no optimum. They are for the columns outside the master, which `isInMaster` flags.
 */
export function findVariableBounds(
  problem: Model,
  isInMaster: Uint8Array,
): VariableBounds | undefined {
  const isCandidate = findCandidates(problem, isInMaster);
  if (!isCandidate.includes(1)) return undefined;
  const { gates, coefficients } = findGates(problem);
  const gated = [...gates.keys()].filter((column) => isCandidate[column]);
  if (gated.length === 0) return undefined;
  const implied = findImpliedBounds(problem).columnUpper;
  const flows = findFlowBounds(problem, isInMaster);

  const matrix = new MatrixBuilder();
  const [columns, sources] = [new Int32List(), new Int32List()];
  for (const column of gated) {
    const { row, rates, largest } = gates.get(column) as Gate;
    const most = Math.min(implied[column], flows[column]);
    if (!(most * coefficients[column] <= LARGEST_USEFUL_SHARE * largest)) continue;
    matrix.add(column, 1);
    for (const [integer, rate] of rates)
      matrix.add(integer, -Math.min(quotientUp(rate, coefficients[column]), most));
    matrix.endLine();
    columns.push(column);
    sources.push(row);
  }
  if (columns.length === 0) return undefined;
  return {
    matrix: matrix.toMatrix(),
    rowLower: new Float64Array(columns.length).fill(-Infinity),
    rowUpper: new Float64Array(columns.length),
    columns: columns.toArray(),
    sources: sources.toArray(),
  };
}

/** A quick look, which spares most large models the rest: the columns that share a capacity, and have no such bound yet. */
function findCandidates(problem: Model, isInMaster: Uint8Array): Uint8Array {
  const { matrix, isInteger, rowLower, rowUpper } = problem;
  const { starts, indices, values } = matrix;
  const isCandidate = new Uint8Array(isInteger.length);
  const hasOwnBound = new Uint8Array(isInteger.length);
  const visit = (row: number, sign: number): void => {
    let [users, givers] = [0, 0];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      if (sign * values[entry] > 0) users++;
      else givers++;
    if (users < 2 || givers < 1 || givers > MOST_INTEGERS) return;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      if (sign * values[entry] > 0) isCandidate[indices[entry]] = 1;
  };
  for (let row = 0; row < rowLower.length; row++) {
    if (starts[row + 1] - starts[row] === 2) {
      const first = indices[starts[row]];
      const second = indices[starts[row] + 1];
      if (isInteger[first] !== isInteger[second])
        hasOwnBound[isInteger[first] ? second : first] = 1;
      continue;
    }
    if (rowUpper[row] <= 0) visit(row, 1);
    if (rowLower[row] >= 0) visit(row, -1);
  }
  for (let column = 0; column < isCandidate.length; column++)
    if (hasOwnBound[column] || isInteger[column] || isInMaster[column]) isCandidate[column] = 0;
  return isCandidate;
}

/** For each continuous column, the gate that it is behind, and its coefficient there. Of two that are made of integers alone, the finer one counts. */
function findGates(problem: Model): {
  gates: Map<number, Gate>;
  coefficients: Float64Array;
} {
  const { matrix, isInteger, columnLower, rowLower, rowUpper } = problem;
  const { starts, indices, values } = matrix;
  const gates = new Map<number, Gate>();
  const coefficients = new Float64Array(isInteger.length);

  /** The row is read as Σ sign × a y <= 0. */
  const passThrough = (row: number, sign: number): void => {
    let [isNew, isDirect] = [false, true];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      if (columnLower[column] < 0) return;
      if (isInteger[column]) continue;
      if (sign * values[entry] > 0) isNew ||= coefficients[column] === 0;
      else if (coefficients[column] === 0) return;
      else isDirect = false;
    }
    if (!isNew && !isDirect) return;
    const rates = new Map<number, number>();
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const [column, size] = [indices[entry], -sign * values[entry]];
      if (size < 0) continue;
      const own = isInteger[column] ? [[column, 1]] : (gates.get(column) as Gate).rates;
      const factor = isInteger[column] ? size : quotientUp(size, coefficients[column]);
      for (const [integer, rate] of own)
        rates.set(integer, sumUp(rates.get(integer) ?? 0, productUp(factor, rate)));
      if (rates.size > MOST_INTEGERS) return;
    }
    const gate = {
      row,
      rates,
      smallest: Math.min(...rates.values()),
      largest: Math.max(...rates.values()),
    };
    for (let entry = starts[row]; rates.size > 0 && entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      if (isInteger[column] || sign * values[entry] < 0) continue;
      const known = gates.get(column);
      const size = sign * values[entry];
      const isFiner = known && gate.smallest * coefficients[column] < known.smallest * size;
      if (known && !(isDirect && isFiner)) continue;
      gates.set(column, gate);
      coefficients[column] = size;
    }
  };

  for (let pass = 0, found = -1; pass < MOST_PASSES && found < gates.size; pass++) {
    found = gates.size;
    for (let row = 0; row < rowLower.length; row++) {
      if (rowUpper[row] <= 0) passThrough(row, 1);
      if (rowLower[row] >= 0) passThrough(row, -1);
    }
  }
  return { gates, coefficients };
}

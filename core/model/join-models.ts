import { type Constructs, countConstructs } from './constructs';
import { Float64List, Int32List, MatrixBuilder } from './growing-arrays';
import type { Model } from './model';

/** A model that has its own copies of some of the master's variables. */
export interface Subproblem {
  readonly model: Model;
  /** It multiplies the costs. */
  readonly weight: number;
  /** Its column → the master's. No two have the same. */
  readonly copies: ReadonlyMap<number, number>;
}

/**
 * min c·x + Σ weight (its cost at x), as one model. The master's variable stands in for each copy, whose bounds and type
 * go. The other names end in @ and the subproblem's number, from 1, which `partOfColumn` gives too.
 */
export function joinModels(
  master: Model,
  subproblems: readonly Subproblem[],
): { model: Model; partOfColumn: Int32Array } {
  const pieces = [{ model: master, weight: 1, copies: new Map<number, number>() }, ...subproblems];
  const [cost, columnLower, columnUpper, rowLower, rowUpper] = Array.from(
    { length: 5 },
    () => new Float64List(),
  );
  const [isInteger, parts, matrix] = [new Int32List(), new Int32List(), new MatrixBuilder()];
  const [columnNames, rowNames]: string[][] = [[], []];
  const constructs: Constructs[] = [];
  let objectiveConstant = 0;

  pieces.forEach(({ model, weight, copies }, part) => {
    const suffix = part === 0 ? '' : `@${part}`;
    const places = Int32Array.from(model.columnNames, (name, column) => {
      const original = copies.get(column);
      if (original !== undefined) {
        cost.items[original] += weight * model.cost[column];
        return original;
      }
      cost.push(weight * model.cost[column]);
      columnLower.push(model.columnLower[column]);
      columnUpper.push(model.columnUpper[column]);
      isInteger.push(model.isInteger[column]);
      parts.push(part);
      return columnNames.push(name + suffix) - 1;
    });
    if (model.constructs)
      constructs.push(moved(model.constructs, places, copies, rowNames.length, suffix));
    const { starts, indices, values } = model.matrix;
    model.rowNames.forEach((name, row) => {
      rowNames.push(name + suffix);
      rowLower.push(model.rowLower[row]);
      rowUpper.push(model.rowUpper[row]);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++)
        matrix.add(places[indices[entry]], values[entry]);
      matrix.endLine();
    });
    objectiveConstant += weight * model.objectiveConstant;
  });

  const all = {
    sets: constructs.flatMap(({ sets }) => sets),
    indicators: constructs.flatMap(({ indicators }) => indicators),
    semiContinuous: constructs.flatMap(({ semiContinuous }) => semiContinuous),
  };
  const model = {
    sense: master.sense,
    objectiveConstant,
    columnNames,
    rowNames,
    cost: cost.toArray(),
    columnLower: columnLower.toArray(),
    columnUpper: columnUpper.toArray(),
    isInteger: Uint8Array.from(isInteger.toArray()),
    rowLower: rowLower.toArray(),
    rowUpper: rowUpper.toArray(),
    matrix: matrix.toMatrix(),
    ...(countConstructs(all) > 0 && { constructs: all }),
  };
  return { model, partOfColumn: parts.toArray() };
}

function moved(
  { sets, indicators, semiContinuous }: Constructs,
  places: Int32Array,
  copies: Subproblem['copies'],
  firstRow: number,
  suffix: string,
): Constructs {
  const place = (column: number): number => places[column];
  return {
    sets: sets.map((set) => ({ ...set, name: set.name + suffix, columns: set.columns.map(place) })),
    indicators: indicators.map(({ binary, value, row }) => ({
      binary: place(binary),
      value,
      row: firstRow + row,
    })),
    semiContinuous: semiContinuous.filter((column) => !copies.has(column)).map(place),
  };
}

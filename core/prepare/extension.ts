import { MatrixBuilder } from '../model/growing-arrays';
import type { Model } from '../model/model';
import { joined, lineOf } from '../model/sparse-matrix';
import { padded } from '../model/submodel';

export type Term = readonly [column: number, coefficient: number];

/** A model that gains columns and rows, after its own. */
export class Extension {
  /** For each added column, those of the model that it serves. */
  readonly owners: (readonly number[])[] = [];
  private readonly columns: { readonly name: string; readonly isBinary: boolean }[] = [];
  private readonly rows: {
    readonly name: string;
    readonly lower: number;
    readonly terms: readonly Term[];
    readonly upper: number;
  }[] = [];
  private readonly moreTerms = new Map<number, Term[]>();

  constructor(private readonly base: Model) {}

  /** It is binary, or else at least 0, and costs nothing. */
  addColumn(name: string, owners: readonly number[], isBinary: boolean): number {
    this.owners.push(owners);
    return this.base.cost.length + this.columns.push({ name, isBinary }) - 1;
  }

  addRow(name: string, lower: number, terms: readonly Term[], upper: number): void {
    this.rows.push({ name, lower, terms, upper });
  }

  addTerm(row: number, term: Term): void {
    this.moreTerms.set(row, [...(this.moreTerms.get(row) ?? []), term]);
  }

  toModel(): Model {
    const { base, columns, rows } = this;
    const matrix = new MatrixBuilder();
    const endLine = (terms: readonly Term[]): void => {
      for (const [column, coefficient] of terms) matrix.add(column, coefficient);
      matrix.endLine();
    };
    base.rowLower.forEach((_, row) => {
      const { indices, values } = lineOf(base.matrix, row);
      indices.forEach((column, entry) => matrix.add(column, values[entry]));
      endLine(this.moreTerms.get(row) ?? []);
    });
    for (const { terms } of rows) endLine(terms);
    return {
      ...base,
      columnNames: [...base.columnNames, ...columns.map(({ name }) => name)],
      cost: padded(base.cost, columns.length, 0),
      columnLower: padded(base.columnLower, columns.length, 0),
      columnUpper: joined(
        base.columnUpper,
        Float64Array.from(columns, ({ isBinary }) => (isBinary ? 1 : Infinity)),
      ),
      isInteger: Uint8Array.from([
        ...base.isInteger,
        ...columns.map(({ isBinary }) => Number(isBinary)),
      ]),
      rowNames: [...base.rowNames, ...rows.map(({ name }) => name)],
      rowLower: joined(
        base.rowLower,
        Float64Array.from(rows, ({ lower }) => lower),
      ),
      rowUpper: joined(
        base.rowUpper,
        Float64Array.from(rows, ({ upper }) => upper),
      ),
      matrix: matrix.toMatrix(),
    };
  }
}

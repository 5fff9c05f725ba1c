import { MatrixBuilder } from '../../core/model/growing-arrays';
import type { Model, Sense } from '../../core/model/model';
import type { Random } from './random';

export type Term = [column: number, coefficient: number];

/** A model that is written one column and one row at a time. */
export class ModelDraft {
  sense: Sense = 'minimize';
  objectiveConstant = 0;
  readonly columns: {
    name: string;
    cost: number;
    lower: number;
    upper: number;
    isInteger: boolean;
  }[] = [];
  readonly rows: { name: string; terms: Term[]; lower: number; upper: number }[] = [];

  addColumn(name: string, cost: number, lower = 0, upper = Infinity, isInteger = false) {
    return this.columns.push({ name, cost, lower, upper, isInteger }) - 1;
  }

  addRow(name: string, lower: number, terms: Term[], upper: number) {
    this.rows.push({ name, terms, lower, upper });
  }

  copy(): ModelDraft {
    return Object.assign(new ModelDraft(), structuredClone({ ...this }));
  }

  /** The same model, with names and an order that say nothing. */
  shuffled(random: Random) {
    const copy = Object.assign(new ModelDraft(), {
      sense: this.sense,
      objectiveConstant: this.objectiveConstant,
    });
    const positions: number[] = [];
    for (const column of random.shuffled([...this.columns.keys()]))
      positions[column] =
        copy.columns.push({ ...this.columns[column], name: `v${copy.columns.length}` }) - 1;
    for (const { lower, terms, upper } of random.shuffled(this.rows))
      copy.addRow(
        `r${copy.rows.length}`,
        lower,
        random.shuffled(terms).map(([column, value]) => [positions[column], value]),
        upper,
      );
    return copy;
  }

  /** As LP text. A range becomes a row with two comparisons. */
  toLp() {
    const { columns } = this;
    const number = (value: number) =>
      Number.isFinite(value) ? String(value) : value > 0 ? 'inf' : '-inf';
    const signed = (value: number) => `${value < 0 ? '-' : '+'} ${Math.abs(value)}`;
    const sum = (terms: Term[]) =>
      terms
        .map(
          ([column, value], index) =>
            `${index > 0 && index % 8 === 0 ? '\n  ' : ''} ${signed(value)} ${columns[column].name}`,
        )
        .join('');
    const relation = ({ terms, lower, upper }: (typeof this.rows)[number]) => {
      const left = sum(terms) || ` 0 ${columns[0].name}`;
      if (lower === upper) return `${left} = ${lower}`;
      if (lower === -Infinity) return `${left} <= ${upper}`;
      return upper === Infinity ? `${left} >= ${lower}` : ` ${lower} <=${left} <= ${upper}`;
    };
    const costs = columns
      .map(({ cost }, column): Term => [column, cost])
      .filter(([, cost]) => cost !== 0);
    const bounded = columns.filter(({ lower, upper }) => lower !== 0 || upper !== Infinity);
    return [
      this.sense,
      ` cost:${sum(costs)}${this.objectiveConstant === 0 ? '' : ` ${signed(this.objectiveConstant)}`}`,
      'subject to',
      ...this.rows.map((row) => ` ${row.name}:${relation(row)}`),
      'bounds',
      ...bounded.map(
        ({ name, lower, upper }) => ` ${number(lower)} <= ${name} <= ${number(upper)}`,
      ),
      'generals',
      ...columns.filter(({ isInteger }) => isInteger).map(({ name }) => ` ${name}`),
      'end\n',
    ].join('\n');
  }

  toModel(): Model {
    const { columns, rows } = this;
    const matrix = new MatrixBuilder();
    for (const { terms } of rows) {
      for (const [column, coefficient] of terms) matrix.add(column, coefficient);
      matrix.endLine();
    }
    return {
      sense: this.sense,
      objectiveConstant: this.objectiveConstant,
      columnNames: columns.map(({ name }) => name),
      cost: Float64Array.from(columns, ({ cost }) => cost),
      columnLower: Float64Array.from(columns, ({ lower }) => lower),
      columnUpper: Float64Array.from(columns, ({ upper }) => upper),
      isInteger: Uint8Array.from(columns, ({ isInteger }) => Number(isInteger)),
      rowNames: rows.map(({ name }) => name),
      rowLower: Float64Array.from(rows, ({ lower }) => lower),
      rowUpper: Float64Array.from(rows, ({ upper }) => upper),
      matrix: matrix.toMatrix(),
    };
  }
}

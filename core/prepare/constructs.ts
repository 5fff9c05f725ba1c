import type { Condition, Constructs, OrderedSet, Switch } from '../model/constructs';
import type { Model } from '../model/model';
import { relaxConstructs } from '../model/relax-constructs';
import { lineOf } from '../model/sparse-matrix';
import { type Gate, GateBounds } from './gates';
import { Extension, type Term } from './extension';

/** A model's constructs as rows and binaries, after its own. The way back is to drop those. */
export interface LinearForm {
  readonly model: Model;
  /** For each added column, those of the original that it serves. */
  readonly owners: readonly (readonly number[])[];
}

/**
 * Every construct comes down to gates: x is 0 unless some binary y is 1.
 *
 *   semi-continuous:  x >= lower y
 *   SOS1:             Σ y <= 1, with a y for each member
 *   SOS2:             Σ y <= 1, with a y for each pair of neighbours, which opens both
 *   indicator:        the row gets a slack, which the other value of its binary opens
 *
 * A gate is the row x <= M y, where M is a bound that the model states or implies. Where there is none, it is a switch.
 */
export function asLinear(model: Model, constructs: Constructs): LinearForm {
  return new Linearizer(model, constructs).run();
}

class Linearizer {
  private readonly extension: Extension;
  private readonly gates: Gate[] = [];
  /** For a column, the binary that lets it leave 0. All its sets share that. */
  private readonly openers = new Map<number, Condition>();

  constructor(
    private readonly model: Model,
    private readonly constructs: Constructs,
  ) {
    this.extension = new Extension({
      ...relaxConstructs(model),
      rowLower: model.rowLower,
      rowUpper: model.rowUpper,
    });
  }

  run(): LinearForm {
    const { constructs, extension } = this;
    for (const column of constructs.semiContinuous) this.addSemiContinuous(column);
    for (const set of constructs.sets) this.addSet(set);
    this.addIndicators();
    const bounds = new GateBounds(extension.toModel(), this.model.cost.length);
    const switches = this.gates.flatMap((gate) =>
      ([1, -1] as const).flatMap((way) => this.shut(gate, way, bounds)),
    );
    return {
      model: { ...extension.toModel(), ...(switches.length > 0 && { switches }) },
      owners: extension.owners,
    };
  }

  private addSemiContinuous(column: number): void {
    const { columnLower, columnUpper, columnNames } = this.model;
    const [lower, upper] = [columnLower[column], columnUpper[column]];
    if (lower <= 0 && upper >= 0) return;
    const { binary } = this.addOpener(column);
    const name = `${columnNames[column]} (0 or within its bounds)`;
    if (lower > 0)
      this.extension.addRow(
        name,
        0,
        [
          [column, 1],
          [binary, -lower],
        ],
        Infinity,
      );
    if (upper < 0)
      this.extension.addRow(
        name,
        -Infinity,
        [
          [column, 1],
          [binary, -upper],
        ],
        0,
      );
  }

  private addSet({ name, order, columns }: OrderedSet): void {
    const { extension } = this;
    if (columns.length <= order) return;
    const openers = columns.slice(order - 1).map((column, at): Condition => {
      if (order === 1) return this.openerOf(column);
      return { binary: extension.addColumn(`${name} (pair ${at + 1})`, columns, true), value: 1 };
    });
    extension.addRow(
      name,
      -Infinity,
      openers.map(({ binary }) => [binary, 1]),
      1,
    );
    if (order === 1) return;
    columns.forEach((column, at) =>
      this.gates.push({ name, column, openers: openers.slice(Math.max(0, at - 1), at + 1) }),
    );
  }

  private addIndicators(): void {
    const { matrix, rowNames, rowLower, rowUpper } = this.model;
    const slacks = new Map<number, number>();
    for (const { row, binary, value } of this.constructs.indicators) {
      for (const way of [1, -1] as const) {
        if (!Number.isFinite((way > 0 ? rowUpper : rowLower)[row])) continue;
        const key = way * (row + 1);
        if (!slacks.has(key)) {
          const owners = [binary, ...lineOf(matrix, row).indices];
          slacks.set(
            key,
            this.extension.addColumn(
              `${rowNames[row]} (${way > 0 ? 'over' : 'under'})`,
              owners,
              false,
            ),
          );
          this.extension.addTerm(row, [slacks.get(key) as number, -way]);
        }
        const openers = [{ binary, value: value === 1 ? 0 : 1 } as const];
        this.gates.push({
          name: rowNames[row],
          column: slacks.get(key) as number,
          openers,
          slackOf: { row, way },
        });
      }
    }
  }

  private openerOf(column: number): Condition {
    const { isInteger, columnLower, columnUpper } = this.model;
    const isBinary = isInteger[column] && columnLower[column] >= 0 && columnUpper[column] <= 1;
    return isBinary
      ? { binary: column, value: 1 }
      : (this.openers.get(column) ?? this.addOpener(column));
  }

  private addOpener(column: number): Condition {
    const name = `${this.model.columnNames[column]} (not 0)`;
    const opener = { binary: this.extension.addColumn(name, [column], true), value: 1 } as const;
    this.openers.set(column, opener);
    this.gates.push({ name, column, openers: [opener] });
    return opener;
  }

  /** Adds  way x <= M Σ openers,  or gives the switch that stands in for it. */
  private shut(gate: Gate, way: 1 | -1, bounds: GateBounds): Switch[] {
    const { name, column, openers } = gate;
    const reach = bounds.reachOf(gate, way);
    if (reach === undefined) return [];
    if (typeof reach === 'number') {
      const terms = openers.map(({ binary, value }): Term => [
        binary,
        value === 1 ? -reach : reach,
      ]);
      const side = openers[0].value === 1 ? 0 : reach;
      this.extension.addRow(name, -Infinity, [[column, way], ...terms], side);
      return [];
    }
    const { binary, value } = openers.length === 1 ? openers[0] : this.anyOf(gate);
    return [{ binary, value: value === 1 ? 0 : 1, column, way, lack: reach }];
  }

  private anyOf({ name, column, openers }: Gate): Condition {
    const binary = this.extension.addColumn(
      `${name} (${this.model.columnNames[column]})`,
      [column],
      true,
    );
    this.extension.addRow(
      name,
      0,
      [[binary, -1], ...openers.map(({ binary: own }): Term => [own, 1])],
      0,
    );
    return { binary, value: 1 };
  }
}

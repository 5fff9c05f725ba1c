import { countConstructs, type Indicator, type OrderedSet } from '../model/constructs';
import type { Model } from '../model/model';
import { indicesWhere } from '../model/submodel';
import { ColumnFlag, type ColumnTable } from './column-table';
import type { DiagnosticList, Span } from './diagnostics';

/** A set while it is being read. */
export interface OpenSet {
  readonly name: string | undefined;
  readonly order: 1 | 2;
  readonly members: { readonly column: number; readonly weight: number; readonly span: Span }[];
}

/** The sets and indicators of a model while it is being read. */
export class ConstructList {
  private readonly sets: OpenSet[] = [];
  private readonly indicators: (Indicator & { readonly span: Span })[] = [];

  constructor(
    private readonly columns: ColumnTable,
    private readonly diagnostics: DiagnosticList,
  ) {}

  openSet(name: string | undefined, order: 1 | 2): OpenSet {
    const set = { name, order, members: [] };
    this.sets.push(set);
    return set;
  }

  addIndicator(indicator: Indicator, span: Span): void {
    this.indicators.push({ ...indicator, span });
  }

  /** Call last, when the types and bounds are known. */
  finish(): Pick<Model, 'constructs'> {
    const { columns } = this;
    const constructs = {
      sets: this.sets
        .filter(({ members }) => members.length > 0)
        .map((set, at) => this.finishSet(set, at)),
      indicators: this.indicators.map(
        ({ span, ...indicator }) => (this.checkBinary(indicator.binary, span), indicator),
      ),
      semiContinuous: [
        ...indicesWhere(columns.size, (column) => columns.has(column, ColumnFlag.semiContinuous)),
      ],
    };
    return countConstructs(constructs) > 0 ? { constructs } : {};
  }

  private finishSet({ name, order, members }: OpenSet, position: number): OrderedSet {
    const sorted = members.toSorted((left, right) => left.weight - right.weight);
    const seen = new Set<number>();
    sorted.forEach(({ column, weight, span }, at) => {
      const quoted = this.columns.quotedName(column);
      if (seen.has(column))
        this.diagnostics.report(
          'unsupported-sos',
          span,
          `${quoted} is in this set twice, which solvers read differently. Remove one.`,
        );
      else if (order === 2 && weight === sorted[at - 1]?.weight)
        this.diagnostics.report(
          'unsupported-sos',
          span,
          `${quoted} has the weight of another member, so the set has no order. Give each its own.`,
        );
      seen.add(column);
    });
    return {
      name: name ?? `set${position + 1}`,
      order,
      columns: sorted.map(({ column }) => column),
      weights: sorted.map(({ weight }) => weight),
    };
  }

  private checkBinary(column: number, span: Span): void {
    const { columns } = this;
    if (
      columns.has(column, ColumnFlag.integer) &&
      columns.lower.items[column] >= 0 &&
      columns.upper.items[column] <= 1
    )
      return;
    const message = `The condition of an indicator needs a binary variable, and ${columns.quotedName(column)} is none. Declare it as one.`;
    this.diagnostics.report('unsupported-indicator', span, message);
  }
}

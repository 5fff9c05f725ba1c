import { Int32List } from '../../model/growing-arrays';
import type { DiagnosticList, Span } from '../diagnostics';

/** Names that a partition file assigns to parts, in the order of its text. */
export class Listing {
  readonly names: string[] = [];
  readonly parts = new Int32List();
  private readonly starts = new Int32List();
  private readonly ends = new Int32List();

  add(name: string, { start, end }: Span, part: number): void {
    this.names.push(name);
    this.parts.push(part);
    this.starts.push(start);
    this.ends.push(end);
  }

  spanOf(entry: number): Span {
    return { start: this.starts.items[entry], end: this.ends.items[entry] };
  }
}

/** What a `.dec` or `.ann` file says, before its names are looked up in a model. */
export interface PartitionFile {
  readonly diagnostics: DiagnosticList;
  readonly columns: Listing;
  /** For each part from 1 on, the number that the file calls it by. */
  readonly labels: readonly string[];
}

/** Numbers a file's blocks from 1, in the order in which it names them. */
export class BlockLabels {
  private readonly parts = new Map<string, number>();

  get all(): string[] {
    return ['', ...this.parts.keys()];
  }

  get count(): number {
    return this.parts.size;
  }

  partOf(digits: string): number {
    const label = digits.replace(/^\+?0*(?=\d)/, '');
    if (!this.parts.has(label)) this.parts.set(label, this.parts.size + 1);
    return this.parts.get(label) as number;
  }
}

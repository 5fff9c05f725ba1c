import { codeAt, endOfLine, isBlank, isLineBreak } from '../characters';
import type { Span } from '../diagnostics';

export type Layout = 'free' | 'fixed';

/** Columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61, as offsets into the line. */
const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
] as const;
const MOST_FIELDS = 32;
const ASTERISK = 0x2a;
const DOLLAR = 0x24;
const SPACE = 0x20;

/** Steps through the lines of an MPS file that hold something, and splits each into fields. */
export class LineScanner {
  /** The number of fields, up to a limit that no valid line reaches. */
  count = 0;
  readonly starts = new Int32Array(MOST_FIELDS);
  readonly ends = new Int32Array(MOST_FIELDS);
  lineStart = 0;
  /** In the fixed layout: columns 5-12 are empty, which repeats the name above. */
  hasBlankName = false;
  private lineEnd = -1;

  constructor(
    readonly text: string,
    private readonly layout: Layout,
    /** Whether a line that starts with "*" or "$" is a comment. */
    private readonly hasComments = true,
  ) {
    if (text.startsWith('\uFEFF')) this.lineEnd = 0;
  }

  get isIndented(): boolean {
    return this.starts[0] > this.lineStart;
  }

  get span(): Span {
    return { start: this.starts[0], end: this.ends[this.count - 1] };
  }

  fieldSpan(field: number): Span {
    return { start: this.starts[field], end: this.ends[field] };
  }

  field(field: number): string {
    return this.text.slice(this.starts[field], this.ends[field]);
  }

  startsWith(field: number, character: string): boolean {
    return this.text.charCodeAt(this.starts[field]) === character.charCodeAt(0);
  }

  /** Moves to the next line with fields. Returns false at the end of the text. */
  next(): boolean {
    const { text } = this;
    while ((this.lineStart = this.lineEnd + 1) < text.length) {
      const first = text.charCodeAt(this.lineStart);
      if ((first === ASTERISK || first === DOLLAR) && this.hasComments) {
        this.lineEnd = endOfLine(text, this.lineStart);
        continue;
      }
      this.splitAtBlanks();
      if (this.count === 0) continue;
      this.hasBlankName = false;
      if (this.layout === 'fixed' && this.isIndented && this.fitsFixedColumns())
        this.splitAtColumns();
      if (this.count > 0) return true;
    }
    return false;
  }

  /** Whether the fixed layout would split this line otherwise: a name with a space, or none at all. */
  differsInFixedColumns(): boolean {
    this.splitAtBlanks();
    if (!this.isIndented || !this.fitsFixedColumns()) return false;
    const { count } = this;
    this.splitAtColumns();
    return this.count !== count || this.hasBlankName;
  }

  /** Drops a trailing comment: a "$" or "*" where field `first`, or a later name, would start. */
  dropComment(first: number, isName: (field: number) => boolean = () => false): void {
    for (let field = first; field < this.count; field++) {
      const code = this.text.charCodeAt(this.starts[field]);
      if ((code === DOLLAR || code === ASTERISK) && !isName(field)) this.count = field;
    }
  }

  /** Makes one field of those from `first` to `last`. */
  join(first: number, last: number): void {
    this.starts.copyWithin(first + 1, last + 1, this.count);
    this.ends.copyWithin(first, last, this.count);
    this.count -= last - first;
  }

  private splitAtBlanks(): void {
    const { text, starts, ends } = this;
    let offset = this.lineStart;
    let count = 0;
    let code = codeAt(text, offset);
    for (;;) {
      while (code === SPACE || isBlank(code)) code = codeAt(text, ++offset);
      if (isLineBreak(code)) break;
      const start = offset;
      while ((code > SPACE && code < 0x80) || !(isBlank(code) || isLineBreak(code))) {
        code = codeAt(text, ++offset);
      }
      if (count < MOST_FIELDS) starts[count++] = start;
      ends[count - 1] = offset;
    }
    this.count = count;
    this.lineEnd = offset;
  }

  /** Whether every word before a comment lies within one of the fixed fields. */
  private fitsFixedColumns(): boolean {
    for (
      let field = 0;
      field < this.count && !this.startsFixedComment(this.starts[field]);
      field++
    ) {
      const start = this.starts[field] - this.lineStart;
      const end = this.ends[field] - this.lineStart;
      if (!FIXED_FIELDS.some(([from, to]) => start >= from && end <= to)) return false;
    }
    return true;
  }

  private startsFixedComment(offset: number): boolean {
    const column = offset - this.lineStart;
    const startsRowField = column === FIXED_FIELDS[2][0] || column === FIXED_FIELDS[4][0];
    return startsRowField && this.text.charCodeAt(offset) === DOLLAR;
  }

  private splitAtColumns(): void {
    const { text, lineStart } = this;
    this.count = 0;
    for (const [from, to] of FIXED_FIELDS) {
      let start = Math.min(lineStart + from, this.lineEnd);
      let end = Math.min(lineStart + to, this.lineEnd);
      if (this.startsFixedComment(start)) return;
      while (start < end && isBlank(text.charCodeAt(start))) start++;
      while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
      if (from === FIXED_FIELDS[1][0]) this.hasBlankName = start === end;
      if (start === end) continue;
      this.starts[this.count] = start;
      this.ends[this.count++] = end;
    }
  }
}

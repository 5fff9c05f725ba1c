import { codeAt, endOfLine, isBlank, isLineBreak } from '../characters';
import { quote, type Span, START_OF_FILE } from '../diagnostics';
import { NumberScanner } from '../numbers';
import { NlFault, type NlHeader } from './header';

/** The records of an `.nl` file, which are lines in its text form. Each method throws `NlFault`. */
export interface NlInput {
  /** Of the record that is being read. */
  readonly span: Span;
  hasRecord(): boolean;
  startRecord(): void;
  /** Starts a record, and gives its first character. */
  key(): string;
  integer(): number;
  short(): number;
  real(): number;
  word(): string;
}

const CUT_SHORT = 'The file stops in the middle of a segment, so it has been cut short.';
const HASH = 0x23;

export function inputOf(text: string, header: NlHeader): NlInput {
  return header.isBinary ? new BinaryInput(text, header) : new TextInput(text, header.end);
}

/** A whole number below `limit`. */
export function indexBelow(input: NlInput, limit: number, what: string): number {
  const index = input.integer();
  if (index >= 0 && index < limit) return index;
  throw new NlFault(
    'invalid-number',
    `${index} is out of range for ${what}, by the header's counts.`,
  );
}

class TextInput implements NlInput {
  private start = 0;
  private isInRecord = false;
  private readonly numbers = new NumberScanner();

  constructor(
    private readonly text: string,
    private offset: number,
  ) {}

  get span(): Span {
    return { start: this.start, end: endOfLine(this.text, this.start) };
  }

  hasRecord(): boolean {
    const { text } = this;
    if (this.isInRecord) {
      this.skipBlanks();
      if (!this.endsField()) this.fail('This line has too many fields for its place.');
      this.isInRecord = false;
    }
    for (; this.offset < text.length; this.offset++) {
      const code = text.charCodeAt(this.offset);
      if (code === HASH) this.offset = endOfLine(text, this.offset) - 1;
      else if (!isBlank(code) && !isLineBreak(code)) return true;
    }
    return false;
  }

  startRecord(): void {
    if (!this.hasRecord()) throw new NlFault('missing-section', CUT_SHORT);
    this.start = this.offset;
    this.isInRecord = true;
  }

  key(): string {
    this.startRecord();
    return this.text[this.offset++];
  }

  integer(): number {
    const value = this.real();
    return Number.isSafeInteger(value) ? value : this.fail(`${value} is not a whole number.`);
  }

  short(): number {
    return this.integer();
  }

  real(): number {
    const { text, numbers } = this;
    this.skipBlanks();
    const first = this.offset;
    const sign = text[first] === '-' ? -1 : 1;
    const digits = first + Number(sign < 0 || text[first] === '+');
    this.offset = numbers.scan(text, digits);
    if (this.offset > digits && this.endsField()) return sign * numbers.value;
    this.offset = first;
    const word = this.word();
    if (/^[+-]?inf(?:inity)?$/i.test(word)) return sign * Infinity;
    throw new NlFault('invalid-number', `${quote(word)} is not a number.`);
  }

  word(): string {
    this.skipBlanks();
    const start = this.offset;
    while (!this.endsField()) this.offset++;
    return this.offset > start
      ? this.text.slice(start, this.offset)
      : this.fail('This line has too few fields for its place.');
  }

  private endsField(): boolean {
    const code = codeAt(this.text, this.offset);
    return code === HASH || isBlank(code) || isLineBreak(code);
  }

  private skipBlanks(): void {
    while (isBlank(codeAt(this.text, this.offset))) this.offset++;
  }

  private fail(message: string): never {
    throw new NlFault('wrong-field-count', message);
  }
}

/** Its text has one character for each byte. */
class BinaryInput implements NlInput {
  readonly span = START_OF_FILE;
  private readonly view: DataView;
  private readonly isLittleEndian: boolean;
  private offset: number;

  constructor(
    private readonly text: string,
    { end, isBigEndian }: NlHeader,
  ) {
    const { buffer, byteOffset, length } = Buffer.from(text, 'latin1');
    this.view = new DataView(buffer, byteOffset, length);
    this.isLittleEndian = !isBigEndian;
    this.offset = end;
  }

  hasRecord(): boolean {
    return this.offset < this.text.length;
  }

  startRecord(): void {}

  key(): string {
    return this.text[this.take(1)];
  }

  integer(): number {
    return this.view.getInt32(this.take(4), this.isLittleEndian);
  }

  short(): number {
    return this.view.getInt16(this.take(2), this.isLittleEndian);
  }

  real(): number {
    const value = this.view.getFloat64(this.take(8), this.isLittleEndian);
    if (Number.isNaN(value))
      throw new NlFault('invalid-number', `The value at byte ${this.offset - 8} is not a number.`);
    return value;
  }

  word(): string {
    const start = this.take(this.integer());
    return this.text.slice(start, this.offset);
  }

  private take(bytes: number): number {
    if (bytes < 0 || this.offset + bytes > this.text.length)
      throw new NlFault('missing-section', CUT_SHORT);
    return (this.offset += bytes) - bytes;
  }
}

import { endOfLine } from '../characters';
import { type DiagnosticCode, type Span, START_OF_FILE } from '../diagnostics';

/** Reading ends at the first: the segments count each other's lines, so nothing after it can be trusted. */
export class NlFault extends Error {
  constructor(
    readonly code: DiagnosticCode,
    message: string,
    readonly span?: Span,
  ) {
    super(message);
  }
}

/** The ten lines of text that open every `.nl` file (Gay, "Writing .nl Files"). */
export interface NlHeader {
  readonly isBinary: boolean;
  readonly isBigEndian: boolean;
  /** The caller's own, which a `.sol` file gives back. */
  readonly options: readonly number[];
  /** It follows them if the second is 3. */
  readonly boundTolerance: number | undefined;
  readonly columns: number;
  readonly rows: number;
  readonly objectives: number;
  readonly definedVariables: number;
  readonly nonzeros: number;
  readonly objectiveNonzeros: number;
  /** A variable's type follows from its position. Each is [first, end). */
  readonly integerRanges: readonly (readonly [number, number])[];
  readonly binaryRange: readonly [number, number];
  /** Where the first segment starts. */
  readonly end: number;
}

/** How many numbers each line after the first must have. */
const LEAST_COUNTS = [3, 2, 2, 2, 2, 2, 2, 2, 5];
const BIG_ENDIAN = 2;
const MOST_OPTIONS = 9;

export function startsAsNl(text: string): boolean {
  return /^\uFEFF?[gb]\d*(?:[ \t][^\r\n]*)?[\r\n]+[ \t]*\d+[ \t]+\d+[ \t]+\d/.test(
    text.slice(0, 2000),
  );
}

/** header = ("g" | "b") count {option}, then nine lines of counts. Throws `NlFault`. */
export function readHeader(text: string): NlHeader {
  if (!startsAsNl(text))
    throw new NlFault(
      'missing-section',
      'An .nl file starts with "g" or "b", and ten lines of counts.',
      START_OF_FILE,
    );
  let start = text.search(/[gb]/);
  const isBinary = text[start++] === 'b';
  const nextLine = (isValid: (numbers: number[]) => boolean): number[] => {
    const span = { start, end: endOfLine(text, start) };
    const numbers = (text.slice(start, span.end).split('#')[0].match(/\S+/g) ?? []).map(Number);
    if (!isValid(numbers))
      throw new NlFault(
        'wrong-field-count',
        'This line of the header lacks counts, or has some that cannot be.',
        span,
      );
    start = Math.min(text.length, span.end + (text.startsWith('\r\n', span.end) ? 2 : 1));
    return numbers;
  };
  const [count = 0, ...given] = nextLine(
    ([first = 0, ...rest]) =>
      isCount(first) && first <= Math.min(MOST_OPTIONS, rest.length) && rest.every(Number.isFinite),
  );
  const [sizes, , , nonlinear, functions, discrete, nonzeros, , defined] = LEAST_COUNTS.map(
    (least) => nextLine((numbers) => numbers.length >= least && numbers.every(isCount)),
  );
  const [columns, rows, objectives] = sizes;
  const definedVariables = defined.reduce((sum, own) => sum + own, 0);

  // The order is: nonlinear in both, in rows only, in objectives only, each with its integers last; linear; binary; integer.
  const [inRows, inObjectives, inBoth = 0] = nonlinear;
  const [binaries, integers, ofBoth = 0, ofRows = 0, ofObjectives = 0] = discrete;
  const lastOf = (end: number, length: number): [number, number] => [end - length, end];
  const integerRanges = [
    lastOf(inBoth, ofBoth),
    lastOf(inRows, ofRows),
    lastOf(Math.max(inRows, inObjectives), ofObjectives),
    lastOf(columns, binaries + integers),
  ];
  // Each of these takes a byte at least, so a short file cannot ask for much memory.
  const isTooMany = Math.max(columns, rows, objectives, definedVariables) > text.length;
  if (isTooMany || integerRanges.some(([first, end]) => first < 0 || end > columns))
    throw new NlFault(
      'wrong-field-count',
      "The header's counts do not fit each other, or this file. It may be cut short.",
      START_OF_FILE,
    );
  return {
    isBinary,
    isBigEndian: functions[2] === BIG_ENDIAN,
    options: given.slice(0, count),
    boundTolerance: count > 1 && given[1] === 3 ? (given[count] ?? 0) : undefined,
    columns,
    rows,
    objectives,
    definedVariables,
    nonzeros: nonzeros[0],
    objectiveNonzeros: nonzeros[1],
    integerRanges,
    binaryRange: lastOf(columns - integers, binaries),
    end: start,
  };
}

function isCount(value: number): boolean {
  return Number.isSafeInteger(value) && value >= 0;
}

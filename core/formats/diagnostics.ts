import type { Edit } from './edits';

export type Severity = 'error' | 'warning' | 'information' | 'hint';

const PARTITION_CODES = {
  'invalid-partition': 'error',
  'presolved-partition': 'error',
  'unmatched-pattern': 'warning',
  'unknown-partition-name': 'warning',
  'repeated-partition-name': 'warning',
  'index-mismatch': 'warning',
  'block-count': 'warning',
  'empty-partition': 'warning',
  'joined-blocks': 'warning',
  'no-subproblem': 'warning',
  'integer-in-block': 'information',
  'divisible-block': 'information',
  'unused-partition': 'information',
} as const;

/** Every code with its severity. Codes are stable; docs/diagnostics.md explains each. */
export const SEVERITY_OF_CODE = {
  'other-language': 'error',
  'missing-section': 'error',
  'unknown-section': 'error',
  'misplaced-section': 'error',
  'ambiguous-keyword': 'error',
  'unexpected-text': 'error',
  'unexpected-character': 'error',
  'missing-operator': 'error',
  'missing-term': 'error',
  'missing-comparison': 'error',
  'missing-number': 'error',
  'variable-on-right': 'error',
  'nonlinear-term': 'error',
  'invalid-number': 'error',
  'number-too-large': 'error',
  'invalid-bound': 'error',
  'invalid-sos': 'error',
  'invalid-indicator': 'error',
  'invalid-sense': 'error',
  'invalid-row-type': 'error',
  'invalid-marker': 'error',
  'wrong-field-count': 'error',
  'unknown-row': 'error',
  'duplicate-row': 'error',
  'duplicate-entry': 'error',
  'split-column': 'error',
  'missing-endata': 'error',
  'model-after-end': 'error',

  'missing-end': 'warning',
  'text-after-end': 'warning',
  'repeated-row-name': 'warning',
  'repeated-term': 'warning',
  'repeated-value': 'warning',
  'constant-on-left': 'warning',
  'unportable-syntax': 'warning',
  'unportable-name': 'warning',
  'suspicious-name': 'warning',
  'ambiguous-name': 'warning',
  'unused-variable': 'warning',
  'crossed-bounds': 'warning',
  'binary-bounds': 'warning',
  'negative-upper-bound': 'warning',
  'implicit-binary': 'warning',
  'implicit-lower-bound': 'warning',
  'sense-in-comment': 'warning',
  'ignored-set': 'warning',
  'no-objective': 'warning',
  'damaged-name': 'warning',
  'unused-names': 'warning',
  'free-row': 'hint',

  'objective-constant': 'information',
  'objective-sense': 'information',
  'objective-name': 'warning',
  'free-row-value': 'warning',
  'integer-upper-bound': 'information',
  'huge-bound': 'hint',
  'unportable-comparison': 'hint',

  'no-whole-value': 'warning',
  'impossible-row': 'warning',
  'empty-row': 'information',
  'unbounded-variable': 'warning',
  'tiny-coefficient': 'warning',
  'huge-coefficient': 'information',
  'coefficient-range': 'information',
  'big-m': 'information',

  ...PARTITION_CODES,

  'missing-file': 'error',
  'ambiguous-companions': 'error',
  'guessed-companions': 'information',
  'part-of-model': 'warning',
  'unknown-name': 'error',
  'invalid-stage': 'error',
  'invalid-probability': 'error',
  'invalid-distribution': 'error',
  'random-first-stage': 'error',
  'probability-sum': 'warning',
  'unknown-period': 'warning',
  'early-row': 'warning',
  'implied-order': 'warning',
  'too-many-scenarios': 'warning',

  'assumed-weights': 'warning',
  'other-structure': 'warning',
  'misspelt-option': 'warning',
  'unlinked-candidate': 'warning',
  'unlisted-problem': 'warning',
  'narrower-copy': 'warning',
  'unused-option': 'information',

  conflict: 'warning',
  runaway: 'warning',

  'limit-exceeded': 'error',

  'unsupported-stages': 'information',
  'unsupported-distribution': 'information',
  'unsupported-quadratic': 'information',
  'unsupported-conic': 'information',
  'unsupported-sos': 'information',
  'unsupported-indicator': 'information',
  'unsupported-semi-continuous': 'information',
  'unsupported-multiple-objectives': 'information',
  'unsupported-extension': 'information',
} as const satisfies Record<string, Severity>;

export type DiagnosticCode = keyof typeof SEVERITY_OF_CODE;

/** Offsets into the text in UTF-16 units, as editors count; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** For a finding about a whole file. */
export const START_OF_FILE: Span = { start: 0, end: 0 };

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
  /** The file that they change, if it is another than the diagnostic's. */
  readonly file?: string;
}

export interface RelatedPlace extends Span {
  readonly message: string;
  /** Its file, if that is another than the diagnostic's. */
  readonly file?: string;
}

export interface Details {
  readonly related?: readonly RelatedPlace[];
  readonly fixes?: readonly Fix[];
}

/** Details can be dear to work out, so they are asked for only if the diagnostic is listed. */
export type Describe = () => Details & { readonly question?: string };

export interface Diagnostic extends Span, Details {
  readonly code: DiagnosticCode;
  readonly severity: Severity;
  readonly message: string;
}

const UNSUPPORTED_PARTS = {
  quadratic: 'Quadratic terms',
  conic: 'Conic constraints',
  'multiple-objectives': 'Multiple objectives',
  extension: 'General constraints, piecewise-linear terms and scenario sections',
} as const;

export type UnsupportedPart = keyof typeof UNSUPPORTED_PARTS;

const MOST_REPORTS_OF_A_CODE = 100;
const LONGEST_QUOTATION = 60;

/** Collects diagnostics. Repeats of a code past a limit are counted instead of listed. */
export class DiagnosticList {
  errorCount = 0;
  private readonly listed: Diagnostic[] = [];
  private readonly tallies = new Map<string, { last: number; all: number; shown: number }>();

  constructor(private readonly mostOfACode = MOST_REPORTS_OF_A_CODE) {}

  report(code: DiagnosticCode, span: Span, message: string, describe?: Describe): void {
    this.add(code, this.mostOfACode, code, span, message, describe);
  }

  /** Whether one more of this code would only be counted. */
  isFull(code: DiagnosticCode): boolean {
    return (this.tallies.get(code)?.all ?? 0) >= this.mostOfACode;
  }

  /** For a habit of the whole file, where one mention says it all. A code may cover several habits. */
  reportOnce(
    code: DiagnosticCode,
    span: Span,
    message: string,
    describe?: Describe,
    habit = '',
  ): void {
    this.add(code + habit, 1, code, span, message, describe);
  }

  reportUnsupported(part: UnsupportedPart, span: Span): void {
    const message =
      `${UNSUPPORTED_PARTS[part]} cannot be solved here: Benders Studio solves linear models ` +
      'with continuous and integer variables. Reformulate this part, or use another solver.';
    this.reportOnce(`unsupported-${part}`, span, message);
  }

  /** The diagnostics in the order of the text. */
  toArray(): Diagnostic[] {
    const diagnostics = [...this.listed];
    for (const { last, all, shown } of this.tallies.values()) {
      if (all === shown) continue;
      const message = `${diagnostics[last].message} (${all - shown} more like this in the file.)`;
      diagnostics[last] = { ...diagnostics[last], message };
    }
    return diagnostics.sort((left, right) => left.start - right.start);
  }

  private add(
    key: string,
    limit: number,
    code: DiagnosticCode,
    { start, end }: Span,
    message: string,
    describe?: Describe,
  ): void {
    const severity = SEVERITY_OF_CODE[code];
    if (severity === 'error') this.errorCount++;
    const tally = this.tallies.get(key) ?? { last: 0, all: 0, shown: 0 };
    this.tallies.set(key, tally);
    if (++tally.all > limit) return;
    const { question, ...details } = describe?.() ?? {};
    if (question !== undefined) message += ` ${question}`;
    tally.shown++;
    tally.last = this.listed.push({ code, severity, message, start, end, ...details }) - 1;
  }
}

/** Whether the model that was read differs from what the text means, so must not be solved. */
export function preventsSolving(diagnostic: Pick<Diagnostic, 'code' | 'severity'>): boolean {
  return diagnostic.severity === 'error' || diagnostic.code.startsWith('unsupported-');
}

export function isAboutPartition({ code }: Pick<Diagnostic, 'code'>): boolean {
  return code in PARTITION_CODES;
}

/** It is no warning, but says what is solved, so a run's log repeats it. */
export function isWorthANotice(diagnostic: Pick<Diagnostic, 'code' | 'severity'>): boolean {
  return (
    diagnostic.severity === 'information' &&
    (isAboutPartition(diagnostic) ||
      ['guessed-companions', 'unused-option'].includes(diagnostic.code))
  );
}

/** Text from a model, made short and printable for a message. */
export function quote(text: string): string {
  const short = text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text;
  return `"${printable(short)}"`;
}

/** A name could hold the control characters that a terminal obeys. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD');
}

export function relatedTo(message: string, ...places: readonly Span[]): Details {
  return { related: places.map(({ start, end }) => ({ start, end, message })) };
}

export function countProblems(diagnostics: readonly Pick<Diagnostic, 'severity'>[]): {
  errors: number;
  warnings: number;
} {
  const count = (wanted: Severity): number =>
    diagnostics.filter(({ severity }) => severity === wanted).length;
  return { errors: count('error'), warnings: count('warning') };
}

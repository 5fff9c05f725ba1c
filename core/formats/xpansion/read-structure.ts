import { DiagnosticList, quote, type Span } from '../diagnostics';
import { LineScanner } from '../mps/line-scanner';

export interface Word extends Span {
  readonly text: string;
}

/** In this problem, the candidate is this column. */
export interface Link {
  readonly problem: Word;
  readonly candidate: Word;
  readonly column: Word;
}

/** structure-file = {problem candidate column}, one a line. Columns count from 0. */
export function readStructure(text: string): { links: Link[]; diagnostics: DiagnosticList } {
  const diagnostics = new DiagnosticList();
  const links: Link[] = [];
  const line = new LineScanner(text, 'free', false);
  while (line.next()) {
    if (line.count !== 3) {
      const message =
        "Write this line as a problem, a candidate, and the number of the candidate's column in that problem.";
      diagnostics.report('wrong-field-count', line.span, message);
      continue;
    }
    const [problem, candidate, column] = [0, 1, 2].map((field) => wordAt(line, field));
    if (/^\d{1,15}$/.test(column.text)) links.push({ problem, candidate, column });
    else
      diagnostics.report(
        'invalid-number',
        column,
        `${quote(column.text)} is not the number of a column. Write a whole number, counted from 0.`,
      );
  }
  return { links, diagnostics };
}

function wordAt(line: LineScanner, field: number): Word {
  return { ...line.fieldSpan(field), text: line.field(field) };
}

/** A problem is named with or without `.mps`. */
export function keyOfProblem(name: string): string {
  return name.replace(/\.mps$/i, '');
}

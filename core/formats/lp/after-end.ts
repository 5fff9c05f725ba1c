import { endOfLine } from '../characters';
import { quote, type Span } from '../diagnostics';
import { namesAt } from '../name-table';
import { keywordAt } from './keywords';
import type { ParserState } from './parser-state';

/** The start of a line is enough to tell, and keeps the patterns cheap. */
const LONGEST_LINE = 500;
/** Comments, or else the rest of a line. */
const PIECE = /(?:\\|\/\/).*|\/\*[^]*?(?:\*\/|(?![^]))|(\S.*)/g;
const LINDO_COMMAND = /^(gin|int|inte|integer|free|slb|sub)\s+(\S+)(?:\s+[-+]?[\d.]+)?$/i;
const PLACE_OF_COMMAND: Readonly<Record<string, string>> = {
  gin: 'Generals',
  free: 'Bounds',
  slb: 'Bounds',
  sub: 'Bounds',
};
const LABEL = /^[^\s:]+\s*:+/;
const NUMBER = /^(?:[\d.]+(?:e[+-]?\d+)?|(?:free|inf|infinity)$)/i;
const COMPARISON_WITH_NUMBER = /[<>=][\s+-]*(?:[\d.]|inf)/i;
/** A line of a solution, which is no statement. */
const NAME_AND_VALUE = /^[^\s:]+\s+-?[\d.]+(?:e[+-]?\d+)?$/i;
const WORDS_SIDE_BY_SIDE = /\p{L}\s+\p{L}/u;

/** Nothing after "End" is read. That is an error where it would change the model, and a warning for prose. */
export function checkTextAfterEnd(state: ParserState): void {
  const { text, lexer, columns, diagnostics } = state;
  // LINDO ignores the case of names.
  const names = namesAt(text, columns.names.positions());
  const variables = new Set(names.map((name) => name.toLowerCase()));
  PIECE.lastIndex = lexer.start;
  for (let piece = PIECE.exec(text); piece !== null; piece = PIECE.exec(text)) {
    if (piece[1] === undefined) continue;
    const line = piece[1]
      .slice(0, LONGEST_LINE)
      .split(/\\|\/\/|!/, 1)[0]
      .trimEnd();
    const advice = adviceOnCommand(line, variables) ?? adviceOnStatement(line, variables);
    if (advice === undefined) continue;
    const span: Span = { start: piece.index, end: piece.index + line.length };
    const message = `This would change the model, but nothing after "End" is read. ${advice}`;
    return diagnostics.report('model-after-end', span, message);
  }
  const message = 'Nothing after "End" is part of the model. Move this above it, or remove it.';
  const span = { start: lexer.start, end: endOfLine(text, lexer.start) };
  diagnostics.report('text-after-end', span, message);
}

/** command = ("GIN" | "INT" | "FREE") (name | count) | ("SLB" | "SUB") name number */
function adviceOnCommand(line: string, variables: ReadonlySet<string>): string | undefined {
  const [, command, subject] = LINDO_COMMAND.exec(line) ?? [];
  if (command === undefined) return undefined;
  if (!variables.has(subject.toLowerCase()) && !/^\d+$/.test(subject)) return undefined;
  const section = PLACE_OF_COMMAND[command.toLowerCase()] ?? 'Binaries';
  return `For LINDO's ${quote(command)}, write a "${section}" section above "End".`;
}

/** A row or a bound, or a sum or list of the model's variables. A heading alone changes nothing. */
function adviceOnStatement(line: string, variables: ReadonlySet<string>): string | undefined {
  const body = line.slice(keywordAt(line, 0)?.end ?? 0).trim();
  const isRow =
    COMPARISON_WITH_NUMBER.test(body) &&
    /\p{L}/u.test(body) &&
    !WORDS_SIDE_BY_SIDE.test(body.replace(LABEL, ''));
  const names = body
    .toLowerCase()
    .split(/[ \t]+/)
    .flatMap((word, index) =>
      variables.has(word)
        ? [word]
        : namesIn(index === 0 ? word.replace(LABEL, '') : word, variables),
    );
  const isOfVariables =
    names.length > 0 && !NAME_AND_VALUE.test(body) && names.every((name) => variables.has(name));
  return isRow || isOfVariables ? 'Move it above "End", or remove it.' : undefined;
}

function namesIn(word: string, variables: ReadonlySet<string>): string[] {
  if (variables.has(word.replace(/:[-+\d.]*$/, ''))) return [word.replace(/:[-+\d.]*$/, '')];
  const parts = word.split(/[\s+\-*^<>=:;]/).map((part) => part.replace(NUMBER, ''));
  return parts.filter((part) => part !== '' && !/^s[12]$/.test(part));
}

import { type DiagnosticList, quote, START_OF_FILE } from '../diagnostics';
import { FieldReader } from '../mps/field-reader';
import { keyOfProblem } from './read-structure';

const SUM = 'WEIGHT_SUM';

/** weights-file = {problem weight} "WEIGHT_SUM" sum, one a line. Gives each of `problems` its weight ÷ sum. */
export function readWeights(
  text: string,
  problems: readonly string[],
): { weights: number[]; diagnostics: DiagnosticList } {
  const reader = new FieldReader(text, 'free');
  const { line, diagnostics } = reader;
  const known = new Set([SUM, ...problems]);
  const given = new Map<string, number>();
  while (line.next()) {
    const name = keyOfProblem(line.field(0));
    if (line.count !== 2) reader.reportFieldCount('a problem and its weight');
    const weight = line.count === 2 ? reader.numberAt(1) : NaN;
    if (weight < 0 || weight === Infinity || (weight === 0 && name === SUM))
      reader.report(
        'invalid-number',
        1,
        'A weight is finite and at least 0, and their sum above 0.',
      );
    if (given.has(name))
      reader.report('duplicate-entry', 0, `${quote(name)} has a weight already. Remove one.`);
    if (!known.has(name))
      reader.report(
        'unknown-partition-name',
        0,
        `The study has no problem ${quote(name)}, so this line has no effect.`,
      );
    given.set(name, weight);
  }
  for (const name of known)
    if (!given.has(name))
      diagnostics.report(
        'missing-number',
        START_OF_FILE,
        `Add a line with ${quote(name)} and its weight.`,
      );
  const sum = given.get(SUM) ?? NaN;
  return { weights: problems.map((name) => (given.get(name) ?? NaN) / sum), diagnostics };
}

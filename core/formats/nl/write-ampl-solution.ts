import type { NlHeader } from './header';

export interface AmplSolution {
  readonly message: string;
  /** AMPL's `solve_result_num`. */
  readonly code: number;
  readonly duals?: readonly number[];
  readonly values?: readonly number[];
}

/** With none, a reader would expect no counts either. */
const USUAL_OPTIONS = [0, 1, 0];

/**
 * ampl-solution = message "" "Options" count {option} rows duals columns values [tolerance] {dual} {value} "objno 0" code
 *
 * One item a line. Text is read also by a caller that wrote the binary form.
 */
export function writeAmplSolution(
  header: NlHeader,
  { message, code, duals = [], values = [] }: AmplSolution,
): string {
  const options = header.options.length >= USUAL_OPTIONS.length ? header.options : USUAL_OPTIONS;
  const tolerance =
    options === header.options && header.boundTolerance !== undefined
      ? [header.boundTolerance]
      : [];
  return [
    ...message.split(/[\r\n]+/).filter((line) => line.trim() !== ''),
    '',
    'Options',
    options.length + 2 * tolerance.length,
    ...options,
    ...[header.rows, duals.length, header.columns, values.length],
    ...tolerance,
    ...duals,
    ...values,
    `objno 0 ${code}`,
    '',
  ].join('\n');
}

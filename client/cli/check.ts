import { analyze } from '../../core/analysis/analyze';
import { formatDiagnostic, locate } from '../../core/formats/line-index';
import { sizeOf } from '../../core/model/model';
import { countOf, formatCount } from '../../core/run/format-values';
import { CommandError, ExitCode } from './exit';
import { readFile } from './files';

export function check(file: string, asJson: boolean): ExitCode {
  let reading;
  try {
    reading = analyze(readFile(file));
  } catch (error) {
    if (asJson && error instanceof CommandError)
      console.log(JSON.stringify({ error: error.message, diagnostics: [] }));
    throw error;
  }

  const size = sizeOf(reading.model);
  const diagnostics = locate(reading.text, reading.diagnostics);
  const count = (wanted: string): number =>
    diagnostics.filter(({ severity }) => severity === wanted).length;
  if (asJson) {
    console.log(JSON.stringify({ ...size, diagnostics }));
  } else {
    for (const diagnostic of diagnostics) console.log(formatDiagnostic(file, diagnostic));
    console.log(
      `${file}: ${countOf(count('error'), 'error')}, ${countOf(count('warning'), 'warning')}; ` +
        `${countOf(size.columns, 'variable')} (${formatCount(size.integers)} integer), ` +
        `${countOf(size.rows, 'row')}, ${countOf(size.nonzeros, 'nonzero')}`,
    );
  }
  return count('error') > 0 ? ExitCode.badModel : ExitCode.result;
}

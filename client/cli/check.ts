import { analyze } from '../../core/analysis/analyze';
import { countProblems } from '../../core/formats/diagnostics';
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
  const { errors, warnings } = countProblems(diagnostics);
  if (asJson) {
    console.log(JSON.stringify({ ...size, diagnostics }));
  } else {
    for (const diagnostic of diagnostics) console.log(formatDiagnostic(file, diagnostic));
    console.log(
      `${file}: ${countOf(errors, 'error')}, ${countOf(warnings, 'warning')}; ` +
        `${countOf(size.columns, 'variable')} (${formatCount(size.integers)} integer), ` +
        `${countOf(size.rows, 'row')}, ${countOf(size.nonzeros, 'nonzero')}`,
    );
  }
  return errors > 0 ? ExitCode.badModel : ExitCode.result;
}

import type { PartitionFlags } from '../../core/files/open-project';
import { countOf, formatCount } from '../../core/formats/counts';
import { countProblems } from '../../core/formats/diagnostics';
import { formatDiagnostic } from '../../core/formats/line-index';
import { sizeOf } from '../../core/model/model';
import { locateDiagnostics } from '../../core/project/project';
import { ExitCode } from './exit';
import { readProjectFile } from './load';
import { stdout } from './output';

export interface CheckFlags extends PartitionFlags {
  readonly json?: boolean;
}

export async function check(file: string, flags: CheckFlags): Promise<ExitCode> {
  const project = await readProjectFile(file, flags);
  const size = sizeOf(project.reading.model);
  const diagnostics = locateDiagnostics(project);
  const { errors, warnings } = countProblems(diagnostics);
  if (flags.json) {
    stdout.print(JSON.stringify({ ...size, diagnostics }));
  } else {
    for (const diagnostic of diagnostics) stdout.print(formatDiagnostic(project.entry, diagnostic));
    stdout.print(
      `${file}: ${countOf(errors, 'error')}, ${countOf(warnings, 'warning')}; ` +
        `${countOf(size.columns, 'variable')} (${formatCount(size.integers)} integer), ` +
        `${countOf(size.rows, 'row')}, ${countOf(size.nonzeros, 'nonzero')}`,
    );
  }
  return errors > 0 ? ExitCode.badModel : ExitCode.result;
}

import { exportPartition, partitionFormatOf } from '../../core/decomposition/export-partition';
import { withBestSharing } from '../../core/decomposition/find/long-rows';
import { type Suggestion, suggestDecompositions } from '../../core/decomposition/find/suggest';
import { type PartSize, sizesOfParts } from '../../core/decomposition/part-sizes';
import type { PartitionFlags } from '../../core/files/open-project';
import { checkWritable, writeWhole } from '../../core/files/write-whole';
import { countOf, formatCount } from '../../core/formats/counts';
import { isAboutPartition, printable } from '../../core/formats/diagnostics';
import { formatDiagnostic } from '../../core/formats/line-index';
import { isPackedName } from '../../core/formats/packed-names';
import { withBudgets } from '../../core/prepare/budgets';
import { withCompletePartition } from '../../core/project/complete-partition';
import { type PartitionSummary, summarizePartition } from '../../core/project/describe-partition';
import { findObstacles, locateDiagnostics, type Project } from '../../core/project/project';
import { readRule } from '../../core/project/read-partitioned';
import { field } from '../../core/run/log-lines';
import {
  describeMaster,
  describeSplit,
  describeSuggestion,
  NO_SUGGESTION,
} from '../../core/run/wording';
import { CommandError, ExitCode } from './exit';
import { readProjectFile } from './load';
import { stdout } from './output';

export interface DecomposeFlags extends PartitionFlags {
  readonly export?: string;
  readonly suggestion?: string;
  readonly json?: boolean;
}

const MOST_BLOCK_LINES = 12;
const MOST_PATTERNS_SHOWN = 40;

export async function decomposeFile(file: string, flags: DecomposeFlags): Promise<ExitCode> {
  let project = await readProjectFile(file, flags);
  const obstacles = findObstacles(project);
  if (obstacles.length > 0)
    throw new CommandError(
      `${file} cannot be decomposed as it is.`,
      ExitCode.badModel,
      obstacles,
      project.entry,
    );
  const { model } = project.reading;
  const isSettled = project.stochastic !== undefined || project.origins !== undefined;
  const suggestions = isSettled ? [] : suggestDecompositions(model);
  const diagnostics =
    flags.suggestion === undefined ? locateDiagnostics(project).filter(isAboutPartition) : [];
  project =
    flags.suggestion === undefined
      ? withCompletePartition(project)
      : withSuggestion(project, suggestions, flags.suggestion);
  const exportNotes =
    flags.export === undefined ? undefined : await exportTo(flags.export, project);

  const summary = summarizePartition(model, project);
  const [, ...blockSizes] = sizesOfParts(
    withBudgets({ model, decomposition: project.decomposition }),
  );
  if (flags.json) {
    const master = Array.from(
      project.decomposition.master.columns,
      (column) => model.columnNames[column],
    );
    const sharedRows = Array.from(project.decomposition.sharedRows, (row) => model.rowNames[row]);
    stdout.print(
      JSON.stringify({
        ...summary,
        master,
        sharedRows,
        blockSizes,
        suggestions,
        diagnostics,
        exportNotes,
      }),
    );
    return ExitCode.result;
  }
  const lines = [
    ...diagnostics.map((diagnostic) => formatDiagnostic(project.entry, diagnostic)),
    ...describePartition(summary, blockSizes),
    ...(isSettled ? [] : describeSuggestions(suggestions)),
    ...(exportNotes === undefined
      ? []
      : ['', ...exportNotes.map((note) => `Note: ${note}`), `Wrote ${flags.export}.`]),
  ];
  stdout.print(lines.map(printable).join('\n'));
  return ExitCode.result;
}

function withSuggestion(
  project: Project,
  suggestions: readonly Suggestion[],
  number: string,
): Project {
  const chosen = /^[1-9]\d*$/.test(number) ? suggestions.at(Number(number) - 1) : undefined;
  if (chosen === undefined)
    throw new CommandError(
      `There is no suggestion ${number}: the model has ${countOf(suggestions.length, 'suggestion')}.`,
      ExitCode.usage,
    );
  const { assignment } = readRule('flag', project.reading, '', chosen.patterns);
  const { decomposition } = withBestSharing(project.reading.model, assignment);
  return {
    ...project,
    decomposition,
    partitionSource: { kind: 'flag', title: `suggestion ${number}` },
  };
}

async function exportTo(
  path: string,
  { reading, decomposition, files }: Project,
): Promise<readonly string[]> {
  const format = isPackedName(path) ? undefined : partitionFormatOf(path);
  if (format === undefined)
    throw new CommandError(`--export takes a .dec or .ann file, not ${path}.`, ExitCode.usage);
  await checkWritable(
    path,
    files.flatMap(({ kind, name }) => (kind === format ? [] : [name])),
  );
  const exported = exportPartition(reading, decomposition, format);
  if ('error' in exported) throw new CommandError(exported.error, ExitCode.badModel);
  await writeWhole(path, exported.text);
  return exported.notes;
}

function describePartition(summary: PartitionSummary, blocks: readonly PartSize[]): string[] {
  const heading = field('Partition', `from ${summary.sourceTitle}: ${describeSplit(summary)}`);
  if (!summary.isSplit) return [heading];
  const cells = (...texts: string[]): string => texts.map((text) => text.padStart(11)).join('');
  const shown = blocks.slice(0, MOST_BLOCK_LINES);
  return [
    heading,
    ...(summary.shape ? [field('', summary.shape.names)] : []),
    field('Master', describeMaster(summary)),
    field(
      'Largest',
      `${countOf(summary.largestBlockColumns, 'variable')}, ${countOf(summary.largestBlockRows, 'row')}`,
    ),
    '',
    cells('block', 'variables', 'rows', 'nonzeros', 'linked'),
    ...shown.map(({ columns, rows, nonzeros, linked }, index) =>
      cells(
        summary.scenarios === undefined ? formatCount(index + 1) : 'each',
        ...[columns, rows, nonzeros, linked].map(formatCount),
      ),
    ),
    ...(blocks.length > shown.length
      ? [`      and ${formatCount(blocks.length - shown.length)} more`]
      : []),
  ];
}

function describeSuggestions(suggestions: readonly Suggestion[]): string[] {
  if (suggestions.length === 0) return ['', NO_SUGGESTION];
  return [
    '',
    'Suggestions',
    ...suggestions.flatMap((suggestion, index) => [
      `  ${index + 1}. ${describeSuggestion(suggestion)}`,
      suggestion.patterns.length <= MOST_PATTERNS_SHOWN
        ? `     --master '${suggestion.patterns.join(',').replaceAll("'", "'\\''")}'`
        : `     ${formatCount(suggestion.patterns.length)} patterns: save them with --suggestion ${index + 1} --export FILE.ann`,
    ]),
  ];
}

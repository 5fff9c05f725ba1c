import { type Fix, quote } from '../formats/diagnostics';
import { MASTER } from '../formats/partition/listing';
import type { Project } from './project';
import { readRule } from './read-partitioned';

/**
 * The edit that moves a continuous variable into the master, or out of it, in whichever text holds
 * the partition. `settingPatterns` are carried into the comment that then replaces them.
 */
export function moveVariable(
  project: Project,
  column: number,
  settingPatterns: readonly string[],
): Fix | undefined {
  const {
    reading,
    decomposition,
    partitionSource: { kind },
  } = project;
  const { matrix, isInteger, columnNames } = reading.model;
  if (kind === 'stages' || isInteger[column]) return undefined;
  const file = project.files.find((candidate) => candidate.kind === kind);
  const rule = readRule(kind, reading, file?.text, settingPatterns);
  if (rule.diagnostics.errorCount > 0) return undefined;

  const isInMaster = decomposition.partOfColumn[column] === MASTER;
  let label: string | undefined;
  if (isInMaster) {
    // It joins a block that it shares a row with.
    const row = decomposition.partOfRow.findIndex(
      (part, candidate) =>
        part !== MASTER &&
        matrix.indices
          .subarray(matrix.starts[candidate], matrix.starts[candidate + 1])
          .includes(column),
    );
    const neighbour = decomposition.blocks.at(row < 0 ? 0 : decomposition.partOfRow[row] - 1)
      ?.columns[0];
    label = rule.labels[rule.assignment[neighbour ?? -1]] || '1';
  }
  const edits = rule.move(column, label);
  return (
    edits && {
      title: `Move ${quote(columnNames[column])} ${isInMaster ? 'out of' : 'to'} the master`,
      edits,
      file: file?.name,
    }
  );
}

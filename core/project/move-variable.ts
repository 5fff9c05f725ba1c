import { countBlockIntegers, OUTSIDE } from '../decomposition/decompose';
import { decomposeByRule, type PartitionRule } from '../decomposition/partition-rule';
import { type Fix, quote } from '../formats/diagnostics';
import { patternsFor } from '../formats/partition/patterns';
import type { Model } from '../model/model';
import { MASTER } from '../model/parts';
import type { Project } from './project';
import { readRule } from './read-partitioned';

const MOST_INTEGER_PATTERNS = 20;

/** An editor asks at every move of the cursor. */
const rules = new WeakMap<Project, PartitionRule>();

/**
 * The edit that moves a variable into the master, or out of it, in whichever text holds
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
  // One integer alone is seldom meant to leave the master, so that is offered only where others have.
  const staysPut =
    isInteger[column] && countBlockIntegers({ model: reading.model, decomposition }) === 0;
  if (kind === 'stages' || kind === 'found' || kind === 'xpansion' || staysPut) return undefined;
  const file = project.files.find((candidate) => candidate.kind === kind);
  const rule =
    rules.get(project) ??
    readRule(
      kind,
      reading,
      file?.text,
      kind === 'integers' ? patternsOfIntegers(reading.model) : settingPatterns,
    );
  rules.set(project, rule);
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
  if (isInMaster && isInteger[column] && !mayLeave(reading.model, rule, column)) return undefined;
  const edits = rule.move(column, label);
  return (
    edits && {
      title: `Move ${quote(columnNames[column])} ${isInMaster ? 'out of' : 'to'} the master`,
      edits,
      file: file?.name,
    }
  );
}

/** An integer that would join all blocks into one brings the others back to the master. */
function mayLeave(model: Model, rule: PartitionRule, column: number): boolean {
  const assignment = rule.assignment.with(column, OUTSIDE);
  return decomposeByRule(model, { ...rule, assignment }).partOfColumn[column] !== MASTER;
}

/** A first comment names the integers too, unless that would make it long. They stay in the master either way. */
function patternsOfIntegers({ columnNames, isInteger }: Model): string[] {
  const patterns = patternsFor(
    columnNames,
    (column) => isInteger[column] === 1,
    (column) => isInteger[column] === 0,
  );
  return patterns.length <= MOST_INTEGER_PATTERNS ? patterns : [];
}

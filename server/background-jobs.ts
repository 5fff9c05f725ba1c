import { parentPort, workerData } from 'node:worker_threads';
import {
  type Exported,
  exportPartition,
  type PartitionFormat,
} from '../core/decomposition/export-partition';
import {
  patternsOfMaster,
  type Suggestion,
  suggestDecompositions,
} from '../core/decomposition/find/suggest';
import type { LocatedDiagnostic } from '../core/formats/line-index';
import type { Format } from '../core/formats/reading';
import { withCompletePartition } from '../core/project/complete-partition';
import { type PartitionSummary, summarizePartition } from '../core/project/describe-partition';
import { isTextOf, type TextHashes } from '../core/project/model-hash';
import { findObstacles, locateDiagnostics, type Project } from '../core/project/project';
import { readProject } from '../core/project/read-project';
import type { ProjectSource } from '../core/project/source';
import { type Structure, structureOf } from '../core/project/structure';
import { convertProject, writePart, type Written } from '../core/project/write-project';
import { withModelText } from './model-text';

interface Input {
  readonly source: ProjectSource;
}

export interface CompletePartition extends Pick<Project, 'decomposition' | 'partitionSource'> {
  readonly summary: PartitionSummary;
}

/** With the partition that a solve would use. A model with errors is only a guess, so it is not searched. */
function readCompleted(source: ProjectSource, isModelOnly = true): Project {
  const project = readProject(source, { isModelOnly });
  return findObstacles(project).length > 0 ? project : withCompletePartition(project);
}

const MEND_FIRST = {
  error: "Mend the model's errors first: until then, its structure is only a guess.",
};

const JOBS = {
  analyze: ({ source }: Input): Project => withModelText(readProject(source), source, false),

  checkFile: ({ source }: Input): LocatedDiagnostic[] => locateDiagnostics(readProject(source)),

  isTextOf: ({ source, ...hashes }: Input & TextHashes): { isSame: boolean } => ({
    isSame: isTextOf(readProject(source, { isModelOnly: true }), hashes),
  }),

  convert: ({ source, format }: Input & { format: Format }): Written =>
    convertProject(readProject(source), format),

  part: ({ source, part }: Input & { part: number }): Written =>
    writePart(readCompleted(source, false), part),

  structure: ({ source }: Input): Structure => structureOf(readCompleted(source)),

  completePartition: ({ source }: Input): CompletePartition => {
    const project = readCompleted(source);
    const { reading, decomposition, partitionSource } = project;
    return { decomposition, partitionSource, summary: summarizePartition(reading.model, project) };
  },

  masterPatterns: ({ source }: Input): { patterns: string[] } | { error: string } => {
    const project = readCompleted(source);
    return findObstacles(project).length > 0
      ? MEND_FIRST
      : { patterns: patternsOfMaster(project.reading.model, project.decomposition.partOfColumn) };
  },

  suggest: ({ source }: Input): { suggestions: Suggestion[] } | { error: string } => {
    const project = readProject(source, { isModelOnly: true });
    if (project.partitionSource.kind === 'stages')
      return { error: 'An SMPS model is split by its stages. Change them in its time file.' };
    if (project.partitionSource.kind === 'xpansion')
      return { error: 'An Xpansion study is split into its own problems.' };
    return findObstacles(project).length > 0
      ? MEND_FIRST
      : { suggestions: suggestDecompositions(project.reading.model) };
  },

  exportPartition: ({
    source,
    format,
    patterns,
  }: Input & { format: PartitionFormat; patterns?: readonly string[] }): Exported => {
    const project = readCompleted(
      patterns ? { ...source, master: { patterns, origin: 'flag' } } : source,
    );
    return findObstacles(project).length > 0
      ? MEND_FIRST
      : exportPartition(project.reading, project.decomposition, format);
  },
};

export type Jobs = typeof JOBS;

const { name, input } = workerData as { name: keyof Jobs; input: never };
parentPort?.postMessage(JOBS[name](input));

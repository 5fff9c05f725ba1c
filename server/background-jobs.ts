import { parentPort, workerData } from 'node:worker_threads';
import { exportPartition, type PartitionFormat } from '../core/decomposition/export-partition';
import { type Suggestion, suggestDecompositions } from '../core/decomposition/find/suggest';
import type { LocatedDiagnostic } from '../core/formats/line-index';
import type { Format } from '../core/formats/reading';
import type { ProjectSource } from '../core/project/gather';
import { findObstacles, locateDiagnostics, type Project } from '../core/project/project';
import { readProject } from '../core/project/read-project';
import { type Structure, structureOf } from '../core/project/structure';
import { convertProject, writePart, type Written } from '../core/project/write-project';

interface Input {
  readonly source: ProjectSource;
}

const MEND_FIRST = {
  error: "Mend the model's errors first: until then, its structure is only a guess.",
};

const JOBS = {
  analyze: ({ source }: Input): Project => {
    const project = readProject(source);
    if (typeof source.files.model?.content !== 'string') return project;
    const [model, ...others] = project.files;
    return {
      ...project,
      reading: { ...project.reading, text: '' },
      files: [{ ...model, text: '' }, ...others],
    };
  },

  checkFile: ({ source }: Input): LocatedDiagnostic[] => locateDiagnostics(readProject(source)),

  convert: ({ source, format }: Input & { format: Format }): Written =>
    convertProject(readProject(source), format),

  part: ({ source, part }: Input & { part: number }): Written =>
    writePart(readProject(source), part),

  structure: ({ source }: Input): Structure =>
    structureOf(readProject(source, { isModelOnly: true })),

  suggest: ({ source }: Input): { suggestions: Suggestion[] } | { error: string } => {
    const project = readProject(source, { isModelOnly: true });
    if (project.partitionSource.kind === 'stages')
      return { error: 'An SMPS model is split by its stages. Change them in its time file.' };
    return findObstacles(project).length > 0
      ? MEND_FIRST
      : { suggestions: suggestDecompositions(project.reading.model) };
  },

  exportPartition: ({
    source,
    format,
    patterns,
  }: Input & { format: PartitionFormat; patterns?: readonly string[] }):
    { text: string } | { error: string } => {
    const project = readProject(
      patterns ? { ...source, master: { patterns, origin: 'flag' } } : source,
      { isModelOnly: true },
    );
    return findObstacles(project).length > 0
      ? MEND_FIRST
      : exportPartition(project.reading, project.decomposition, format);
  },
};

export type Jobs = typeof JOBS;

const { name, input } = workerData as { name: keyof Jobs; input: never };
parentPort?.postMessage(JOBS[name](input));

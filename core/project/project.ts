import { basename } from 'node:path';
import type { Decomposition } from '../decomposition/decompose';
import { type Diagnostic, preventsSolving, printable } from '../formats/diagnostics';
import { locate, type LocatedDiagnostic } from '../formats/line-index';
import type { Mentions } from '../formats/mentions';
import type { NamePositions } from '../formats/name-table';
import type { Reading } from '../formats/reading';
import type { StochasticModel } from '../stochastic/two-stage';
import type { FileKind } from './file-names';

/** A model with the files that belong to it, all read. It is plain data, and can come from another thread. */
export interface Project {
  /** The name of the file that was asked for. */
  readonly entry: string;
  /** Of the model, or of an SMPS core. Its diagnostics are the reader's alone. */
  readonly reading: Reading;
  /** The model first; of a study, its structure file. */
  readonly files: readonly ProjectFile[];
  /** Of an SMPS core, all later stages are one block. */
  readonly decomposition: Decomposition;
  readonly partitionSource: PartitionSource;
  readonly stochastic: StochasticModel | undefined;
  /** Of a study, whose `reading` has no text: the master's file, and then those that @1, @2 and so on stand for. */
  readonly origins?: readonly Origin[];
}

/** A file, and where it first names each of its own columns and rows. */
export interface Origin extends Readonly<Record<'column' | 'row', NamePositions>> {
  readonly name: string;
  /** Of its costs. */
  readonly weight: number;
}

/** The files of a project as text, before they are read against the model. */
export type Texts = Partial<Record<FileKind, Pick<ProjectFile, 'kind' | 'name' | 'text'>>>;

export interface ProjectFile {
  readonly kind: FileKind | 'problem';
  readonly name: string;
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
  /** Where it names the model's columns and rows. For the model itself, only where its `@master` comments do. */
  readonly mentions?: Mentions;
}

export const PARTITION_KINDS = [
  'stages',
  'flag',
  'comment',
  'dec',
  'ann',
  'setting',
  'integers',
  'found',
  'xpansion',
  'suffix',
] as const;

export interface PartitionSource {
  readonly kind: (typeof PARTITION_KINDS)[number];
  /** Completes the sentence "The partition comes from ...". */
  readonly title: string;
  /** The search has added to the master that was given. */
  readonly isCompleted?: boolean;
  /** Present if a file declares blocks: for each column the number of its block there, or -1. */
  readonly declaredNumbers?: Float64Array;
}

export const INTEGERS: PartitionSource = { kind: 'integers', title: 'the integer variables' };

export const FOUND: PartitionSource = { kind: 'found', title: "the model's structure" };

export function describeOrigins([, ...subproblems]: readonly Origin[]): string {
  const ends = [...new Set([0, subproblems.length - 1])].map(
    (at) => `@${at + 1} is ${printable(basename(subproblems[at].name))}`,
  );
  const weights = subproblems.map(({ weight }) => Number(weight.toPrecision(6)));
  const range = new Set([Math.min(...weights), Math.max(...weights)]);
  return `A subproblem's costs have the weight ${[...range].join(' to ')}. Its names end in @ and its number, in the order of the problems' names: ${ends.join(', and ')}.`;
}

export function locateDiagnostics({ entry, files }: Project): LocatedDiagnostic[] {
  return files.flatMap(({ name, text, diagnostics }) =>
    locate(text, diagnostics).map((diagnostic) =>
      name === entry ? diagnostic : { file: name, ...diagnostic },
    ),
  );
}

/** There is a model, and nothing in its files keeps it from being solved. */
export function isSound({ files }: Project): boolean {
  return hasModel(files) && !files.some(({ diagnostics }) => diagnostics.some(preventsSolving));
}

function hasModel([{ kind }]: Project['files']): boolean {
  return kind === 'model' || kind === 'structure';
}

/** What keeps the project from being solved or converted: its errors, or else the parts that are not supported. */
export function findObstacles(project: Project): LocatedDiagnostic[] {
  // A partition file can be checked by itself, but there is nothing to solve.
  const isMissing = ({ code }: LocatedDiagnostic): boolean =>
    code === 'unused-partition' && !hasModel(project.files);
  const obstacles = locateDiagnostics(project)
    .map((found): LocatedDiagnostic =>
      isMissing(found) ? { ...found, code: 'missing-file', severity: 'error' } : found,
    )
    .filter(preventsSolving);
  const errors = obstacles.filter(({ severity }) => severity === 'error');
  return errors.length > 0 ? errors : obstacles;
}

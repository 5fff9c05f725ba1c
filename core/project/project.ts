import type { Decomposition } from '../decomposition/decompose';
import { type Diagnostic, preventsSolving } from '../formats/diagnostics';
import { locate, type LocatedDiagnostic } from '../formats/line-index';
import type { Mentions } from '../formats/mentions';
import type { Reading } from '../formats/reading';
import type { StochasticModel } from '../stochastic/two-stage';
import type { FileKind } from './file-names';

/** A model with the files that belong to it, all read. It is plain data, and can come from another thread. */
export interface Project {
  /** The name of the file that was asked for. */
  readonly entry: string;
  /** Of the model, or of an SMPS core. Its diagnostics are the reader's alone. */
  readonly reading: Reading;
  /** The model first. */
  readonly files: readonly ProjectFile[];
  /** Of an SMPS core, all later stages are one block. */
  readonly decomposition: Decomposition;
  readonly partitionSource: PartitionSource;
  readonly stochastic: StochasticModel | undefined;
}

export interface ProjectFile {
  readonly kind: FileKind;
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

export function locateDiagnostics({ entry, files }: Project): LocatedDiagnostic[] {
  return files.flatMap(({ name, text, diagnostics }) =>
    locate(text, diagnostics).map((diagnostic) =>
      name === entry ? diagnostic : { file: name, ...diagnostic },
    ),
  );
}

/** There is a model, and nothing in its files keeps it from being solved. */
export function isSound({ files }: Project): boolean {
  return (
    files[0].kind === 'model' && !files.some(({ diagnostics }) => diagnostics.some(preventsSolving))
  );
}

/** What keeps the project from being solved or converted: its errors, or else the parts that are not supported. */
export function findObstacles(project: Project): LocatedDiagnostic[] {
  // A partition file can be checked by itself, but there is nothing to solve.
  const isMissing = ({ code }: LocatedDiagnostic): boolean =>
    code === 'unused-partition' && project.files[0].kind !== 'model';
  const obstacles = locateDiagnostics(project)
    .map((found): LocatedDiagnostic =>
      isMissing(found) ? { ...found, code: 'missing-file', severity: 'error' } : found,
    )
    .filter(preventsSolving);
  const errors = obstacles.filter(({ severity }) => severity === 'error');
  return errors.length > 0 ? errors : obstacles;
}

import type { Model } from '../model/model';
import type { Diagnostic, Span } from './diagnostics';
import type { Mentions } from './mentions';
import type { NamePositions } from './name-table';

/** Those that are edited and written. */
export type Format = 'lp' | 'mps';

/** AMPL's `.nl` is only read. */
export type ReadFormat = Format | 'nl';

/** The texts of the `.col` and `.row` files beside an `.nl` file. */
export type NameFiles = Partial<Record<'columns' | 'rows', string>>;

export interface ReadOptions {
  /** Leaves out what only an editor needs: `mentions`, and in a project the findings about the whole model. */
  readonly isModelOnly?: boolean;
  /** With `isModelOnly`: a reading of the text before an edit, which may spare most of the work. */
  readonly earlier?: Reading;
  readonly names?: NameFiles;
}

/** The span is that of the heading; the section runs to the next one. */
export interface SectionHeading extends Span {
  /** For LP, a `Section`; for MPS, the heading in capitals. */
  readonly kind: string;
}

export const NOT_IN_MODEL = -1;
export const OBJECTIVE = -2;

/**
 * What a reader makes of a text. There is always a model; it means what the text means only if no
 * diagnostic prevents solving.
 */
export interface Reading {
  readonly format: ReadFormat;
  readonly text: string;
  readonly model: Model;
  readonly diagnostics: readonly Diagnostic[];
  readonly sections: readonly SectionHeading[];
  readonly mentions: Mentions;
  readonly columnPositions: NamePositions;
  /** For the model's rows. A row with no name has an empty span at its start. */
  readonly rowPositions: NamePositions;
  /** Where each of the model's rows ends. In MPS that is the end of its name. */
  readonly rowEnds: Int32Array;
  /** For each row name that is declared: its row of the model, `OBJECTIVE` or `NOT_IN_MODEL`. */
  readonly declaredRows: Int32Array;
  /** An MPS file that means what it means only in fixed columns. */
  readonly needsFixedColumns: boolean;
  /** In LP, the objective's label if it has one. */
  readonly objectiveLabel?: string;
  readonly mps?: MpsDetails;
  /** Present if it has the suffix `benders`. */
  readonly nl?: NlDetails;
}

export interface NlDetails {
  /** For each column, the master or a block. */
  readonly assignment: Int32Array;
  /** For each block, its value of the suffix. */
  readonly labels: readonly string[];
}

/** What the other files of an SMPS model need to know of its core, beyond the model. */
export interface MpsDetails {
  /** In the order of `declaredRows`. */
  readonly declaredNames: NamePositions;
  /** For each row of the model, 1 if its right-hand side is its upper side. */
  readonly opensDownwards: Uint8Array;
  /** For RHS, RANGES and BOUNDS, the name of the set that counts. */
  readonly sets: ReadonlyMap<string, string>;
}

export function hasErrors({ diagnostics }: Reading): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

export function hasAmbiguousNames({ diagnostics }: Reading): boolean {
  return diagnostics.some(({ code }) => code === 'ambiguous-name');
}

export function nameOfSymbol({ mentions, text }: Reading, symbol: number): string {
  const first = mentions.symbols.indexOf(symbol);
  return text.slice(mentions.starts[first], mentions.ends[first]);
}

/** The section that holds `offset`. */
export function sectionAt({ sections }: Reading, offset: number): SectionHeading | undefined {
  return sections.findLast(({ start }) => start <= offset);
}

/** Where a section's text ends: at the next heading, or with the file. */
export function endOfSection({ sections, text }: Reading, index: number): number {
  return sections[index + 1]?.start ?? text.length;
}

import type { Exported, PartitionFormat } from '../decomposition/export-partition';
import type { Suggestion } from '../decomposition/find/suggest';
import type { Format } from '../formats/reading';
import type { PartitionSummary } from '../project/describe-partition';
import type { TextHashes } from '../project/model-hash';
import type { Structure } from '../project/structure';
import type { Written } from '../project/write-project';
import type { Explanation } from '../run/events';

/** `error` is a whole sentence. */
type OrError<Result> = Result | { readonly error: string };

/** A stretch of a file, in the protocol's lines and characters, which count from 0. */
export interface Place {
  readonly uri: string;
  readonly range: Record<'start' | 'end', { readonly line: number; readonly character: number }>;
}

/**
 * What the extension asks of the language server beyond the protocol. Each also has a `uri`, and is
 * about the open document, whose `version` it then gives, or else the file on disk.
 */
export interface ServerRequests {
  'benders/convert': { parameters: { readonly format: Format }; result: Written };
  /** Publishes the diagnostics of a file that no editor holds as text: packed, or too large. */
  'benders/checkFile': {
    parameters: object;
    result: OrError<{ readonly errors: number; readonly warnings: number }>;
  };
  /** Takes those diagnostics back. */
  'benders/forgetFile': { parameters: object; result: null };
  'benders/structure': { parameters: object; result: OrError<Structure> };
  'benders/suggest': {
    parameters: object;
    result: OrError<{ readonly suggestions: readonly Suggestion[] }>;
  };
  /** Patterns that match exactly the master in use. */
  'benders/masterPatterns': {
    parameters: object;
    result: OrError<{ readonly patterns: readonly string[] }>;
  };
  /** Of the partition in use, or of the one that `patterns` give. */
  'benders/exportPartition': {
    parameters: { readonly format: PartitionFormat; readonly patterns?: readonly string[] };
    result: Exported;
  };
  /** Shows a result in the model's text; `null` takes it away. */
  'benders/showResult': {
    parameters: { readonly shown: ShownResult | null };
    result: OrError<null>;
  };
  /** Whether the model's text is now the one that a run has solved. */
  'benders/isTextOf': {
    parameters: TextHashes;
    result: OrError<{ readonly isSame: boolean }>;
  };
  /** Part 0 is the master. */
  'benders/part': { parameters: { readonly part: number }; result: Written };
  /** Where a row, a variable, or the variable's term in the row is written. The document must be open. */
  'benders/locate': {
    parameters: { readonly row?: string; readonly column?: string };
    result: OrError<Place>;
  };
}

/** What the server asks of the extension, about files that are not on its disk. Another editor need not answer. */
export interface ClientRequests {
  /** The bytes in base 64, or null if there is no such file. */
  'benders/readFile': string | null;
  'benders/listFolder': readonly string[];
}

export interface ShownResult extends Explanation, TextHashes {
  /** Such as "optimal, 8298.49". */
  readonly label: string;
  /** One a line. */
  readonly names: string;
  /** Doubles, in base 64. */
  readonly values: string;
  /** Packed in the same way. */
  readonly prices?: Record<'rows' | 'duals' | 'reducedCosts', string> & {
    readonly areIntegersFixed: boolean;
  };
}

/** The server sends this whenever it has read an open document anew. */
export const ANALYZED = 'benders/analyzed';

export interface Analyzed {
  readonly uri: string;
  readonly version: number;
  readonly result: { readonly label: string; readonly isStale: boolean } | null;
  /** Null while the model has errors. */
  readonly summary: PartitionSummary | null;
  /** The search for a better partition is still running, and another of these will follow. */
  readonly isSearching: boolean;
}

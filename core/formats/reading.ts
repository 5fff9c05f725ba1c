import type { Model } from '../model/model';
import type { Diagnostic } from './diagnostics';
import type { NamePositions } from './name-table';

/**
 * What a reader makes of a text. There is always a model; it means what the text means only if no
 * diagnostic prevents solving.
 */
export interface Reading {
  readonly model: Model;
  readonly diagnostics: readonly Diagnostic[];
  readonly columnPositions: NamePositions;
  /** A row with no name has an empty span at its start. */
  readonly rowPositions: NamePositions;
}

import type { OpenBlocks } from '../blocks/block-evaluator';
import type { Highs } from '../lp/highs';
import type { TreeLink } from '../search/tree/sharing';

/** What a host lends to the methods. */
export interface Engine {
  readonly highs: Highs;
  readonly openBlocks: OpenBlocks;
  /** Starts a second tree for the same plan on another thread. Absent if there is none to spare. */
  readonly openPartner?: () => TreeLink;
}

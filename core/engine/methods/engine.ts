import type { OpenBlocks } from '../blocks/block-evaluator';
import type { Highs } from '../lp/highs';
import type { Memory } from '../plan/start';
import type { OpenPartner } from '../search/tree/sharing';

/** What a host lends to the methods. */
export interface Engine {
  readonly highs: Highs;
  readonly openBlocks: OpenBlocks;
  readonly openPartner?: OpenPartner;
  /** Takes what a Benders search has learned, when that ends. */
  readonly remember?: (memory: Memory) => void;
}

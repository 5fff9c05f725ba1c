import * as is from 'valibot';
import type { Structure } from '../project/structure';
import type { RunEvent } from './events';

/** What the extension tells the convergence page. */
export interface ToPage {
  /** A batch that begins with `started` replaces what the page shows. */
  readonly events: readonly RunEvent[];
}

const REVEAL = is.object({
  type: is.literal('reveal'),
  row: is.optional(is.string()),
  column: is.optional(is.string()),
});

/** What the convergence page may ask of the extension. */
export const FROM_PAGE = is.object({
  type: is.picklist(['ready', 'stop', 'show-log', 'solve-directly', 'suggest-decomposition']),
});

export type FromPage = is.InferOutput<typeof FROM_PAGE>;

export type ToStructurePage =
  | { readonly type: 'structure'; readonly uri: string; readonly structure: Structure }
  | { readonly type: 'error'; readonly message: string };

/** What the structure page may ask of the extension. */
export const FROM_STRUCTURE_PAGE = is.variant('type', [
  is.object({ type: is.literal('ready') }),
  is.object({ type: is.literal('suggest') }),
  is.object({ type: is.literal('export'), format: is.picklist(['dec', 'ann']) }),
  is.object({
    type: is.literal('open-part'),
    part: is.optional(is.pipe(is.number(), is.integer(), is.minValue(0))),
  }),
  REVEAL,
]);

export type FromStructurePage = is.InferOutput<typeof FROM_STRUCTURE_PAGE>;

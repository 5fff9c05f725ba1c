import * as is from 'valibot';
import type { Structure } from '../project/structure';
import type { RunAnswer } from '../run/checkpoint';
import type { RunEvent } from '../run/events';
import { METHOD_NAMES } from '../run/options';
import type { Question, Reply } from '../run/study';

export const TABS = [
  'convergence',
  'solution',
  'families',
  'rows',
  'scenarios',
  'compare',
] as const;
export type Tab = (typeof TABS)[number];

/** Variables or rows. The names are one a line, and `parts` are as in `Solution`. */
export interface PackedValues {
  readonly names: string;
  readonly values: Float64Array;
  /** The variables' reduced costs, or the rows' slacks. */
  readonly others?: Float64Array;
  readonly parts?: readonly number[];
}

/** What the extension tells the convergence page. */
export type ToRunPage =
  /** The first is shown, and the others are overlaid. The page forgets any that are not listed. */
  | {
      readonly type: 'runs';
      readonly runs: readonly {
        readonly id: string;
        readonly isLive: boolean;
        readonly hasModel: boolean;
      }[];
      readonly tab?: Tab;
    }
  /** A batch that begins with `started` replaces what the page has of that run. The page replies `drawn`. */
  | { readonly type: 'events'; readonly id: string; readonly events: readonly RunEvent[] }
  /** Of a run that was cut short. Its values come as those of any other. */
  | { readonly type: 'saved-answer'; readonly id: string; readonly answer: RunAnswer }
  /** `change` is a sentence while the model's text is not the run's. */
  | { readonly type: 'change'; readonly id: string; readonly change?: string }
  | {
      readonly type: 'solution';
      readonly id: string;
      readonly variables: PackedValues;
      readonly rows?: PackedValues;
    }
  /** With no reply, the question is being worked on. */
  | {
      readonly type: 'study';
      readonly id: string;
      readonly kind: Question['kind'];
      readonly reply?: Reply;
    }
  | { readonly type: 'draw-chart' };

const REVEAL = is.object({
  type: is.literal('reveal'),
  row: is.optional(is.string()),
  column: is.optional(is.string()),
});

const RUN_PAGE_REQUEST = is.variant('type', [
  is.object({
    type: is.picklist([
      'ready',
      'drawn',
      'stop',
      'show-log',
      'show-structure',
      'export',
      'overlay',
      'clear-overlays',
      'continue',
      'find-prices',
      'ask-costs',
      'assess',
    ]),
  }),
  is.object({ type: is.literal('open-overlay'), id: is.string() }),
  is.object({
    type: is.literal('suggestion'),
    suggestion: is.picklist(['solve-directly', 'suggest-decomposition', 'sample']),
  }),
  is.object({ type: is.literal('ask-scenario'), scenario: is.string() }),
  is.object({
    type: is.literal('export-family'),
    members: is.picklist(['variables', 'rows']),
    label: is.string(),
  }),
  is.object({ type: is.literal('remedy'), label: is.string() }),
  is.object({
    type: is.literal('compare'),
    methods: is.pipe(is.array(is.picklist(METHOD_NAMES)), is.maxLength(METHOD_NAMES.length)),
    timeLimit: is.pipe(is.number(), is.finite(), is.minValue(0)),
  }),
  // In base 64, in which every PNG file starts so. Empty if there is no chart.
  is.object({
    type: is.literal('chart'),
    png: is.pipe(is.string(), is.regex(/^(?:iVBORw0KGgo|$)/)),
  }),
  REVEAL,
]);

/** What the convergence page may ask of the extension. `run` is the one that it shows at that moment. */
export const FROM_RUN_PAGE = is.intersect([
  RUN_PAGE_REQUEST,
  is.object({ run: is.optional(is.string()) }),
]);

export type FromRunPage = is.InferOutput<typeof FROM_RUN_PAGE>;

export type ToStructurePage =
  | { readonly type: 'structure'; readonly uri: string; readonly structure: Structure }
  | { readonly type: 'error'; readonly message: string };

/** What the structure page may ask of the extension. */
export const FROM_STRUCTURE_PAGE = is.variant('type', [
  is.object({ type: is.literal('ready') }),
  is.object({ type: is.literal('suggest') }),
  is.object({ type: is.literal('save') }),
  is.object({ type: is.literal('export'), format: is.picklist(['dec', 'ann']) }),
  is.object({
    type: is.literal('open-part'),
    part: is.optional(is.pipe(is.number(), is.integer(), is.minValue(0))),
  }),
  REVEAL,
]);

export type FromStructurePage = is.InferOutput<typeof FROM_STRUCTURE_PAGE>;

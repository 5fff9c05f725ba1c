import type { RunEvent } from './events';

/** What the extension tells the convergence page. */
export interface ToPage {
  /** A batch that begins with `started` replaces what the page shows. */
  readonly events: readonly RunEvent[];
}

/** What the page asks of the extension. */
export interface FromPage {
  readonly type: 'ready' | 'stop' | 'show-log' | 'solve-directly';
}

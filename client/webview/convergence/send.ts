import type { FromRunPage, Tab } from '../../../core/protocol/view-messages';
import { element } from '../shared/dom';

/** What to open again after a reload. */
interface PageState {
  readonly id: string;
  readonly overlays: readonly string[];
  readonly tab: Tab;
}

const editor = acquireVsCodeApi<PageState>();
let state: PageState | undefined;

export function setState(next: PageState): void {
  if (JSON.stringify(next) !== JSON.stringify(state)) editor.setState(next);
  state = next;
}

export function send(message: FromRunPage): void {
  editor.postMessage({ ...message, run: state?.id });
}

/** The second half of a double click is no second press: it would land on whatever button has taken the place of the first. */
export function ignoreDoubleClicks(): void {
  const ignore = (event: MouseEvent): void => {
    // Zooming, sorting and showing more are meant to be repeated.
    const isOnButton = (event.target as Element).closest(
      'button:not(.charts *, .table *, .detail *)',
    );
    if (event.detail < 2 || !isOnButton) return;
    event.stopPropagation();
    event.preventDefault();
  };
  window.addEventListener('click', ignore, true);
}

/** Text that goes to a row or variable in the model when it is clicked. */
export function sourceLink(text: string, place: { row: string } | { column: string }): HTMLElement {
  const link = element('button', 'link', text);
  link.addEventListener('click', () => send({ type: 'reveal', ...place }));
  return link;
}

import type { FromRunPage } from '../../../core/protocol/view-messages';
import { element } from '../shared/dom';

/** The state is the run to open again after a reload. */
export const editor = acquireVsCodeApi<{ id: string }>();

export function send(message: FromRunPage): void {
  editor.postMessage(message);
}

/** Text that goes to a row or variable in the model when it is clicked. */
export function sourceLink(text: string, place: { row: string } | { column: string }): HTMLElement {
  const link = element('button', 'link', text);
  link.addEventListener('click', () => send({ type: 'reveal', ...place }));
  return link;
}

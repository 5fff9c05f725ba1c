import { SUGGESTION_LABELS } from '../../../core/run/format-values';
import { RunSummary } from '../../../core/run/summary';
import type { FromPage, ToPage } from '../../../core/run/view-messages';
import { Charts } from './charts';
import { button, element } from '../shared/dom';
import { Header } from './header';
import { RunSeries } from './series';

const editor = acquireVsCodeApi();
const send = (message: FromPage): void => editor.postMessage(message);

let summary = new RunSummary();
let series = new RunSeries();
let isDrawPending = false;

const header = new Header(send);
const charts = new Charts();
const notices = element('ul', 'notices');
const advice = element('div', 'advice');
document.body.append(header.root, advice, charts.root, notices);

window.addEventListener('message', ({ data }: MessageEvent<Partial<ToPage> | undefined>) => {
  for (const event of data?.events ?? []) {
    if (event.type === 'started') {
      summary = new RunSummary();
      series = new RunSeries();
      notices.replaceChildren();
      advice.replaceChildren();
    }
    if (event.type === 'notice' && event.suggestion) {
      const type = event.suggestion;
      advice.append(
        element('p', '', event.message),
        button('lightbulb', SUGGESTION_LABELS[type], () => send({ type })),
      );
    } else if (event.type === 'notice') {
      notices.append(element('li', '', event.message));
    }
    summary.add(event);
    series.add(event, summary);
  }
  scheduleDraw();
});

// The editor changes the body's class, and the root's style, when the theme changes.
const themeObserver = new MutationObserver(scheduleDraw);
themeObserver.observe(document.body, { attributes: true });
themeObserver.observe(document.documentElement, { attributes: true });

scheduleDraw();
send({ type: 'ready' });

function scheduleDraw(): void {
  if (isDrawPending) return;
  isDrawPending = true;
  requestAnimationFrame(() => {
    isDrawPending = false;
    header.show(summary);
    charts.show(series, summary);
  });
}

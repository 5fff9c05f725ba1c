import type { PackedValues, Tab, ToRunPage } from '../../../core/protocol/view-messages';
import { formatNumber } from '../../../core/run/format-values';
import { element, oncePerFrame, onThemeChange } from '../shared/dom';
import { Advice } from './advice';
import { chartsAsPng } from './chart-image';
import { CompareTab } from './compare-tab';
import { ConvergenceTab } from './convergence-tab';
import { FamiliesTab } from './families-tab';
import { describeState, Header } from './header';
import { RowsTab } from './rows-tab';
import { type NamedValues, RunData } from './run-data';
import { ScenariosTab } from './scenarios-tab';
import { ignoreDoubleClicks, send, setState } from './send';
import { SolutionTab } from './solution-tab';
import { Tabs } from './tabs';

/** The first is shown, and the others are overlaid. */
let runs = [new RunData()];
let hasModel = false;
/** The extension holds back further events until it hears that these are drawn. */
let hasNewEvents = false;

const redraw = oncePerFrame(draw);
const header = new Header();
const advice = new Advice();
const convergence = new ConvergenceTab(redraw, () => tabs.open('solution'));
const solution = new SolutionTab();
const families = new FamiliesTab();
const rows = new RowsTab();
const scenarios = new ScenariosTab();
const compare = new CompareTab(redraw);
const tabs: Tabs<Tab> = new Tabs<Tab>(
  {
    convergence: ['Convergence', convergence.root],
    solution: ['Solution', solution.root],
    families: ['Families', families.root],
    rows: ['Rows', rows.root],
    scenarios: ['Scenarios', scenarios.root],
    compare: ['Compare', compare.root],
  },
  redraw,
);
const main = element('main', '', ...tabs.elements);
document.body.append(header.root, advice.root, main);

window.addEventListener('message', ({ data }: MessageEvent<ToRunPage | undefined>) => {
  if (data) receive(data);
  redraw();
});
onThemeChange(redraw);
ignoreDoubleClicks();
redraw();
send({ type: 'ready' });

function receive(message: ToRunPage): void {
  const index = 'id' in message ? runs.findIndex(({ id }) => id === message.id) : -1;
  if (message.type === 'runs') {
    const isOther = message.runs[0].id !== runs[0].id;
    // A user who is reading the values wants the new ones after solving again.
    const staysOnTab = !isOther || (isReadingValues() && runs[0].hasSolution);
    if (message.tab ?? !staysOnTab) tabs.open(message.tab ?? 'convergence');
    runs = message.runs.map(
      ({ id, isLive }) => runs.find((run) => run.id === id) ?? new RunData(id, isLive),
    );
    hasModel = message.runs[0].hasModel;
  } else if (message.type === 'events' && index >= 0) {
    if (message.events.at(0)?.type === 'started')
      runs[index] = new RunData(message.id, runs[index].isLive);
    for (const event of message.events) runs[index].add(event);
    hasNewEvents = true;
    const last = message.events.at(-1);
    if (
      index === 0 &&
      tabs.current !== 'compare' &&
      last?.type === 'finished' &&
      (last.conflict ?? last.runaway)
    )
      tabs.open('solution');
  } else if (message.type === 'saved-answer' && index >= 0) {
    runs[index].savedAnswer = message.answer;
  } else if (message.type === 'change' && index >= 0) {
    runs[index].noteChange(message.change);
  } else if (message.type === 'solution' && index >= 0) {
    runs[index].solution = unpacked(message.variables);
    runs[index].rows = message.rows && unpacked(message.rows);
  } else if (message.type === 'study' && index >= 0) {
    runs[index].studies.set(message.kind, message.reply ?? 'working');
  } else if (message.type === 'draw-chart') {
    sendChart();
  }
}

function unpacked(values: PackedValues): NamedValues {
  return { ...values, names: values.values.length > 0 ? values.names.split('\n') : [] };
}

function isReadingValues(): boolean {
  return tabs.current !== 'convergence' && tabs.current !== 'compare';
}

/** Only the tab in view is drawn. */
function draw(): void {
  const [run] = runs;
  const { final, model } = run.summary;
  // A task after this frame runs once it has been painted.
  if (hasNewEvents) setTimeout(() => send({ type: 'drawn' }));
  hasNewEvents = false;
  if (run.id !== '')
    setState({ id: run.id, overlays: runs.slice(1).map(({ id }) => id), tab: tabs.current });
  header.show(run, hasModel);
  advice.show(run, hasModel);
  advice.root.hidden ||= tabs.current === 'compare' || (isReadingValues() && run.hasSolution);
  main.hidden = model === undefined && runs.length === 1;
  if (model) tabs.offer('scenarios', model.scenarios !== undefined);
  tabs.rename(
    'solution',
    final?.type !== 'finished'
      ? 'Solution'
      : final.conflict
        ? 'Conflict'
        : final.runaway
          ? 'Runaway variables'
          : 'Solution',
  );
  if (tabs.current === 'convergence') convergence.show(run);
  if (tabs.current === 'solution') solution.show(run);
  if (tabs.current === 'families') families.show(run);
  if (tabs.current === 'rows') rows.show(run, hasModel);
  if (tabs.current === 'scenarios') scenarios.show(run, hasModel);
  if (tabs.current === 'compare') compare.show(runs, hasModel);
}

function sendChart(): void {
  if (isReadingValues()) tabs.open('convergence');
  draw();
  // A chart that has just come into view gets its size in the next frame, and is drawn after that.
  requestAnimationFrame(() =>
    requestAnimationFrame(() => {
      const { summary } = runs[0];
      const isComparing = tabs.current === 'compare' && compare.chart !== undefined;
      const figures = `${summary.method}, ${describeState(runs[0]).label.toLowerCase()}, best ${formatNumber(runs[0].objective)}, bound ${formatNumber(summary.bound)}`;
      const { axis } = (isComparing ? compare : convergence.charts).control;
      const title = `${summary.started?.file}${isComparing ? '' : `: ${figures}`}, by ${axis === 'seconds' ? 'time' : axis}`;
      send({
        type: 'chart',
        png: chartsAsPng(
          title,
          isComparing && compare.chart ? [compare.chart] : convergence.charts.all,
        ),
      });
    }),
  );
}

import type uPlot from 'uplot';
import { element } from '../shared/dom';
import { AxisControl } from './axis-control';
import { Chart, type ChartDesign } from './chart';
import { boundsDesign, cutsDesign, drawableGap, gapDesign, timeDesign } from './designs';
import { drawNewSolutions, drawPhases, drawSelection } from './marks';
import { RunData } from './run-data';
import { type Stretch, sampleMoments } from './series';

/** About one for each pixel, however long the run is. */
const MOST_SAMPLES = 700;
const LONG_SHARE = 2 / 3;
const MARGIN_SHARE = 0.15;

/** The bounds, the gap, the cuts and the times of a run, on one axis and with one cursor. */
export class Charts {
  readonly root: HTMLElement;
  readonly all: readonly Chart[];
  readonly control: AxisControl;
  private run = new RunData();
  private samples: Stretch[] = [];
  /** The position of an iteration. */
  private selected: number | undefined;
  private hasEnded = false;

  constructor(redraw: () => void, onPick: (position: number) => void) {
    this.control = new AxisControl('iteration', redraw);
    const sampleAt = (index: number | null): Stretch | undefined => this.samples[index ?? -1];
    const shared = this.control.share('run', (index) =>
      onPick(Math.max(0, this.samples[index]?.moment.position ?? 0)),
    );
    const designs = [
      boundsDesign(sampleAt, () => this.control.window !== undefined),
      gapDesign(sampleAt),
      cutsDesign(sampleAt),
      timeDesign(sampleAt),
    ];
    this.all = designs.map(
      (design) => new Chart({ ...design, decorate: (plot) => this.decorate(plot, design) }, shared),
    );
    this.root = element('div', 'charts', this.control.root, ...this.all.map(({ root }) => root));
  }

  select(position: number): void {
    this.selected = position;
    if (this.selectedX !== undefined) this.control.reveal(this.selectedX);
  }

  show(run: RunData): void {
    const { control } = this;
    if (run !== this.run) {
      this.run = run;
      this.selected = undefined;
      this.hasEnded = false;
      control.zoom(undefined);
    }
    const { axis } = control;
    const moments = run.moments[axis];
    control.end = moments.at(-1)?.[axis] ?? 0;
    if (!this.hasEnded && run.summary.final) this.skipLongSamples();
    const { window } = control;
    control.focus = this.selectedX;
    const samples = (this.samples = sampleMoments(moments, axis, window, MOST_SAMPLES));
    const column = (read: (sample: Stretch) => number | null | undefined): (number | null)[] =>
      samples.map((sample) => read(sample) ?? null);
    const x = samples.map(({ moment }) => moment[axis]);
    const target = run.summary.started?.options.gap ?? 0;

    const [bounds, gap, cuts, time] = this.all;
    cuts.root.hidden = time.root.hidden = run.summary.method === 'direct';
    bounds.root.classList.toggle('has-unproven', run.hasUnprovenObjective);
    bounds.root.classList.toggle('has-race', run.hasRace);
    cuts.root.classList.toggle('has-integer', run.summary.integerCuts > 0);
    cuts.heading.textContent = samples.some(
      ({ moment, busiest }) => busiest && busiest !== moment.event,
    )
      ? 'Cuts added, at most'
      : 'Cuts added';
    bounds.show(
      x,
      column(({ moment }) => moment.best),
      column(({ moment }) => moment.bound),
      column(({ moment }) => moment.event?.masterObjective),
      column(({ moment }) => moment.directBound),
    );
    gap.show(
      x,
      column(({ moment }) => drawableGap(moment.gap, target)),
      column(() => target || null),
    );
    cuts.show(
      x,
      column(
        ({ busiest }) => (busiest && busiest.optimalityCuts + busiest.feasibilityCuts) || null,
      ),
      column(({ busiest }) => busiest?.optimalityCuts || null),
      column(({ busiest }) => busiest?.integerCuts),
    );
    time.show(
      x,
      column(({ moment }) => moment.masterSeconds),
      column(({ moment }) => moment.blockSeconds),
    );
  }

  private get selectedX(): number | undefined {
    return this.run.iterations[this.selected ?? -1]?.[this.control.axis];
  }

  /** Samples have no bounds. Where they fill most of the chart, a run that has ended is shown from where they end. */
  private skipLongSamples(): void {
    const { control, run } = this;
    this.hasEnded = true;
    const [first, second] = run.phases;
    const isUntouched = control.axis === 'iteration' && control.window === undefined;
    if (!isUntouched || first?.phase !== 'sample' || second === undefined) return;
    const [from, end] = [second.iteration, control.end];
    const margin = MARGIN_SHARE * (end - from);
    if (from > LONG_SHARE * end) control.zoom([from - margin - 1, end + margin]);
  }

  private decorate(plot: uPlot, { className }: ChartDesign): void {
    const { run, control, selectedX, samples } = this;
    const isBounds = className === 'bounds';
    drawPhases(
      plot,
      run.phases.map((start) => ({ name: start.phase, x: start[control.axis] })),
      isBounds,
    );
    if (isBounds)
      drawNewSolutions(plot, control.window ? (samples.at(0)?.moment.best ?? null) : null);
    if (selectedX !== undefined) drawSelection(plot, selectedX);
  }
}

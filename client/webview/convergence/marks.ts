import type uPlot from 'uplot';
import { themeValue } from '../shared/dom';

/** In pixels. */
const DIAMOND_RADIUS = 4;
const LEAST_PHASE_WIDTH = 6;
const LEAST_BLOCK_WIDTH = 20;
const TICK_LENGTH = 6;

/** A line where each phase starts, with its name if there is room. */
export function drawPhases(
  plot: uPlot,
  phases: readonly { readonly name: string; readonly x: number }[],
  isLabelled: boolean,
): void {
  const scale = devicePixelRatio;
  const { left, top, width } = plot.bbox;
  const starts = phases.map(({ x }) => Math.max(left, plot.valToPos(x, 'x', true)));
  withinPlot(
    plot,
    themeValue('--axis'),
    (context) => {
      context.setLineDash([2 * scale, 3 * scale]);
      context.font = `${10 * scale}px ${themeValue('--vscode-font-family')}`;
      context.textAlign = 'left';
      context.textBaseline = 'bottom';
      phases.forEach(({ name }, index) => {
        const room = Math.min(starts[index + 1] ?? Infinity, left + width) - starts[index];
        if (index > 0 && starts[index] > left && room >= LEAST_PHASE_WIDTH * scale)
          drawUpright(plot, starts[index]);
        if (isLabelled && context.measureText(name).width + 6 * scale < room)
          context.fillText(name, starts[index] + 3 * scale, top - 2 * scale);
      });
    },
    0,
  );
}

/** Where lines would hide the series, they are only ticks along the top. */
export function drawBoundaries(plot: uPlot, xs: readonly number[]): void {
  const { left, top, width } = plot.bbox;
  const scale = devicePixelRatio;
  const places = xs
    .map((x) => plot.valToPos(x, 'x', true))
    .filter((place) => place >= left && place <= left + width);
  const isDense = places.length * LEAST_BLOCK_WIDTH * scale > width;
  withinPlot(plot, themeValue('--axis'), (context) => {
    context.setLineDash(isDense ? [] : [2 * scale, 3 * scale]);
    for (const place of places)
      if (isDense) context.fillRect(Math.round(place), top, scale, TICK_LENGTH * scale);
      else drawUpright(plot, place);
  });
}

export function drawSelection(plot: uPlot, x: number): void {
  withinPlot(plot, themeValue('--vscode-foreground'), () =>
    drawUpright(plot, plot.valToPos(x, 'x', true)),
  );
}

/** A diamond wherever the first series takes a new value. */
export function drawNewSolutions(plot: uPlot, earlier: number | null): void {
  const [xs, best] = plot.data;
  const radius = DIAMOND_RADIUS * devicePixelRatio;
  withinPlot(plot, themeValue('--best'), (context) => {
    for (let index = 0; index < xs.length; index++) {
      const value = best[index];
      if (typeof value !== 'number' || value === (index === 0 ? earlier : best[index - 1]))
        continue;
      const [x, y] = [plot.valToPos(xs[index], 'x', true), plot.valToPos(value, 'y', true)];
      context.fill(
        new Path2D(
          `M${x} ${y - radius}l${radius} ${radius}l${-radius} ${radius}l${-radius} ${-radius}Z`,
        ),
      );
    }
  });
}

function drawUpright({ ctx: context, bbox }: uPlot, x: number): void {
  context.stroke(new Path2D(`M${Math.round(x) + 0.5} ${bbox.top}v${bbox.height}`));
}

function withinPlot(
  { ctx: context, bbox }: uPlot,
  colour: string,
  draw: (context: CanvasRenderingContext2D) => void,
  top = bbox.top,
): void {
  context.save();
  context.beginPath();
  context.rect(bbox.left, top, bbox.width, bbox.top + bbox.height - top);
  context.clip();
  context.setLineDash([]);
  context.lineWidth = devicePixelRatio;
  context.strokeStyle = context.fillStyle = colour;
  draw(context);
  context.restore();
}

import { themeValue } from '../shared/dom';
import { type Chart, shapeOfSwatch } from './chart';

const MARGIN = 12;
const LINE_HEIGHT = 22;
/** The same whatever the width of the panel. The first chart is the tallest. */
const WIDTH = 900;
const HEIGHTS = [320, 150];

/** The charts one above the other, with their headings and legends, as a PNG in base 64. Empty if there are none. */
export function chartsAsPng(title: string, charts: readonly Chart[]): string {
  const drawn = charts.filter(({ root, plot }) => !root.hidden && plot.width > 0);
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d');
  if (drawn.length === 0 || context === null) return '';
  const sizes = drawn.map(({ plot: { width, height } }) => ({ width, height }));
  const resize = (sizeOf: (index: number) => { width: number; height: number }): void =>
    drawn.forEach(({ plot }, index) => plot.batch(() => plot.setSize(sizeOf(index))));
  resize((index) => ({ width: WIDTH, height: HEIGHTS[Math.min(index, 1)] }));
  const width = WIDTH + 2 * MARGIN;
  const height = drawn.reduce(
    (sum, { plot }) => sum + LINE_HEIGHT + plot.height,
    LINE_HEIGHT + 2 * MARGIN,
  );
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  context.scale(devicePixelRatio, devicePixelRatio);
  context.fillStyle = themeValue('--vscode-editor-background');
  context.fillRect(0, 0, width, height);

  /** Gives where the text ends. */
  const write = (text: string, x: number, y: number, weight: string): number => {
    context.font = `${weight} 12px ${themeValue('--vscode-font-family')}`;
    context.fillStyle = themeValue('--vscode-foreground');
    context.fillText(text, x, y + 15, width - x - MARGIN);
    return x + context.measureText(text).width;
  };
  write(title, MARGIN, MARGIN, 'bold');
  let top = MARGIN + LINE_HEIGHT;
  for (const { plot, heading, design } of drawn) {
    let left = write(heading.textContent, MARGIN, top, 'bold');
    design.lines.forEach(({ label, colour, dash = [], mark }, index) => {
      if ([...plot.data[index + 1]].every((value) => value === null)) return;
      const shape = new Path2D();
      shape.addPath(new Path2D(shapeOfSwatch(mark)), { e: left + MARGIN, f: top + 6 });
      context.strokeStyle = context.fillStyle = themeValue(colour);
      context.lineWidth = 2;
      context.setLineDash(dash);
      context.stroke(shape);
      if (mark === 'filled' || mark === 'diamond') context.fill(shape);
      left = write(label, left + MARGIN + 26, top, 'normal');
    });
    context.drawImage(plot.ctx.canvas, MARGIN, top + LINE_HEIGHT, plot.width, plot.height);
    top += LINE_HEIGHT + plot.height;
  }
  resize((index) => sizes[index]);
  return canvas.toDataURL('image/png').split(',')[1];
}

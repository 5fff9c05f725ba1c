import { MASTER } from '../../../core/model/parts';
import { themeValue } from '../shared/dom';
import type { Matrix, Order } from './matrix';
import type { Viewport } from './viewport';

export interface Scene {
  readonly matrix: Matrix;
  readonly rows: Order;
  readonly columns: Order;
  readonly down: Viewport;
  readonly across: Viewport;
  /** The part that stands out, if any. */
  readonly selected: number | undefined;
}

/** In pixels: a smaller block gets no frame, and a smaller one than the next no number. */
const SMALLEST_FRAME = 5;
const SMALLEST_LABELLED = 34;
/** Cells this large are drawn with a line between them. */
const SMALLEST_SPACED = 5;
/** A budget has only two nonzeros, so they are drawn at least this large, and on top. */
const SMALLEST_BUDGET = 4;
const OPAQUE = 0xff000000;
const FAINT = 0x48000000;

/** Draws straight into pixels, so the time follows the nonzeros in view. `entries` gets, for each pixel, its entry plus 1. */
export function paint(
  context: CanvasRenderingContext2D,
  image: ImageData,
  entries: Int32Array,
  scene: Scene,
): void {
  const {
    matrix: { starts, indices, partOfColumn, partOfRow, firstBudget },
    rows,
    columns,
    down,
    across,
    selected,
  } = scene;
  const { width, height } = image;
  const pixels = new Uint32Array(image.data.buffer).fill(0);
  const [masterColour, blockColour] = ['--master', '--block'].map((name) =>
    packedColour(context, themeValue(name)),
  );
  const [cellWidth, cellHeight] = [width / across.length, height / down.length];
  const dot = (cell: number): number =>
    cell >= SMALLEST_SPACED ? Math.floor(cell) - 1 : Math.max(1, Math.round(cell));
  const [dotWidth, dotHeight] = [dot(cellWidth), dot(cellHeight)];
  const { positionOf } = columns;
  const left = across.start;
  const budgets: [x: number, y: number][] = [];
  entries.fill(0);

  const end = Math.min(rows.memberAt.length, Math.ceil(down.at(1)));
  for (let position = Math.floor(down.start); position < end; position++) {
    const row = rows.memberAt[position];
    const y = Math.floor((position - down.start) * cellHeight);
    const [top, bottom] = [Math.max(0, y), Math.min(height, y + dotHeight)];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const column = indices[entry];
      const x = Math.floor((positionOf[column] - left) * cellWidth);
      if (x >= width || x + dotWidth <= 0) continue;
      const part = partOfColumn[column];
      const isInFocus = selected === undefined || part === selected || partOfRow[row] === selected;
      if (column >= firstBudget) budgets.push([x, y]);
      const hue = part === MASTER ? masterColour : blockColour;
      const colour = (hue | (isInFocus ? OPAQUE : FAINT)) >>> 0;
      const [from, to] = [Math.max(0, x), Math.min(width, x + dotWidth)];
      for (let line = top * width; line < bottom * width; line += width) {
        for (let pixel = line + from; pixel < line + to; pixel++) {
          if (isInFocus || pixels[pixel] === 0) pixels[pixel] = colour;
          entries[pixel] = entry + 1;
        }
      }
    }
  }
  context.putImageData(image, 0, 0);
  paintFrames(context, scene, cellWidth, cellHeight);
  const least = SMALLEST_BUDGET * devicePixelRatio;
  context.fillStyle = themeValue('--budget');
  for (const [x, y] of budgets)
    context.fillRect(
      Math.min(x, width - least),
      Math.min(y, height - least),
      Math.max(least, dotWidth),
      Math.max(least, dotHeight),
    );
}

function paintFrames(
  context: CanvasRenderingContext2D,
  { rows, columns, down, across }: Scene,
  cellWidth: number,
  cellHeight: number,
): void {
  const { width, height } = context.canvas;
  const scale = devicePixelRatio;
  const [text, background] = [
    themeValue('--vscode-foreground'),
    themeValue('--vscode-editor-background'),
  ];
  context.strokeStyle = themeValue('--frame');
  context.font = `${11 * scale}px ${themeValue('--vscode-font-family')}`;
  context.textAlign = 'right';
  context.textBaseline = 'top';
  for (let part = 0; part + 1 < rows.partStarts.length; part++) {
    const x = (index: number): number =>
      Math.max(-1, Math.min(width + 1, (columns.partStarts[index] - across.start) * cellWidth));
    const y = (index: number): number =>
      Math.max(-1, Math.min(height + 1, (rows.partStarts[index] - down.start) * cellHeight));
    // The master's columns run through all the rows.
    const [left, right, top, bottom] = [
      x(part),
      x(part + 1),
      y(part),
      y(part === MASTER ? rows.partStarts.length - 1 : part + 1),
    ];
    const size = Math.min(right - left, bottom - top) / scale;
    if (size < SMALLEST_FRAME) continue;
    context.strokeRect(
      Math.floor(left) + 0.5,
      Math.floor(top) + 0.5,
      Math.round(right - left) - 1,
      Math.round(bottom - top) - 1,
    );
    const label = part === MASTER ? 'master' : String(part);
    const labelWidth = context.measureText(label).width + 4 * scale;
    if (size < SMALLEST_LABELLED || labelWidth > right - left) continue;
    context.fillStyle = background;
    context.fillRect(right - labelWidth - 2, top + 2, labelWidth, 13 * scale);
    context.fillStyle = text;
    context.fillText(label, right - 2 - 2 * scale, top + 2 + scale);
  }
}

/** A CSS colour as the low three bytes of a pixel. */
function packedColour(context: CanvasRenderingContext2D, colour: string): number {
  context.fillStyle = colour;
  const normal = context.fillStyle;
  const [red, green, blue] = normal.startsWith('#')
    ? [1, 3, 5].map((at) => parseInt(normal.slice(at, at + 2), 16))
    : (normal.match(/[\d.]+/g) ?? []).map(Number);
  return red | (green << 8) | (blue << 16);
}

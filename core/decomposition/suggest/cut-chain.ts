import type { SparseMatrix } from '../../model/sparse-matrix';
import type { Pieces } from './pieces';

/** A cut may lie this share of a piece away from where the pieces would be equal. */
const LEEWAY = 0.2;

/**
 * For each count, columns that cut the largest piece into about that many. The columns at one
 * distance from a row separate what is nearer from what is further. Seen from one end of a chain
 * of periods, such a layer is thin.
 */
export function cutChain(
  byRow: SparseMatrix,
  byColumn: SparseMatrix,
  pieces: Pieces,
  counts: readonly number[],
): number[][] {
  if (pieces.rowOfLargest < 0) return [];
  const { farthestRow } = layersFrom(pieces.rowOfLargest, byRow, byColumn, pieces.hasColumn);
  const { layers } = layersFrom(farthestRow, byRow, byColumn, pieces.hasColumn);
  return counts.map((count) => {
    const thinnest = new Map<number, number[]>();
    let before = 0;
    for (const layer of layers) {
      const position = (count * (before + layer.length / 2)) / pieces.largest;
      const cut = Math.round(position);
      before += layer.length;
      if (cut === 0 || cut === count || Math.abs(position - cut) > LEEWAY) continue;
      if (layer.length < (thinnest.get(cut)?.length ?? Infinity)) thinnest.set(cut, layer);
    }
    return [...thinnest.values()].flat();
  });
}

/** A breadth-first search. A column that leads to no new row separates nothing, and is left to `withoutNeedless`. */
function layersFrom(
  start: number,
  byRow: SparseMatrix,
  byColumn: SparseMatrix,
  hasColumn: Uint8Array,
): { layers: number[][]; farthestRow: number } {
  const isColumnOpen = hasColumn.slice();
  const isRowOpen = new Uint8Array(byRow.starts.length - 1).fill(1);
  const layers: number[][] = [];
  let farthestRow = start;
  isRowOpen[start] = 0;
  for (let rows = [start]; rows.length > 0;) {
    farthestRow = rows[0];
    layers.push(neighbours(rows, byRow, isColumnOpen));
    rows = neighbours(layers[layers.length - 1], byColumn, isRowOpen);
  }
  return { layers, farthestRow };
}

function neighbours(
  lines: readonly number[],
  { starts, indices }: SparseMatrix,
  isOpen: Uint8Array,
): number[] {
  const found: number[] = [];
  for (const line of lines) {
    for (let entry = starts[line]; entry < starts[line + 1]; entry++) {
      if (isOpen[indices[entry]]) found.push(indices[entry]);
      isOpen[indices[entry]] = 0;
    }
  }
  return found;
}

import type { Part } from './decompose';

/**
 * Joins neighbouring blocks until each group has at least `smallestSize` columns and rows
 * together. A block of that size stays as it is.
 */
export function groupBlocks(blocks: readonly Part[], smallestSize: number): Part[] {
  const groups: Part[] = [];
  let open: Part[] = [];
  let openSize = 0;
  for (const block of blocks) {
    if (sizeOfPart(block) >= smallestSize) {
      groups.push(block);
      continue;
    }
    open.push(block);
    openSize += sizeOfPart(block);
    if (openSize < smallestSize) continue;
    groups.push(merge(open));
    open = [];
    openSize = 0;
  }
  return open.length > 0 ? [...groups, merge(open)] : groups;
}

export function sizeOfPart(part: Part): number {
  return part.columns.length + part.rows.length;
}

function merge(parts: readonly Part[]): Part {
  return {
    columns: Int32Array.from(parts.flatMap((part) => [...part.columns])).sort(),
    rows: Int32Array.from(parts.flatMap((part) => [...part.rows])).sort(),
  };
}

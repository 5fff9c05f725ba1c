import { findBoundaries } from '../decomposition/boundaries';
import type { SplitModel } from '../decomposition/decompose';
import { countOf, formatCount } from '../formats/counts';
import { MASTER } from '../model/parts';

/** A partition in a planner's words. */
export interface Shape {
  /** "18 capacities, 52 periods, 1 row shared out" */
  readonly counts: string;
  /** "size_* link the periods; level_* pass between them; co2_cap is shared out" */
  readonly names: string;
}

const MOST_NAMES = 4;

export function describeShape(split: SplitModel): Shape {
  const { model, decomposition } = split;
  const { master, blocks, sharedRows } = decomposition;
  const boundaries = findBoundaries(split);
  const isBoundary = new Set(boundaries);
  const linking = master.columns.filter((column) => !isBoundary.has(column));
  const part = boundaries.length > 0 ? 'period' : 'block';
  const capacities = `${formatCount(linking.length)} ${linking.length === 1 ? 'capacity' : 'capacities'}`;
  const namesOf = (members: Int32Array, names: readonly string[]): string =>
    listFamilies(Array.from(members, (member) => names[member]));
  return {
    counts: [
      linking.length > 0 &&
        (areCapacities(split, linking) ? capacities : countOf(linking.length, 'linking variable')),
      countOf(blocks.length, part),
      sharedRows.length > 0 && `${countOf(sharedRows.length, 'row')} shared out`,
    ]
      .filter(Boolean)
      .join(', '),
    names: [
      linking.length > 0 && `linking the ${part}s: ${namesOf(linking, model.columnNames)}`,
      boundaries.length > 0 && `between them: ${namesOf(boundaries, model.columnNames)}`,
      sharedRows.length > 0 && `shared out: ${namesOf(sharedRows, model.rowNames)}`,
    ]
      .filter(Boolean)
      .join('; '),
  };
}

/** Whether each is in the blocks, and more of it only ever loosens their rows. */
function areCapacities({ model, decomposition }: SplitModel, columns: Int32Array): boolean {
  const { starts, indices, values } = model.matrix;
  const loosens = new Uint8Array(model.cost.length);
  const tightens = new Uint8Array(model.cost.length);
  decomposition.partOfRow.forEach((part, row) => {
    for (let entry = starts[row]; part !== MASTER && entry < starts[row + 1]; entry++) {
      const sideAhead = (values[entry] > 0 ? model.rowUpper : model.rowLower)[row];
      (Number.isFinite(sideAhead) ? tightens : loosens)[indices[entry]] = 1;
    }
  });
  return columns.every((column) => loosens[column] > tightens[column]);
}

/** Names that begin with the same word are one family. */
function listFamilies(names: readonly string[]): string {
  const families = new Map<string, string>();
  for (const name of names) {
    const word = /^[^\d_([{]*[_([{]?/.exec(name)?.[0] ?? '';
    families.set(word, families.has(word) && names.length > MOST_NAMES ? `${word}*` : name);
  }
  const listed = names.length > MOST_NAMES ? [...families.values()] : names;
  return listed.slice(0, MOST_NAMES).join(', ') + (listed.length > MOST_NAMES ? ', …' : '');
}

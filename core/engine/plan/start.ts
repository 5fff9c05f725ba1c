import { decompose } from '../../decomposition/decompose';
import { findRowsAcrossBlocks } from '../../decomposition/spanning-rows';
import { type Model, type ModelSize, sizeOf } from '../../model/model';
import { MASTER } from '../../model/parts';
import { fromRunLengths } from '../../model/run-lengths';
import { isSameArray, type SparseVector } from '../../model/sparse-matrix';
import { tidyValues } from '../../model/tidy-values';
import { FOUND, type Project } from '../../project/project';
import type { StartingPlan } from '../../run/start';
import { withConstructValues } from './construct-values';

/** What a solve may take over from an earlier one. */
export interface Start extends StartingPlan {
  /** Only ever from a run of this process, never from a file: its cuts are believed. */
  readonly memory?: Memory;
  /** A model with this hash has not been edited, and is solved from nothing. */
  readonly unlessHashIs?: string;
}

/** What a Benders run has learned, as plain data. */
export interface Memory {
  readonly blocks: readonly BlockMemory[];
  /** Where the blocks were asked, the latest last, in prepared units. */
  readonly points: readonly Float64Array[];
  /** How often the price of missing a boundary was raised. */
  readonly slackRises: number;
}

export interface BlockMemory {
  /** Of all the numbers that its cuts rest on. */
  readonly fingerprint: string;
  /** The master's variables in it, in the block's own order. */
  readonly links: Int32Array;
  readonly cuts: readonly KeptCut[];
  readonly basis: Int8Array | undefined;
}

/** A cut as the block's LP gave it, before the master's bounds tightened it. */
export interface KeptCut {
  readonly kind: 'optimality' | 'feasibility';
  readonly constant: number;
  readonly slope: SparseVector;
  readonly uncertainty?: number;
  readonly violation: number;
}

/** A start with its names looked up in a plan's model. */
export interface PlacedStart extends Pick<Start, 'title' | 'memory'> {
  /** For each column of the model without budgets, in its own units. What was not named is 0, or its nearer bound. */
  readonly values: Float64Array | undefined;
  /** The blocks' variables were named too. */
  readonly isWhole: boolean;
}

/** `strangers` counts the names that the model lacks. The columns from `firstAdded` on stand for its constructs. */
export function placeStart(
  { title, names, values, memory }: Start,
  model: Model,
  partOfColumn: Int32Array,
  firstAdded?: number,
): PlacedStart & { readonly strangers: number } {
  const { columnNames } = model;
  const placed = new Float64Array(columnNames.length);
  let positions: Map<string, number> | undefined;
  let [strangers, isWhole] = [0, false];
  (values.length > 0 ? names.split('\n') : []).forEach((name, at) => {
    // Most often the order is the same, which spares a map of a million names.
    const column =
      columnNames[at] === name
        ? at
        : (positions ??= new Map(columnNames.map((own, position) => [own, position]))).get(name);
    if (column === undefined) return void strangers++;
    placed[column] = values[at];
    isWhole ||= partOfColumn[column] !== MASTER;
  });
  const tidy = strangers < values.length ? tidyValues(placed, model) : undefined;
  return {
    title,
    memory,
    isWhole,
    strangers,
    values: tidy && firstAdded !== undefined ? withConstructValues(model, tidy, firstAdded) : tidy,
  };
}

/** The partition that was found before serves again if only numbers have changed. Any partition gives a right answer. */
export function withEarlierPartition(project: Project, start?: Start): Project | undefined {
  const { model } = project.reading;
  if (start?.found === undefined || project.partitionSource.kind !== 'integers') return undefined;
  const { parts, size } = start.found;
  const isSameSize = Object.entries(sizeOf(model)).every(
    ([key, count]) => size[key as keyof ModelSize] === count,
  );
  if (!isSameSize || start.names !== model.columnNames.join('\n')) return undefined;
  const assignment = fromRunLengths(parts, model.cost.length);
  const decomposition = decompose(model, assignment, findRowsAcrossBlocks(model, assignment));
  const isAsBefore = isSameArray(decomposition.partOfColumn, assignment);
  return isAsBefore ? { ...project, decomposition, partitionSource: FOUND } : undefined;
}

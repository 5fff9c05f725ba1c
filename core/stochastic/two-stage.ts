import { indicesWhere } from '../model/submodel';
import type { Law } from './laws';

/**
 * A two-stage model, as plain arrays that can go to another thread.
 * All the numbers of its core lie in one array, so a scenario is just a few slots with other values.
 */
export interface TwoStageModel {
  /** The core's numbers, laid out as `slotsOf` says. */
  readonly numbers: Float64Array;
  /** The core's matrix by rows, with an entry for every coefficient that any scenario has. */
  readonly pattern: {
    readonly starts: Int32Array;
    readonly indices: Int32Array;
    readonly slots: Int32Array;
  };
  readonly firstStage: Stage;
  readonly secondStage: Stage;
  readonly distribution: Distribution;
}

/** A model with any number of stages. Its `secondStage` is all that comes after the first. */
export interface StochasticModel extends TwoStageModel {
  readonly stages: readonly (Stage & { readonly period: string })[];
}

export function isMultiStage(model: StochasticModel | undefined): boolean {
  return model !== undefined && model.stages.length > 2;
}

export interface Stage {
  readonly columns: Int32Array;
  readonly rows: Int32Array;
}

/** Independent factors, each with some outcomes. A scenario takes one outcome of every factor. */
export interface Distribution {
  /** The outcomes of factor f are `factorOutcomes[k]` for `factorStarts[f] <= k < factorStarts[f + 1]`. */
  readonly factorStarts: Int32Array;
  readonly factorOutcomes: Int32Array;
  readonly probabilities: Float64Array;
  /** Outcome o differs from the core in the changes `changeStarts[o] <= k < changeStarts[o + 1]`. */
  readonly changeStarts: Int32Array;
  readonly changeSlots: Int32Array;
  readonly changeValues: Float64Array;
  /** Before this stage, an outcome cannot be told from its parent, which is -1 for the core. */
  readonly branchStages: Int32Array;
  readonly parents: Int32Array;
  readonly laws: readonly RandomNumber[];
  /** Present if the outcomes are a file's scenarios, and there is no other factor. */
  readonly names?: readonly string[];
}

/** A factor that is continuous. Its one outcome has the mean, and a draw d gives each slot the value base + rate d. */
export interface RandomNumber {
  readonly factor: number;
  readonly law: Law;
  readonly changes: readonly {
    readonly slot: number;
    readonly base: number;
    readonly rate: number;
  }[];
}

/** Where each kind of number starts. */
export interface Slots {
  readonly cost: number;
  readonly columnLower: number;
  readonly columnUpper: number;
  readonly rowLower: number;
  readonly rowUpper: number;
  readonly objectiveConstant: number;
  readonly coefficients: number;
}

export function slotsOf(columns: number, rows: number): Slots {
  return {
    cost: 0,
    columnLower: columns,
    columnUpper: 2 * columns,
    rowLower: 3 * columns,
    rowUpper: 3 * columns + rows,
    objectiveConstant: 3 * columns + 2 * rows,
    coefficients: 3 * columns + 2 * rows + 1,
  };
}

/** Counted without listing them. Infinite for a continuous distribution, and beyond what a double holds. */
export function countScenarios({ factorStarts, laws }: Distribution): number {
  let count = laws.length > 0 ? Infinity : 1;
  for (let factor = 0; factor + 1 < factorStarts.length; factor++)
    count *= factorStarts[factor + 1] - factorStarts[factor];
  return count;
}

/** For JSON: null if they are countless. */
export function scenariosAsJson(distribution: Distribution): number | null {
  const count = countScenarios(distribution);
  return count < Infinity ? count : null;
}

/** The positions in the first stage of its columns that are in the second stage's rows. */
export function findLinkedColumns({ firstStage, secondStage, pattern }: TwoStageModel): Int32Array {
  const isLinked = new Uint8Array(firstStage.columns.length + secondStage.columns.length);
  for (const row of secondStage.rows)
    for (let entry = pattern.starts[row]; entry < pattern.starts[row + 1]; entry++)
      isLinked[pattern.indices[entry]] = 1;
  return indicesWhere(firstStage.columns.length, (at) => isLinked[firstStage.columns[at]] === 1);
}

export function sizeOfScenario(model: TwoStageModel): number {
  return sizeOfStage(model, model.secondStage);
}

/** Its columns, rows and nonzeros, together. */
export function sizeOfStage(
  { pattern: { starts } }: TwoStageModel,
  { columns, rows }: Stage,
): number {
  return rows.reduce((size, row) => size + 1 + starts[row + 1] - starts[row], columns.length);
}

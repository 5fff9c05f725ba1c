import { MatrixBuilder } from '../model/growing-arrays';
import type { Model } from '../model/model';
import { type Slots, slotsOf, type StochasticModel } from './two-stage';

/** The core with other numbers: one scenario as if it were certain, or the mean-value problem. */
export function coreWith(core: Model, { pattern }: StochasticModel, numbers: Float64Array): Model {
  const slots = slotsOfCore(core);
  const ofColumns = (first: number): Float64Array => numbers.slice(first, first + core.cost.length);
  const ofRows = (first: number): Float64Array =>
    numbers.slice(first, first + core.rowLower.length);
  const matrix = new MatrixBuilder();
  for (let row = 0; row < core.rowLower.length; row++) {
    for (let entry = pattern.starts[row]; entry < pattern.starts[row + 1]; entry++)
      matrix.add(pattern.indices[entry], numbers[pattern.slots[entry]]);
    matrix.endLine();
  }
  return {
    ...core,
    cost: ofColumns(slots.cost),
    columnLower: ofColumns(slots.columnLower),
    columnUpper: ofColumns(slots.columnUpper),
    rowLower: ofRows(slots.rowLower),
    rowUpper: ofRows(slots.rowUpper),
    objectiveConstant: numbers[slots.objectiveConstant],
    matrix: matrix.toMatrix(),
  };
}

/** The first stage's rows go, since a plan that has been checked may miss them by more than an LP allows. */
export function withFirstStageFixed(
  core: Model,
  stochastic: StochasticModel,
  plan: Float64Array,
): { core: Model; stochastic: StochasticModel } {
  const slots = slotsOfCore(core);
  const { columns, rows } = stochastic.firstStage;
  const numbers = stochastic.numbers.slice();
  columns.forEach((column, at) => {
    numbers[slots.columnLower + column] = numbers[slots.columnUpper + column] = plan[at];
  });
  for (const row of rows) {
    numbers[slots.rowLower + row] = -Infinity;
    numbers[slots.rowUpper + row] = Infinity;
  }
  const isFixed = new Set(columns);
  const constructs = core.constructs && {
    ...core.constructs,
    semiContinuous: core.constructs.semiContinuous.filter((column) => !isFixed.has(column)),
  };
  return {
    core: { ...coreWith(core, stochastic, numbers), constructs },
    stochastic: { ...stochastic, numbers },
  };
}

/**
 * The model in which every decision knows the scenario (wait and see). The first stage's costs count once even if
 * the probabilities do not sum to 1, so they are divided by that sum.
 */
export function withForesight(model: StochasticModel, totalProbability: number): StochasticModel {
  const { firstStage, secondStage, distribution } = model;
  const isFirst = new Set(firstStage.columns);
  const weighed = (value: number, slot: number): number =>
    isFirst.has(slot) ? value / totalProbability : value;
  const none = new Int32Array(0);
  return {
    ...model,
    numbers: model.numbers.map(weighed),
    firstStage: { columns: none, rows: none },
    secondStage: {
      columns: Int32Array.from([...firstStage.columns, ...secondStage.columns]),
      rows: Int32Array.from([...firstStage.rows, ...secondStage.rows]),
    },
    distribution: {
      ...distribution,
      changeValues: distribution.changeValues.map((value, change) =>
        weighed(value, distribution.changeSlots[change]),
      ),
      laws: distribution.laws.map((own) => ({
        ...own,
        changes: own.changes.map(({ slot, base, rate }) => ({
          slot,
          base: weighed(base, slot),
          rate: weighed(rate, slot),
        })),
      })),
    },
  };
}

export function slotsOfCore({ cost, rowLower }: Model): Slots {
  return slotsOf(cost.length, rowLower.length);
}

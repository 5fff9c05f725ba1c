import * as is from 'valibot';
import { LAWS, type Law } from '../../stochastic/laws';
import { countScenarios, type Distribution, slotsOf } from '../../stochastic/two-stage';
import type { BlockData } from '../blocks/block-data';
import type { ScenarioGroups } from '../plan/scenario-groups';
import {
  areBelow,
  areStarts,
  COUNT,
  FINITE,
  FINITE_FLOATS,
  FLOATS,
  haveLength,
  INTS,
  isMatrix,
  MATRIX,
  MOST_ENTRIES,
  type Schema,
} from './wire';

const POSITIVE = is.pipe(FINITE, is.gtValue(0));
const STAGE = is.object({ columns: INTS, rows: INTS });

export const BLOCK: Schema<BlockData> = is.pipe(
  is.strictObject({
    program: is.object({
      cost: FINITE_FLOATS,
      columnLower: FLOATS,
      columnUpper: FLOATS,
      rowLower: FLOATS,
      rowUpper: FLOATS,
      matrix: MATRIX,
    }),
    costScale: POSITIVE,
    integers: INTS,
    linked: INTS,
    linking: MATRIX,
    boundRows: is.strictObject({
      modelRows: INTS,
      columns: INTS,
      lower: FLOATS,
      upper: FLOATS,
      linking: MATRIX,
      largestDivisor: POSITIVE,
    }),
    elastic: INTS,
    modelRows: INTS,
  }),
  is.check((block) => isSoundBlock(block)),
);

export const GROUPS: Schema<ScenarioGroups> = is.pipe(
  is.strictObject({
    model: is.object({
      numbers: FLOATS,
      pattern: is.object({ starts: INTS, indices: INTS, slots: INTS }),
      firstStage: STAGE,
      secondStage: STAGE,
      distribution: is.object({
        factorStarts: INTS,
        factorOutcomes: INTS,
        probabilities: FINITE_FLOATS,
        changeStarts: INTS,
        changeSlots: INTS,
        changeValues: FLOATS,
        branchStages: INTS,
        parents: INTS,
        laws: is.array(
          is.object({
            factor: COUNT,
            law: is.object({
              name: is.picklist(Object.keys(LAWS) as Law['name'][]),
              first: FINITE,
              second: FINITE,
            }),
            changes: is.array(is.object({ slot: COUNT, base: FINITE, rate: FINITE })),
          }),
        ),
      }),
    }),
    sample: is.optional(is.object({ size: COUNT, seed: FINITE })),
    count: COUNT,
    scenariosAGroup: COUNT,
    costFactor: FINITE,
    integers: INTS,
    firstStageBounds: is.object({ columnLower: FLOATS, columnUpper: FLOATS }),
    scale: is.optional(is.object({ columnUnits: FINITE_FLOATS, rowFactors: FINITE_FLOATS })),
  }),
  is.transform((groups): ScenarioGroups => ({ ...groups, sample: groups.sample })),
  is.check((groups) => areSoundGroups(groups)),
);

function isSoundBlock(block: BlockData): boolean {
  const { program, linked, boundRows } = block;
  const [columns, rows] = [program.cost.length, program.rowLower.length];
  return (
    haveLength(columns, program.columnLower, program.columnUpper) &&
    haveLength(rows, program.rowUpper, block.modelRows) &&
    haveLength(boundRows.columns.length, boundRows.modelRows, boundRows.lower, boundRows.upper) &&
    isMatrix(program.matrix, rows, columns) &&
    isMatrix(block.linking, rows, linked.length) &&
    isMatrix(boundRows.linking, boundRows.columns.length, linked.length) &&
    areBelow(boundRows.columns, columns) &&
    areBelow(block.integers, columns - 2 * block.elastic.length) &&
    2 * block.elastic.length <= columns
  );
}

function areSoundGroups({
  model,
  sample,
  count,
  scenariosAGroup,
  integers,
}: ScenarioGroups): boolean {
  const { numbers, pattern, firstStage, secondStage, distribution } = model;
  const columns = firstStage.columns.length + secondStage.columns.length;
  const rows = pattern.starts.length - 1;
  const scenarios = sample?.size ?? countScenarios(distribution);
  return (
    numbers.length >= slotsOf(columns, rows).coefficients &&
    isMatrix({ ...pattern, values: pattern.slots }, rows, columns) &&
    areBelow(pattern.slots, numbers.length) &&
    [firstStage, secondStage].every(
      (stage) => areBelow(stage.columns, columns) && areBelow(stage.rows, rows),
    ) &&
    areBelow(integers, columns) &&
    isSoundDistribution(distribution, numbers.length) &&
    scenarios <= MOST_ENTRIES &&
    count === Math.ceil(scenarios / scenariosAGroup)
  );
}

function isSoundDistribution(distribution: Distribution, slots: number): boolean {
  const { factorStarts, factorOutcomes, probabilities, changeStarts, changeSlots } = distribution;
  const factors = factorStarts.length - 1;
  return (
    areStarts(factorStarts, factors, factorOutcomes.length) &&
    areBelow(factorOutcomes, probabilities.length) &&
    areStarts(changeStarts, probabilities.length, changeSlots.length) &&
    haveLength(changeSlots.length, distribution.changeValues) &&
    areBelow(changeSlots, slots) &&
    distribution.laws.every(
      ({ factor, law, changes }) =>
        factor < factors &&
        LAWS[law.name].allows(law.first, law.second) &&
        changes.every(({ slot }) => slot < slots),
    )
  );
}

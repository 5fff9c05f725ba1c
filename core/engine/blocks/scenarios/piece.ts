import { integerBounds, type Model } from '../../../model/model';
import { numbersBelow } from '../../../model/submodel';
import { type PreparedModel, preparePiece } from '../../../prepare/prepare';
import type { Expander } from '../../../stochastic/expand';
import type { ScenarioGroups } from '../../plan/scenario-groups';
import { type BlockData, extractBlocks } from '../block-data';

/** One scenario, with the costs that it would have if it were certain. */
export interface Piece {
  readonly block: BlockData;
  /** The first stage's columns, and the scenario's columns and rows, as they are written. */
  readonly original: Model;
  readonly prepared: PreparedModel;
}

/** Writes a scenario out, and prepares it as a model of its own. One that cannot happen must still be feasible, and costs nothing. */
export function writePiece(groups: ScenarioGroups, expander: Expander, scenario: number): Piece {
  const { model, costFactor, integers } = groups;
  const program = expander.program(scenario, scenario + 1, (probability) =>
    probability === 0 ? 0 : costFactor,
  );
  const original: Model = {
    ...program,
    sense: 'minimize',
    objectiveConstant: 0,
    columnNames: [],
    rowNames: [],
    isInteger: new Uint8Array(program.cost.length),
  };
  for (const column of integers) original.isInteger[column] = 1;
  const prepared = preparePiece(
    integers.length > 0 ? { ...original, ...integerBounds(original) } : original,
    groups.firstStageBounds,
    groups.scale,
  );
  const columns = numbersBelow(program.cost.length);
  const firstColumns = model.firstStage.columns.length;
  const [block] = extractBlocks(prepared.problem, columns.subarray(0, firstColumns), [
    { columns: columns.subarray(firstColumns), rows: numbersBelow(program.rowLower.length) },
  ]);
  return { block, original, prepared };
}

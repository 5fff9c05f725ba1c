import {
  countBlockIntegers,
  decompose,
  OUTSIDE,
  type SplitModel,
} from '../decomposition/decompose';
import { MASTER } from '../model/parts';
import { asLinear } from '../prepare/constructs';

/**
 * The model with its constructs as rows and binaries, split as before. An added column goes to the block that it
 * serves, and a binary only in a tree or beside other integers. Only our own tree knows switches, so with those all is in the master.
 */
export function withConstructsAsRows(split: SplitModel, isTree = false): SplitModel {
  if (split.model.constructs === undefined) return split;
  const { model, owners } = asLinear(split.model, split.model.constructs);
  const keepsBinaries = isTree || countBlockIntegers(split) > 0;
  const { partOfColumn, sharedRows } = split.decomposition;
  const assignment = new Int32Array(model.cost.length).fill(MASTER);
  if (model.switches) return { model, decomposition: decompose(model, assignment) };
  assignment.set(partOfColumn);
  owners.forEach((own, added) => {
    const column = partOfColumn.length + added;
    const isInBlock = own.some((owner) => partOfColumn[owner] !== MASTER);
    if (isInBlock && (keepsBinaries || !model.isInteger[column])) assignment[column] = OUTSIDE;
  });
  return { model, decomposition: decompose(model, assignment, sharedRows) };
}

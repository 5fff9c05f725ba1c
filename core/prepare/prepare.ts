import { findViolation, missOfRow } from '../model/check-solution';
import type { Model } from '../model/model';
import { lineOf } from '../model/sparse-matrix';
import {
  type ColumnBounds,
  findImpliedBounds,
  withFirstBounds,
  withImpliedIntegerBounds,
} from './implied-bounds';
import { findImpossible } from './impossible';
import { asMinimization } from './minimization';
import { withNoiseRelaxed } from './noise';
import { withRoundedSidesWidened } from './rounded-sides';
import { findScale, type Scale, scaled, unscaledValues } from './scaling';
import { withTightenedRows } from './tightening';

/** A model as the methods want it. Its columns and rows are the original's, in the same order. */
export interface PreparedModel {
  /** A minimisation with the original's solutions, in the units of `scale`. */
  readonly problem: Model;
  readonly scale: Scale | undefined;
}

/** `chooseScale` is for a model that is only a part of what will be solved. */
export function prepareModel(
  model: Model,
  chooseScale: (problem: Model) => Scale | undefined = findScale,
): PreparedModel {
  let problem = withNoiseRelaxed(asMinimization(model));
  if (problem.isInteger.includes(1) && findImpossible(problem) === undefined) {
    problem = withRoundedSidesWidened(problem);
    const implied = findImpliedBounds(problem);
    problem = withTightenedRows(withImpliedIntegerBounds(problem, implied), implied);
  }
  const scale = chooseScale(problem);
  return { problem: scaled(problem, scale), scale };
}

/**
 * The same steps for a piece of a prepared model that is written out later. `known` bounds its
 * first columns, as the rest of the model does. Its integers get no others, which the rest would not know of.
 */
export function preparePiece(
  piece: Model,
  known: ColumnBounds,
  scale: Scale | undefined,
): PreparedModel {
  let problem = withNoiseRelaxed(piece);
  if (problem.isInteger.includes(1)) {
    problem = withRoundedSidesWidened(problem);
    const implied = findImpliedBounds(withFirstBounds(problem, known));
    problem = withTightenedRows(withImpliedIntegerBounds(problem, known), implied);
  }
  return { problem: scaled(problem, scale), scale };
}

/**
 * Checks a solution of the prepared model in the original's units, where the user reads it, and in
 * its own, where no row hides a miss by being written in tiny numbers.
 */
export function findViolationInBoth(
  original: Model,
  { problem, scale }: PreparedModel,
  values: Float64Array,
): string | undefined {
  const violation = findViolation(original, unscaledValues(values, scale));
  if (violation !== undefined || scale === undefined) return violation;
  const whenScaled = findViolation(problem, values);
  return whenScaled && `${whenScaled} after scaling`;
}

/** Flags the columns in the rows that `values` miss, in either units. */
export function columnsOfBrokenRows(
  original: Model,
  { problem, scale }: PreparedModel,
  values: Float64Array,
): Uint8Array {
  const flags = new Uint8Array(values.length);
  const flag = (model: Model, own: Float64Array): void => {
    for (let row = 0; row < model.rowLower.length; row++)
      if (missOfRow(model, row, own) > 0)
        for (const column of lineOf(model.matrix, row).indices) flags[column] = 1;
  };
  flag(original, unscaledValues(values, scale));
  if (scale) flag(problem, values);
  return flags;
}

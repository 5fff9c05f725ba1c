import { quote, relatedTo } from '../formats/diagnostics';
import { replacement } from '../formats/edits';
import { exactNumber } from '../formats/lp/algebra';
import type { Model } from '../model/model';
import { lineOf } from '../model/sparse-matrix';
import { tightenRow } from '../model/tighten-row';
import { TOLERANCES } from '../model/tolerances';
import type { Findings } from './findings';

const HUGE_COEFFICIENT = 1e9;
/** A double has about 16 digits, and solvers' tolerances use 6 or 7 of them. */
const WIDEST_RANGE_IN_A_ROW = 1e9;
/** A big-M is worth a word from this size, if it is this many times what is needed. */
const LEAST_BIG_M = 1e4;
const LEAST_EXCESS_FACTOR = 100;

/** Finds coefficients that make solvers slow or wrong. A row gets only its most telling finding. */
export function checkNumerics(model: Model, findings: Findings, knowsWholeRows: boolean): void {
  const { starts, indices, values } = model.matrix;
  for (let row = 0; row < model.rowLower.length; row++) {
    let smallest = starts[row];
    let largest = starts[row];
    if (smallest === starts[row + 1]) continue;
    for (let entry = smallest + 1; entry < starts[row + 1]; entry++) {
      if (Math.abs(values[entry]) < Math.abs(values[smallest])) smallest = entry;
      if (Math.abs(values[entry]) > Math.abs(values[largest])) largest = entry;
    }
    const [least, most] = [Math.abs(values[smallest]), Math.abs(values[largest])];
    if (
      least > TOLERANCES.smallestCoefficient &&
      most < LEAST_BIG_M &&
      most < WIDEST_RANGE_IN_A_ROW * least
    )
      continue;

    const placeOf = (entry: number): ReturnType<Findings['row']> =>
      findings.coefficient(row, indices[entry], values[entry]) ?? findings.row(row);
    if (knowsWholeRows && most >= LEAST_BIG_M && reportBigM(model, row, findings)) continue;
    if (least <= TOLERANCES.smallestCoefficient) {
      const message = `HiGHS and other solvers take a coefficient as small as ${least} for 0. Remove the term if it is noise, or use smaller units.`;
      findings.report('tiny-coefficient', () => ({ span: placeOf(smallest), message }));
    } else if (most >= HUGE_COEFFICIENT) {
      const message = `With a coefficient of ${exactNumber(most)}, a solver's ordinary rounding can change the answer. Use larger units, or a smaller big-M.`;
      findings.report('huge-coefficient', () => ({ span: placeOf(largest), message }));
    } else if (most >= WIDEST_RANGE_IN_A_ROW * least) {
      findings.report('coefficient-range', () => ({
        span: findings.row(row),
        message: `The coefficients of row ${quote(model.rowNames[row])} run from ${least} to ${most}, so the small terms drown in the rounding of the large. Change a variable's units.`,
        related: [
          { ...placeOf(smallest), message: 'The smallest.' },
          { ...placeOf(largest), message: 'The largest.' },
        ],
      }));
    }
  }
}

/** Returns true if the row has a big-M far above what the bounds of its other variables need. */
function reportBigM(model: Model, row: number, findings: Findings): boolean {
  const tightened = tightenRow(model, row);
  if (tightened === undefined) return false;
  const { indices, values } = lineOf(model.matrix, row);
  const entry = values.findIndex(
    (value, at) =>
      Math.abs(value) >=
      Math.max(LEAST_BIG_M, LEAST_EXCESS_FACTOR * Math.abs(tightened.values[at])),
  );
  if (entry < 0) return false;

  findings.report('big-m', () => {
    const column = indices[entry];
    const needed = Math.abs(tightened.values[entry]);
    const number = findings.coefficient(row, column, values[entry]);
    // The number can change alone only if the row is at its tightest with the integer at 0.
    const isUpperRow = model.rowLower[row] === -Infinity;
    const switchesAtZero =
      (values[entry] < 0 === isUpperRow ? model.columnLower : model.columnUpper)[column] === 0;
    const fitsField = !findings.reading.needsFixedColumns;
    const others = [...indices.subarray(0, 6)].filter((other) => other !== column);
    return {
      span: number ?? findings.row(row),
      message:
        `The bounds in this row need a big-M of only ${needed} on ${quote(model.columnNames[column])}, not ${exactNumber(Math.abs(values[entry]))}. ` +
        `The smaller one${switchesAtZero ? '' : ', with the right-hand side moved to match,'} means the same, solves faster, and cannot be met by a value that only rounds to whole.`,
      fixes: number && switchesAtZero && fitsField ? [replacement(number, String(needed))] : [],
      ...relatedTo(
        'A bound that it follows from.',
        ...others.flatMap((other) => findings.declarations(other)),
      ),
    };
  });
  return true;
}

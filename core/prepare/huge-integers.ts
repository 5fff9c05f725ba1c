import { type Columns, hasUnboundedIntegers, type Rows } from '../model/model';
import { isSameArray } from '../model/sparse-matrix';
import { findImpliedBounds } from './implied-bounds';

/** HiGHS counts an integer's values in 32 bits, and loops for ever on a bound near 2³¹. It may add a few ranges together. */
const LARGEST_INTEGER_BOUND = 5e8;

/**
 * A relaxation that HiGHS's integer search can take, so its bounds still hold. An integer loses a
 * huge bound of its own. If it must be huge, or rows would give it such a bound again, it becomes
 * continuous. Gives the same object if there is nothing to relax.
 */
export function withoutHugeIntegers<Program extends Columns & Rows>(program: Program): Program {
  const isHuge = (bound: number): boolean =>
    Math.abs(bound) > LARGEST_INTEGER_BOUND && Number.isFinite(bound);
  const open = (bounds: Float64Array, infinity: number): Float64Array =>
    bounds.map((bound, column) =>
      program.isInteger[column] && isHuge(bound) && bound * infinity > 0 ? infinity : bound,
    );
  const opened = {
    ...program,
    columnLower: open(program.columnLower, -Infinity),
    columnUpper: open(program.columnUpper, Infinity),
  };
  const { columnLower, columnUpper } = hasUnboundedIntegers(opened)
    ? findImpliedBounds(opened)
    : opened;
  const isInteger = program.isInteger.map((flag, column) =>
    isHuge(columnLower[column]) || isHuge(columnUpper[column]) ? 0 : flag,
  );
  const isSame =
    isSameArray(isInteger, program.isInteger) &&
    isSameArray(opened.columnLower, program.columnLower) &&
    isSameArray(opened.columnUpper, program.columnUpper);
  return isSame ? program : { ...opened, isInteger };
}

import { AccurateSum } from '../../model/accurate-sum';
import { MatrixBuilder } from '../../model/growing-arrays';
import type { LinearProgram, Model } from '../../model/model';
import { withScaledCosts } from '../../prepare/cost-scale';
import { type Accuracy, CheckedLp } from './checked-lp';
import type { Highs } from './highs';

/** A model with its integers moved to the right-hand side, so that HiGHS sees no big-M. */
export class FixedIntegers {
  private readonly continuous: LinearProgram;
  private lp: CheckedLp | undefined;

  constructor(
    private readonly highs: Highs,
    private readonly problem: Model,
  ) {
    const { matrix, isInteger } = problem;
    const withoutIntegers = (numbers: Float64Array): Float64Array =>
      numbers.map((value, column) => (isInteger[column] ? 0 : value));
    const rest = new MatrixBuilder();
    for (let row = 0; row < problem.rowLower.length; row++) {
      for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++)
        if (!isInteger[matrix.indices[entry]])
          rest.add(matrix.indices[entry], matrix.values[entry]);
      rest.endLine();
    }
    this.continuous = withScaledCosts({
      cost: withoutIntegers(problem.cost),
      columnLower: withoutIntegers(problem.columnLower),
      columnUpper: withoutIntegers(problem.columnUpper),
      rowLower: problem.rowLower,
      rowUpper: problem.rowUpper,
      matrix: rest.toMatrix(),
    }).program;
  }

  /** The best solution that has the same integers as `values`, if there is one. */
  solve(values: Float64Array, accuracy: Accuracy): Float64Array | undefined {
    const { matrix, isInteger, rowLower, rowUpper } = this.problem;
    const integers = values.map((value, column) => (isInteger[column] ? value : 0));
    const sum = new AccurateSum();
    const shifted = (sides: Float64Array): Float64Array =>
      sides.map((side, row) => sum.clear().addLine(matrix, row, integers).distanceTo(side));
    const program = {
      ...this.continuous,
      rowLower: shifted(rowLower),
      rowUpper: shifted(rowUpper),
    };
    this.lp?.moveTo(program);
    this.lp ??= new CheckedLp(this.highs, program);
    const answer = this.lp.solve(accuracy);
    return answer?.status === 'optimal'
      ? answer.values.map((value, column) => value + integers[column])
      : undefined;
  }

  dispose(): void {
    this.lp?.dispose();
  }
}

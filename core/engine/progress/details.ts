import type { Columns, Rows } from '../../model/model';
import { lineOf, type SparseVector } from '../../model/sparse-matrix';
import {
  type CutDetail,
  DETAIL_LIMIT,
  type MasterEvent,
  type RunEvent,
  type Terms,
} from '../../run/events';
import type { PreparedPlan } from '../plan/prepare-plan';

const MOST_CHANGES = 50;
const MOST_ROWS_OF_A_CUT = 30;
/** What a cut or an iteration counts for beyond its terms. */
const OVERHEAD = 8;

interface RecordedMaster extends Columns {
  readonly size: number;
  readonly cost: Float64Array;
  readonly rows: Rows;
  readonly estimateLower: Float64Array;
}

interface RecordedCut {
  readonly kind: CutDetail['kind'];
  readonly family?: CutDetail['family'];
  readonly block: number;
  readonly constant: number;
  readonly slope: SparseVector;
  readonly violation: number;
  readonly rows?: readonly number[];
}

/** Tells what each iteration asked and learned, in the model's own sense and units, until `DETAIL_LIMIT` numbers have been told. */
export class DetailRecorder {
  private left = DETAIL_LIMIT;
  private isRecording = false;
  private cuts: CutDetail[] = [];
  private point: Float64Array | undefined;
  private earlierPoint: Float64Array | undefined;
  private readonly sign: number;
  /** Those of the master's variables. */
  private readonly units: Float64Array;

  constructor(
    private readonly plan: PreparedPlan,
    private readonly emit: (event: RunEvent) => void,
    private mayBegin: boolean,
  ) {
    this.sign = plan.model.sense === 'maximize' ? -1 : 1;
    this.units = Float64Array.from(
      plan.decomposition.master.columns,
      (column) => plan.scale?.columnUnits[column] ?? 1,
    );
  }

  /** A second master of a run only looks for any solution, and is not recorded. */
  begin(master: RecordedMaster): void {
    this.isRecording = this.mayBegin;
    this.mayBegin = false;
    const { rows, size, estimateLower } = master;
    if (!this.spend(5 * size + 4 * rows.rowLower.length + rows.matrix.values.length, 1)) return;
    const { model, decomposition, summary, scale } = this.plan;
    const finite = (values: Float64Array, factor = 1): (number | null)[] =>
      Array.from(values, (value) => (Number.isFinite(value) ? factor * value + 0 : null));
    let estimated: MasterEvent['estimated'] = this.plan.scenarios ? 'scenario' : 'block';
    if (estimateLower.length !== summary.blocks) estimated = 'group';
    this.emit({
      type: 'master',
      columnNames: Array.from(decomposition.master.columns, (column) => model.columnNames[column]),
      cost: Array.from(master.cost, (cost, column) => (this.sign * cost) / this.units[column] + 0),
      objectiveConstant: model.objectiveConstant,
      columnLower: finite(this.inOwnUnits(master.columnLower)),
      columnUpper: finite(this.inOwnUnits(master.columnUpper)),
      isInteger: Array.from(master.isInteger, Boolean),
      rows: Array.from(decomposition.master.rows, (row, position) => {
        const factor = 1 / (scale?.rowFactors[row] ?? 1);
        const [lower, upper] = finite(
          Float64Array.of(rows.rowLower[position], rows.rowUpper[position]),
          factor,
        );
        return {
          name: model.rowNames[row],
          lower,
          upper,
          ...this.asTerms(lineOf(rows.matrix, position), factor),
        };
      }),
      estimated,
      ...(estimated === 'block' && summary.blockNumbers && { blockNumbers: summary.blockNumbers }),
      estimateBounds: finite(estimateLower, this.sign),
    });
  }

  /** The point that the blocks were asked about. */
  addPoint(point: Float64Array): void {
    if (this.isRecording) this.point = this.inOwnUnits(point);
  }

  addCuts(cuts: readonly RecordedCut[]): void {
    if (!this.isRecording) return;
    for (const { kind, family, block, constant, slope, violation, rows } of cuts) {
      const sign = kind === 'optimality' ? this.sign : 1;
      this.cuts.push({
        kind,
        ...(family && { family }),
        block: block + 1,
        violation: Number.isFinite(violation) ? violation : null,
        constant: sign * constant + 0,
        ...this.asTerms(slope, sign),
        ...(rows && {
          rows: rows.slice(0, MOST_ROWS_OF_A_CUT).map(this.plan.nameOfRow),
          rowCount: rows.length,
        }),
      });
    }
  }

  endIteration(iteration: number): void {
    const { cuts, point, earlierPoint } = this;
    this.cuts = [];
    if (!this.isRecording || (cuts.length === 0 && point === earlierPoint)) return;
    this.earlierPoint = point;
    const all = point && point !== earlierPoint ? changesBetween(earlierPoint, point) : [];
    const changes = all.slice(0, MOST_CHANGES);
    const size = cuts.reduce(
      (sum, { values, rows = [] }) => sum + OVERHEAD + values.length + rows.length,
      OVERHEAD + 2 * changes.length,
    );
    if (this.spend(size, iteration))
      this.emit({ type: 'detail', iteration, changes, changeCount: all.length, cuts });
  }

  private inOwnUnits(point: Float64Array): Float64Array {
    return point.map((value, column) => value * this.units[column]);
  }

  private asTerms({ indices, values }: SparseVector, factor: number): Terms {
    return {
      columns: Array.from(indices),
      values: Array.from(values, (value, entry) => (factor * value) / this.units[indices[entry]]),
    };
  }

  private spend(size: number, iteration: number): boolean {
    if (this.isRecording && (this.left -= size) < 0) {
      this.isRecording = false;
      this.emit({ type: 'detail-limit', iteration, limit: DETAIL_LIMIT });
    }
    return this.isRecording;
  }
}

/** The largest first. Before the first point, every variable counts as 0. */
function changesBetween(
  earlier: Float64Array | undefined,
  point: Float64Array,
): { column: number; from: number | null; to: number }[] {
  const changes = [];
  for (let column = 0; column < point.length; column++) {
    if (point[column] !== (earlier?.[column] ?? 0))
      changes.push({ column, from: earlier?.[column] ?? null, to: point[column] });
  }
  return changes.sort(
    (left, right) => Math.abs(right.to - (right.from ?? 0)) - Math.abs(left.to - (left.from ?? 0)),
  );
}

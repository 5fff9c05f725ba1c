import type { Columns } from '../../model/model';
import type { SparseVector } from '../../model/sparse-matrix';
import { type CutDetail, DETAIL_LIMIT, type MasterEvent, type RunEvent } from '../../run/events';
import type { Rows } from '../lp/highs';
import type { Plan } from '../plan/plan';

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
  readonly block: number;
  readonly constant: number;
  readonly slope: SparseVector;
  readonly violation: number;
  readonly rows?: readonly number[];
}

/** Tells what each iteration asked and learned, in the model's own sense, until `DETAIL_LIMIT` numbers have been told. */
export class DetailRecorder {
  private left = DETAIL_LIMIT;
  private isRecording = false;
  private hasBegun = false;
  private cuts: CutDetail[] = [];
  private point: Float64Array | undefined;
  private earlierPoint: Float64Array | undefined;
  private readonly sign: number;

  constructor(
    private readonly plan: Plan,
    private readonly emit: (event: RunEvent) => void,
  ) {
    this.sign = plan.model.sense === 'maximize' ? -1 : 1;
  }

  /** A second master of a run only looks for any solution, and is not recorded. */
  begin(master: RecordedMaster): void {
    this.isRecording = !this.hasBegun;
    this.hasBegun = true;
    const { rows, size, estimateLower } = master;
    if (!this.spend(5 * size + 4 * rows.rowLower.length + rows.matrix.values.length, 1)) return;
    const { model, decomposition, summary } = this.plan;
    const finite = (values: Float64Array, sign = 1): (number | null)[] =>
      Array.from(values, (value) => (Number.isFinite(value) ? sign * value + 0 : null));
    let estimated: MasterEvent['estimated'] = this.plan.scenarios ? 'scenario' : 'block';
    if (estimateLower.length !== summary.blocks) estimated = 'group';
    this.emit({
      type: 'master',
      columnNames: Array.from(decomposition.master.columns, (column) => model.columnNames[column]),
      cost: Array.from(master.cost, (cost) => this.sign * cost + 0),
      objectiveConstant: model.objectiveConstant,
      columnLower: finite(master.columnLower),
      columnUpper: finite(master.columnUpper),
      isInteger: Array.from(master.isInteger, Boolean),
      rows: Array.from(decomposition.master.rows, (row, position) => {
        const [from, to] = rows.matrix.starts.subarray(position, position + 2);
        const [lower, upper] = finite(
          Float64Array.of(rows.rowLower[position], rows.rowUpper[position]),
        );
        return {
          name: model.rowNames[row],
          lower,
          upper,
          columns: [...rows.matrix.indices.subarray(from, to)],
          values: [...rows.matrix.values.subarray(from, to)],
        };
      }),
      estimated,
      estimateBounds: finite(estimateLower, this.sign),
    });
  }

  /** The point that the blocks were asked about. */
  addPoint(point: Float64Array): void {
    this.point = point;
  }

  addCuts(cuts: readonly RecordedCut[]): void {
    if (!this.isRecording) return;
    for (const { kind, block, constant, slope, violation, rows } of cuts) {
      const sign = kind === 'optimality' ? this.sign : 1;
      this.cuts.push({
        kind,
        block: block + 1,
        violation: Number.isFinite(violation) ? violation : null,
        constant: sign * constant + 0,
        columns: Array.from(slope.indices),
        values: Array.from(slope.values, (value) => sign * value),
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

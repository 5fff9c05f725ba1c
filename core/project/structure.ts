import { type PartSize, sizesOfParts } from '../decomposition/part-sizes';
import { withBudgets } from '../prepare/budgets';
import { type PartitionSummary, summarizePartition } from './describe-partition';
import { findObstacles, type Project } from './project';

/** All that the structure view shows. */
export interface Structure {
  readonly file: string;
  readonly summary: PartitionSummary;
  /** The model has errors, so this is only what could be read of it. */
  readonly hasErrors: boolean;
  /** The master's first. */
  readonly parts: readonly PartSize[];
  /** With the budgets as its last columns. Absent if it has more than `MOST_DRAWN_NONZEROS`. */
  readonly matrix?: PackedMatrix;
}

/** Typed arrays in base 64, and names one a line: a million numbers would be slow as JSON. */
export interface PackedMatrix {
  readonly starts: string;
  readonly indices: string;
  /** In single precision, which is enough to show six digits. */
  readonly values: string;
  readonly partOfRow: string;
  readonly partOfColumn: string;
  readonly rowNames: string;
  readonly columnNames: string;
}

const MOST_DRAWN_NONZEROS = 10_000_000;

export function structureOf(project: Project): Structure {
  const summary = summarizePartition(project.reading.model, project);
  const split = withBudgets(
    { model: project.reading.model, decomposition: project.decomposition },
    summary.blockNumbers,
  );
  const { model, decomposition } = split;
  const pack = (array: Int32Array | Float32Array): string =>
    Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('base64');
  return {
    file: project.entry,
    summary,
    hasErrors: findObstacles(project).some(({ severity }) => severity === 'error'),
    parts: sizesOfParts(split),
    ...(model.matrix.values.length <= MOST_DRAWN_NONZEROS && {
      matrix: {
        starts: pack(model.matrix.starts),
        indices: pack(model.matrix.indices),
        values: pack(new Float32Array(model.matrix.values)),
        partOfRow: pack(decomposition.partOfRow),
        partOfColumn: pack(decomposition.partOfColumn),
        rowNames: model.rowNames.join('\n'),
        columnNames: model.columnNames.join('\n'),
      },
    }),
  };
}

import { isSplit, type Part } from '../decomposition/decompose';
import { sizeOfPart } from '../decomposition/group-blocks';
import type { Model } from '../model/model';
import { countScenarios } from '../stochastic/two-stage';
import type { PartitionSource, Project } from './project';

export interface PartitionSummary {
  readonly source: PartitionSource['kind'];
  /** Completes the sentence "The partition comes from ...". */
  readonly sourceTitle: string;
  /** There is both a master and a block. */
  readonly isSplit: boolean;
  readonly masterColumns: number;
  readonly masterRows: number;
  readonly blocks: number;
  readonly largestBlockColumns: number;
  readonly largestBlockRows: number;
  /** Present for SMPS, whose sizes are those of the core: each scenario is a copy of its one block. Null beyond 1e308. */
  readonly scenarios?: number | null;
}

export interface PartSize {
  readonly columns: number;
  readonly rows: number;
  readonly nonzeros: number;
  /** The master's variables that are in its rows. */
  readonly linked: number;
}

export function summarizePartition({
  decomposition,
  partitionSource,
  twoStage,
}: Pick<Project, 'decomposition' | 'partitionSource'> &
  Partial<Pick<Project, 'twoStage'>>): PartitionSummary {
  const { master, blocks } = decomposition;
  const largest = blocks.reduce<Part | undefined>(
    (most, block) => (most && sizeOfPart(most) >= sizeOfPart(block) ? most : block),
    undefined,
  );
  const scenarios = twoStage && countScenarios(twoStage.distribution);
  return {
    source: partitionSource.kind,
    sourceTitle: partitionSource.title,
    isSplit: isSplit(decomposition),
    masterColumns: master.columns.length,
    masterRows: master.rows.length,
    blocks: blocks.length,
    largestBlockColumns: largest?.columns.length ?? 0,
    largestBlockRows: largest?.rows.length ?? 0,
    ...(scenarios !== undefined && { scenarios: scenarios < Infinity ? scenarios : null }),
  };
}

/** The master's first, and then each block's. */
export function sizesOfParts(
  { matrix, cost }: Model,
  { master, blocks, partOfColumn }: Project['decomposition'],
): PartSize[] {
  const lastSeenIn = new Int32Array(cost.length).fill(-1);
  return [master, ...blocks].map(({ columns, rows }, part) => {
    let nonzeros = 0;
    let linked = 0;
    for (const row of rows) {
      nonzeros += matrix.starts[row + 1] - matrix.starts[row];
      for (let entry = matrix.starts[row]; entry < matrix.starts[row + 1]; entry++) {
        const column = matrix.indices[entry];
        if (partOfColumn[column] !== part && lastSeenIn[column] !== part) linked++;
        lastSeenIn[column] = part;
      }
    }
    return { columns: columns.length, rows: rows.length, nonzeros, linked };
  });
}

import { countBlockIntegers, isSplit, type Part } from '../decomposition/decompose';
import { sizeOfPart } from '../decomposition/group-blocks';
import { countBudgets } from '../decomposition/part-sizes';
import type { Model } from '../model/model';
import { isMultiStage, scenariosAsJson } from '../stochastic/two-stage';
import { findBlockNumbers } from './block-numbers';
import { describeShape, type Shape } from './describe-shape';
import type { PartitionSource, Project } from './project';

export interface PartitionSummary {
  readonly source: PartitionSource['kind'];
  /** Completes the sentence "The partition comes from ...". */
  readonly sourceTitle: string;
  /** There is both a master and a block. */
  readonly isSplit: boolean;
  readonly masterColumns: number;
  readonly masterRows: number;
  /** The master also has these, one for each block of each shared row. */
  readonly budgets: number;
  /** Present if the search had a part in the partition. */
  readonly shape?: Shape;
  readonly blocks: number;
  /** Present if a file calls them otherwise than by their positions. */
  readonly blockNumbers?: readonly number[];
  /** Present if the blocks hold integers: so many in all. */
  readonly blockIntegers?: number;
  readonly largestBlockColumns: number;
  readonly largestBlockRows: number;
  /** Present for SMPS, whose sizes are those of the core: each scenario is a copy of its one block. Null if they are countless. */
  readonly scenarios?: number | null;
  /** Present with more than two stages. The block is then all stages but the first, and a solve may split later. */
  readonly stages?: number;
}

export function summarizePartition(
  model: Model,
  {
    decomposition,
    partitionSource,
    stochastic,
  }: Pick<Project, 'decomposition' | 'partitionSource'> & Partial<Pick<Project, 'stochastic'>>,
): PartitionSummary {
  const { master, blocks } = decomposition;
  const largest = blocks.reduce<Part | undefined>(
    (most, block) => (most && sizeOfPart(most) >= sizeOfPart(block) ? most : block),
    undefined,
  );
  const split = { model, decomposition };
  const budgets = countBudgets(split).reduce((sum, count) => sum + count, 0);
  const blockIntegers = countBlockIntegers(split);
  const blockNumbers = findBlockNumbers({ decomposition, partitionSource });
  const isSearched = partitionSource.kind === 'found' || partitionSource.isCompleted === true;
  return {
    source: partitionSource.kind,
    sourceTitle: partitionSource.title + (partitionSource.isCompleted ? ', cut up further' : ''),
    isSplit: isSplit(decomposition),
    masterColumns: master.columns.length,
    masterRows: master.rows.length + decomposition.sharedRows.length,
    budgets,
    ...((isSearched || budgets > 0) && { shape: describeShape(split) }),
    blocks: blocks.length,
    ...(blockNumbers && { blockNumbers }),
    ...(blockIntegers > 0 && { blockIntegers }),
    largestBlockColumns: largest?.columns.length ?? 0,
    largestBlockRows: largest?.rows.length ?? 0,
    ...(stochastic && { scenarios: scenariosAsJson(stochastic.distribution) }),
    ...(stochastic && isMultiStage(stochastic) && { stages: stochastic.stages.length }),
  };
}

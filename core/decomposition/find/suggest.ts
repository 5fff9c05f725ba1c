import { patternsFor } from '../../formats/partition/patterns';
import type { Model } from '../../model/model';
import { MASTER } from '../../model/parts';
import { isSameArray } from '../../model/sparse-matrix';
import { keepingMaster } from '../decompose';
import { BALANCED_SHARE, type Candidate, USEFUL_SHARE } from './candidate';
import { searchIntegerBlocks } from './integer-blocks';
import { withBestSharing } from './long-rows';
import { searchPartitions } from './search';

export interface Suggestion {
  /** Its integers included. */
  readonly masterColumns: number;
  readonly blocks: number;
  /** The rows that get a budget for each block. */
  readonly sharedRows: number;
  /** The largest block's share of the variables outside the master. */
  readonly largestShare: number;
  /** They give exactly this master. */
  readonly patterns: readonly string[];
}

const MOST_SUGGESTIONS = 5;
/** A candidate that is expected to take this many times as long as the best is not worth a look. */
const MOST_SLOWING = 10;

/** Masters that break the model into blocks: the balanced ones first, and then by the time that they are expected to take. */
export function suggestDecompositions(model: Model): Suggestion[] {
  const withIntegers = searchIntegerBlocks(model);
  const found = withIntegers.length > 0 ? withIntegers : searchPartitions(model);
  const isBalanced = ({ largestShare }: Candidate): number =>
    Number(largestShare <= BALANCED_SHARE);
  const masterOf = ({ decomposition }: Candidate): Int32Array => decomposition.master.columns;
  return (
    found
      .toSorted((left, right) => isBalanced(right) - isBalanced(left))
      .filter(
        (own, index, all) =>
          own.expectedSeconds <= MOST_SLOWING * all[0].expectedSeconds &&
          masterOf(own).length > 0 &&
          all.findIndex((other) => isSameArray(masterOf(other), masterOf(own))) === index,
      )
      .slice(0, MOST_SUGGESTIONS)
      // Patterns name only the master, so each is shown as it will be read back.
      .map(({ decomposition }) => withBestSharing(model, keepingMaster(decomposition.partOfColumn)))
      .filter(({ largestShare }) => largestShare <= USEFUL_SHARE)
      .map(({ decomposition: { master, blocks, sharedRows, partOfColumn }, largestShare }) => ({
        masterColumns: master.columns.length,
        blocks: blocks.length,
        sharedRows: sharedRows.length,
        largestShare,
        patterns: patternsOfMaster(model, partOfColumn),
      }))
  );
}

export function patternsOfMaster(
  { columnNames, isInteger }: Pick<Model, 'columnNames' | 'isInteger'>,
  partOfColumn: Int32Array,
): string[] {
  const isInMaster = (column: number): boolean => partOfColumn[column] === MASTER;
  const isKeptOut = (column: number): boolean => !isInMaster(column) && isInteger[column] === 1;
  // Exclusions go first, so they may match what later patterns put back.
  const exclusions = patternsFor(columnNames, isKeptOut, () => false);
  return [
    ...exclusions.map((pattern) => `!${pattern}`),
    ...patternsFor(columnNames, isInMaster, (column) => !isInMaster(column)),
  ];
}

import { type Decomposition, keepingMaster } from '../decomposition/decompose';
import { asCandidate, BALANCED_SHARE } from '../decomposition/find/candidate';
import { hasManyIntegers, searchIntegerBlocks } from '../decomposition/find/integer-blocks';
import { withBestSharing } from '../decomposition/find/long-rows';
import { searchPartitions } from '../decomposition/find/search';
import { FOUND, type Project } from './project';

/** A block with fewer variables is quick as it is, and so is such a model. */
const SMALLEST_WORTH_CUTTING = 3000;
/** One that is only a small share of the model must be larger. */
const SMALL_SHARE = 0.3;
const SMALLEST_AMONG_MANY = 20_000;
/** A partition is replaced only by one that is expected to be this many times quicker. */
const LEAST_GAIN = 2;

/**
 * The project with the partition that the method `auto` solves. With none given, that is the one
 * found, if it beats the integers alone. A master that was given by patterns stays in the master, and
 * its large blocks are cut up. Blocks that a file declares stay as they are.
 */
export function withCompletePartition(project: Project): Project {
  const [withIntegers] = mayKeepIntegers(project) ? searchIntegerBlocks(project.reading.model) : [];
  if (withIntegers)
    return { ...project, decomposition: withIntegers.decomposition, partitionSource: FOUND };
  const shared = withRowsShared(project);
  if (!isWorthCutting(shared)) return shared;
  const { reading, decomposition, partitionSource } = shared;
  const best = searchPartitions(reading.model, keepingMaster(decomposition.partOfColumn)).at(0);
  const { expectedSeconds } = asCandidate(reading.model, decomposition);
  if (best === undefined || LEAST_GAIN * best.expectedSeconds > expectedSeconds) return shared;
  return {
    ...project,
    decomposition: best.decomposition,
    partitionSource:
      partitionSource.kind === 'integers' ? FOUND : { ...partitionSource, isCompleted: true },
  };
}

/** The project with budgets for the rows that keep a given master from splitting it. Every Benders method solves this. */
export function withRowsShared(project: Project): Project {
  if (!isWorthSharing(project)) return project;
  const assignment = keepingMaster(project.decomposition.partOfColumn);
  return {
    ...project,
    decomposition: withBestSharing(project.reading.model, assignment).decomposition,
  };
}

/** A quick look. If it is false, `withCompletePartition` would change nothing. */
export function mayBeCompleted(project: Project): boolean {
  return mayKeepIntegers(project) || isWorthSharing(project) || isWorthCutting(project);
}

function mayKeepIntegers({ partitionSource, reading }: Project): boolean {
  return partitionSource.kind === 'integers' && hasManyIntegers(reading.model);
}

function isWorthCutting(project: Project): boolean {
  const { columns, share } = largestBlockOf(project.decomposition);
  return (
    (project.partitionSource.kind === 'integers' || isOfPatterns(project)) &&
    columns >= (share < SMALL_SHARE ? SMALLEST_AMONG_MANY : SMALLEST_WORTH_CUTTING)
  );
}

function isWorthSharing(project: Project): boolean {
  const { decomposition } = project;
  return (
    isOfPatterns(project) &&
    decomposition.master.columns.length > 0 &&
    (largestBlockOf(decomposition).share > BALANCED_SHARE || isWorthCutting(project))
  );
}

function largestBlockOf({ master, blocks, partOfColumn }: Decomposition): {
  columns: number;
  share: number;
} {
  const columns = blocks.reduce((most, block) => Math.max(most, block.columns.length), 0);
  return { columns, share: columns / Math.max(1, partOfColumn.length - master.columns.length) };
}

function isOfPatterns({ partitionSource: { kind } }: Project): boolean {
  return kind === 'flag' || kind === 'comment' || kind === 'setting';
}

import type { Model } from '../../model/model';
import { MASTER } from '../../model/parts';
import { type Assignment, decompose, flagMaster, isSplit, OUTSIDE } from '../decompose';
import { MOST_BUDGETS_A_COLUMN } from '../spanning-rows';
import { asCandidate, BALANCED_SHARE, type Candidate, USEFUL_SHARE } from './candidate';
import { ChainCutter } from './cut-chain';
import { byFallingSize, countsBeforeGaps, type Graph, graphOf } from './graph';
import {
  bySizeOfFamily,
  countsThatSplit,
  LARGEST_MASTER_SHARE,
  takeBackNeedless,
} from './linking-columns';
import { findLongRows } from './long-rows';

/** Of the places where the number of rows halves from one column to the next, this many of the last are tried. */
const MOST_GAPS = 3;
/** A piece with fewer layers is no chain. More is taken out of the model only for a chain this many times longer. */
const SHORTEST_CHAIN = 8;
const LENGTHENING = 2;
/** A chain with less taken out is tried too, if it has this share of the length of the longest. */
const SHARE_OF_LONGEST = 1 / 64;
const MOST_CHAINS = 2;
/** Judging a candidate takes longer than cutting, and a piece with more columns is always worth halving. */
const LARGEST_WORTH_JUDGING = 20_000;
const MOST_LOSSES = 2;
/** A list of linking variables is not tried if it has this many times the master of the best balanced candidate. */
const LONGEST_LIST = 8;

/**
 * Partitions that keep `given` in the master and break up the rest, the quickest first. They come from
 * the matrix: linking columns, long rows, and thin cuts across what is left. Names only suggest one more order to try.
 */
export function searchPartitions(model: Model, given?: Assignment): Candidate[] {
  return new PartitionSearch(model, given).run();
}

class PartitionSearch {
  private readonly isGiven: Uint8Array;
  /** With no rows left out, and then with more and more. */
  private readonly graphs: Graph[];
  private readonly degrees: Int32Array;
  /** The columns that are not given. */
  private readonly byDegree: Int32Array;
  private readonly candidates: Candidate[] = [];

  constructor(
    private readonly model: Model,
    given: Assignment | undefined,
  ) {
    const isGiven = (this.isGiven = flagMaster(model, given));
    this.graphs = [new Int32Array(0), ...findLongRows(model, isGiven)].map((rows) =>
      graphOf(model, rows),
    );
    const { starts } = this.graphs[0].byColumn;
    this.degrees = starts.subarray(1).map((end, column) => end - starts[column]);
    this.byDegree = byFallingSize(this.degrees).filter((column) => !isGiven[column]);
  }

  run(): Candidate[] {
    // What links periods is in few rows, and shows only when those in many are out of the way.
    for (const cutter of this.findChains()) this.cutWhileItPays(cutter);
    // What links blocks is usually in many rows, or is one of a few variables of its kind.
    for (const graph of this.graphs) this.takeFirstColumns(graph, this.byDegree);
    this.takeFirstColumns(this.graphs[0], bySizeOfFamily(this.model, this.byDegree));
    return this.candidates.sort((left, right) => left.expectedSeconds - right.expectedSeconds);
  }

  private findChains(): ChainCutter[] {
    const { byDegree, degrees } = this;
    const gaps = countsBeforeGaps(byDegree, degrees, LARGEST_MASTER_SHARE * byDegree.length);
    const chains: ChainCutter[] = [];
    let wantedDepth = SHORTEST_CHAIN;
    for (const count of [0, ...gaps.slice(-MOST_GAPS)]) {
      for (const graph of this.graphs) {
        const cutter = new ChainCutter(graph, this.masterWith(byDegree.subarray(0, count)));
        const depth = cutter.largest?.depth ?? 0;
        if (depth < wantedDepth) continue;
        chains.push(cutter);
        wantedDepth = LENGTHENING * depth;
      }
    }
    const least = (SHARE_OF_LONGEST * wantedDepth) / LENGTHENING;
    return chains
      .filter(({ largest }) => (largest?.depth ?? 0) >= least)
      .slice(-MOST_CHAINS)
      .reverse();
  }

  /** Each round of cuts makes the blocks quicker and the master slower. It stops at the second that is a loss. */
  private cutWhileItPays(cutter: ChainCutter): void {
    let [quickest, losses] = [Infinity, 0];
    while (losses < MOST_LOSSES && cutter.halveLargePieces()) {
      cutter.halveDownTo(LARGEST_WORTH_JUDGING);
      const { expectedSeconds } = this.consider(cutter.graph, cutter.isInMaster.slice());
      if (expectedSeconds >= quickest) losses++;
      quickest = Math.min(quickest, expectedSeconds);
    }
  }

  private takeFirstColumns(graph: Graph, order: Int32Array): void {
    for (const count of countsThatSplit(graph, order)) {
      const balanced = this.candidates.filter(({ largestShare }) => largestShare <= BALANCED_SHARE);
      const best = balanced
        .sort((left, right) => left.expectedSeconds - right.expectedSeconds)
        .at(0);
      if (best && count > LONGEST_LIST * (best.decomposition.master.columns.length + best.budgets))
        return;
      this.consider(graph, this.masterWith(order.subarray(0, count)));
    }
  }

  private masterWith(columns: Int32Array): Uint8Array {
    const isInMaster = this.isGiven.slice();
    for (const column of columns) isInMaster[column] = 1;
    return isInMaster;
  }

  private consider(graph: Graph, isInMaster: Uint8Array): Candidate {
    const { model, isGiven } = this;
    const added = (): Int32Array =>
      this.byDegree.filter((column) => isInMaster[column] > isGiven[column]);
    takeBackNeedless(graph, isInMaster, added());
    const assignment = new Int32Array(isInMaster).map((flag) => (flag ? MASTER : OUTSIDE));
    const candidate = asCandidate(model, decompose(model, assignment, graph.spanningRows));
    const isUseful =
      isSplit(candidate.decomposition) &&
      candidate.largestShare <= USEFUL_SHARE &&
      candidate.budgets <= MOST_BUDGETS_A_COLUMN * model.cost.length &&
      added().length <= LARGEST_MASTER_SHARE * model.cost.length;
    if (isUseful) this.candidates.push(candidate);
    return candidate;
  }
}

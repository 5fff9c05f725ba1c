import { tidyValues } from '../../../model/tidy-values';
import { TOLERANCES } from '../../../model/tolerances';
import { changeFor, type Limits, type TreeNode } from '../../lp/branching/node';
import { PseudoCosts } from '../../lp/branching/pseudo-costs';
import type { MasterFormulation } from '../../master/formulation';
import type {
  MasterBasis,
  RelaxedMaster,
  RelaxedRequest,
  RelaxedSolution,
} from '../../master/relaxed-master';

export type MasterNode = TreeNode<MasterBasis>;

/** A variable's pseudo-costs are trusted after this many observations on each side. */
const RELIABLE_EXPERIENCE = 2;
/** Trial solves end after this many variables in a row that were no better than the best. */
const LOOKAHEAD = 8;
const LEAST_GAIN_SHARE = 1e-6;
const UNNOTICED_IN_A_ROW = 1e-3;
const LEAST_TOLERANCE = 1e-13;
/** Dives lean upwards, because more capacity keeps the blocks feasible. */
const NEAR_ENOUGH_TO_GO_UP = 0.7;

/**
 * Reliability branching (Achterberg, Koch and Martin 2005): by pseudo-costs, with trial solves
 * (strong branching) until they can be trusted.
 */
export class Branching {
  readonly pseudoCosts: PseudoCosts;
  /** For each column, how near an integer counts as one. Beside a big-M of 1e9, 5e-8 is a fraction that matters. */
  private readonly tolerances: Float64Array;

  constructor(
    private readonly relaxed: RelaxedMaster,
    private readonly master: MasterFormulation,
    /** These are rounded up, and never branched on. */
    private readonly isFreeToRise: Uint8Array,
  ) {
    const {
      isInteger,
      rows: { matrix },
    } = master;
    this.pseudoCosts = new PseudoCosts(isInteger.length);
    this.tolerances = new Float64Array(isInteger.length).fill(TOLERANCES.integrality);
    matrix.indices.forEach((column, entry) => {
      const unnoticed = Math.max(
        LEAST_TOLERANCE,
        UNNOTICED_IN_A_ROW / Math.abs(matrix.values[entry]),
      );
      this.tolerances[column] = Math.min(this.tolerances[column], unnoticed);
    });
  }

  fractionalColumns(point: Float64Array): number[] {
    const columns = [];
    for (let column = 0; column < point.length; column++)
      if (this.isFractional(point, column) && !this.isFreeToRise[column]) columns.push(column);
    return columns;
  }

  /** For a point with no `fractionalColumns`. */
  rounded(point: Float64Array): Float64Array {
    return tidyValues(
      point.map((value, column) => (this.isFractional(point, column) ? Math.ceil(value) : value)),
      this.master,
    );
  }

  /** The two children, the more promising one first. A probe is a cheap trial that sees only the cuts in the LP. */
  split(
    node: MasterNode,
    limits: Limits,
    solution: RelaxedSolution,
    request: RelaxedRequest,
    mayProbe: boolean,
  ): MasterNode[] {
    const { point, objective } = solution;
    const leastGain = LEAST_GAIN_SHARE * Math.max(Math.abs(objective), TOLERANCES.gapDenominator);
    const scoreOf = (gains: number[]): number =>
      Math.max(gains[0], leastGain) * Math.max(gains[1], leastGain);
    const candidates = this.fractionalColumns(point)
      .map((column) => {
        const distances = [
          Math.floor(point[column]) - point[column],
          Math.ceil(point[column]) - point[column],
        ];
        const gains = distances.map((distance) => this.pseudoCosts.expectedGain(column, distance));
        return { column, distances, score: scoreOf(gains), bounds: [node.bound, node.bound] };
      })
      .sort((left, right) => right.score - left.score);

    let best = { ...candidates[0], score: -Infinity };
    let triedInVain = 0;
    let mayTry = true;
    for (const candidate of candidates) {
      const { column, distances } = candidate;
      if (this.pseudoCosts.experience(column) < RELIABLE_EXPERIENCE) {
        if (!mayTry || triedInVain++ >= LOOKAHEAD) continue;
        let estimates = mayProbe
          ? this.probeSides(solution, column, distances, request.cutoff)
          : undefined;
        if (estimates === undefined) {
          // A solve takes the LP away from the node, and probes from there would mislead.
          mayTry = !(mayProbe && this.relaxed.canProbe);
          estimates = candidate.bounds = distances.map((distance) =>
            this.trySide(limits, solution, column, distance, request),
          );
        }
        candidate.score = scoreOf(
          estimates.map((estimate) => Math.min(estimate, request.cutoff) - objective || 0),
        );
      }
      if (candidate.bounds.some((bound) => bound >= request.cutoff)) {
        best = candidate;
        break;
      }
      if (candidate.score > best.score) [best, triedInVain] = [candidate, 0];
    }

    const { column, distances, bounds } = best;
    const children = distances.map((distance, side) => ({
      parent: node,
      depth: node.depth + 1,
      changes: [changeFor(column, point[column], distance)],
      bound: Math.max(node.bound, bounds[side]),
      step: { column, distance, fromObjective: objective },
    }));
    return distances[1] < NEAR_ENOUGH_TO_GO_UP ? children.reverse() : children;
  }

  /**
   * Splits a node whose solution is integer but did not settle it, because rounding hid a difference.
   * Gives nothing if every integer is fixed.
   */
  splitAround(
    node: MasterNode,
    { lower, upper }: Limits,
    point: Float64Array,
  ): MasterNode[] | undefined {
    let column = -1;
    const offset = (at: number): number => Math.abs(point[at] - Math.round(point[at]));
    for (let candidate = 0; candidate < point.length; candidate++) {
      if (!this.master.isInteger[candidate] || lower[candidate] === upper[candidate]) continue;
      if (column < 0 || offset(candidate) > offset(column)) column = candidate;
    }
    if (column < 0) return undefined;
    const value = Math.round(point[column]);
    const ranges = [
      [value, value],
      [lower[column], value - 1],
      [value + 1, upper[column]],
    ];
    return ranges
      .filter(([from, to]) => from <= to)
      .map(([from, to]) => ({
        parent: node,
        depth: node.depth + 1,
        bound: node.bound,
        changes: [{ column, lower: from, upper: to }],
      }));
  }

  private isFractional(point: Float64Array, column: number): boolean {
    const offset = Math.abs(point[column] - Math.round(point[column]));
    return offset > this.tolerances[column] && this.master.isInteger[column] === 1;
  }

  /** Gives nothing if a side seems to be cut off, which only a solve can prove. */
  private probeSides(
    { point, objective }: RelaxedSolution,
    column: number,
    distances: readonly number[],
    cutoff: number,
  ): number[] | undefined {
    const estimates: number[] = [];
    for (const distance of distances) {
      const { lower, upper } = changeFor(column, point[column], distance);
      const estimate = this.relaxed.probe(column, lower, upper, cutoff);
      if (estimate === undefined || estimate >= cutoff) return undefined;
      estimates.push(estimate);
    }
    distances.forEach((distance, side) =>
      this.pseudoCosts.record(column, distance, estimates[side] - objective),
    );
    return estimates;
  }

  private trySide(
    limits: Limits,
    { point, objective }: RelaxedSolution,
    column: number,
    distance: number,
    request: RelaxedRequest,
  ): number {
    const change = changeFor(column, point[column], distance);
    this.relaxed.restrict(
      limits.lower.with(column, Math.max(limits.lower[column], change.lower)),
      limits.upper.with(column, Math.min(limits.upper[column], change.upper)),
    );
    const trial = this.relaxed.solve(request);
    if (trial !== undefined) this.pseudoCosts.record(column, distance, trial.objective - objective);
    return trial?.bound ?? Infinity;
  }
}

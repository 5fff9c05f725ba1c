import { dot, vectorTimes } from '../../../model/sparse-matrix';
import { type Cut, cutValue } from '../../blocks/cut';
import type { CutPool } from '../../master/cut-pool';
import type { MasterFormulation } from '../../master/formulation';
import type { RelaxedSolution } from '../../master/relaxed-master';
import type { PreparedPlan } from '../../plan/prepare-plan';
import { findCutsetRows } from './cutset-rows';
import { findMirCut, type Knapsack } from './mir';
import type { Separator } from './separator';

/** So many of the tightest cutsets are rounded, and so many of their cuts are kept. */
const AT_ROOT = { rounded: 200, kept: 20 };
const AT_NODE = { rounded: 20, kept: 5 };
/** A cutset that cannot be rounded is itself a cut if it lacks this share of its demand. */
const LEAST_LACKING_SHARE = 0.01;

/**
 * Rounded cutset inequalities (Magnanti, Mirchandani and Vachani 1993), for blocks that are flows on a network. A block's
 * own feasibility cuts weigh the links unevenly, and so round badly. These also cost no LP.
 */
export class CutsetSeparator implements Separator {
  private rows: Knapsack[] | undefined;
  private areBlocksFree: boolean | undefined;

  constructor(
    private readonly plan: PreparedPlan,
    private readonly master: MasterFormulation,
    private readonly pool: CutPool,
  ) {}

  /** Networks are looked for only once a block has been infeasible, and only among continuous blocks. */
  get isAwake(): boolean {
    return this.pool.feasibilityCuts.length > 0 && this.plan.summary.blockIntegers === undefined;
  }

  /** The blocks are a network and cost nothing, so they have little to say that the cutsets do not. */
  get standsInForBlocks(): boolean {
    if (!this.rows?.length) return false;
    const { problem, decomposition } = this.plan;
    return (this.areBlocksFree ??= decomposition.blocks.every(({ columns }) =>
      columns.every((column) => problem.cost[column] === 0),
    ));
  }

  async cutOff({ point }: RelaxedSolution, depth: number, round: number): Promise<boolean> {
    if (!this.isAwake || (depth > 0 && round > 0)) return false;
    const { rounded, kept } = depth === 0 ? AT_ROOT : AT_NODE;
    const cuts = this.tightest(point, rounded)
      .flatMap((row) => findMirCut(row, point, this.master) ?? asBrokenCut(row, point) ?? [])
      .map((cut) => ({ cut, distance: distanceOf(cut, point) }))
      .sort((left, right) => right.distance - left.distance)
      .slice(0, kept);
    return this.pool.addImplied(cuts.map(({ cut }) => cut));
  }

  private tightest(point: Float64Array, count: number): Knapsack[] {
    const rows = (this.rows ??= findCutsetRows(this.plan));
    if (rows.length <= count) return rows;
    const coverages = new Float64Array(rows.length);
    for (let index = 0; index < rows.length; index++)
      coverages[index] = coverageOf(rows[index], point);
    const most = coverages.toSorted()[count - 1];
    return rows.filter((_, index) => coverages[index] <= most).slice(0, 2 * count);
  }
}

/** Capacity ÷ demand. */
function coverageOf({ terms, limit }: Knapsack, point: Float64Array): number {
  return vectorTimes(terms, point) / limit;
}

function asBrokenCut(row: Knapsack, point: Float64Array): Omit<Cut, 'block'> | undefined {
  return coverageOf(row, point) < 1 - LEAST_LACKING_SHARE
    ? { kind: 'feasibility', constant: -row.limit, slope: row.terms }
    : undefined;
}

function distanceOf(cut: Omit<Cut, 'block'>, point: Float64Array): number {
  return cutValue(cut, point) / Math.sqrt(dot(cut.slope.values, cut.slope.values));
}

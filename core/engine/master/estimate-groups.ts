import { TOLERANCES } from '../../model/tolerances';
import { cutMagnitude, sumOfCuts } from '../blocks/cut';
import type { CutPool, PooledCut } from './cut-pool';
import type { MasterFormulation, WeightedCut } from './formulation';

const MOST_GROUPS = 16;
const MOST_FEASIBILITY_CUTS_A_ROUND = 20;

/** A row for the relaxed master. Equal rows have equal keys. */
export interface GroupCut {
  readonly key: string;
  readonly cut: WeightedCut;
}

/**
 * The α of the relaxed master, each for a group of blocks. The pool keeps a cut for each block,
 * and a group's row is the sum of its blocks' strongest cuts at the point in hand. So the LP stays
 * small however many blocks there are, and still says all that the pool knows.
 */
export class EstimateGroups {
  readonly lower: Float64Array;
  private readonly members: number[][];

  constructor(
    private readonly master: MasterFormulation,
    private readonly pool: CutPool,
  ) {
    // Cuts that keep the master bounded do so only together, each on its own α. Cuts on
    // a block's own boundaries are sparse, and their sums would not be.
    const blocks = master.estimateLower.length;
    const count =
      pool.cuts.some(({ isPermanent }) => isPermanent) || master.isElastic.includes(1)
        ? blocks
        : Math.min(blocks, MOST_GROUPS);
    this.members = Array.from({ length: count }, () => []);
    if (count === blocks) this.members.forEach((members, block) => members.push(block));
    else {
      // The blocks that depend most on x are kept apart, as their cuts differ most from point to point.
      const byLinks = [...master.linkCounts.keys()].sort(
        (left, right) => master.linkCounts[right] - master.linkCounts[left],
      );
      byLinks.forEach((block, rank) => this.members[rank % count].push(block));
    }
    this.lower = Float64Array.from(this.members, (members) =>
      members.reduce((sum, block) => sum + master.estimateLower[block], 0),
    );
  }

  /** The rows that a solution breaks by more than `tolerance`, and by how much its α are too low in all. */
  separate(
    point: Float64Array,
    scaledEstimates: Float64Array,
    tolerance: number,
  ): { rows: GroupCut[]; shortfall: number } {
    const { master } = this;
    const { estimates, strongest, broken } = this.pool.readAt(point);
    const rows = broken
      .filter(
        ({ cut, value }) =>
          value * cut.weight > tolerance && value > TOLERANCES.rounding * cutMagnitude(cut, point),
      )
      .sort((left, right) => right.value * right.cut.weight - left.value * left.cut.weight)
      .slice(0, MOST_FEASIBILITY_CUTS_A_ROUND)
      .map(({ cut }) => asGroupCut(cut));
    let shortfall = rows.length > 0 ? Infinity : 0;

    this.members.forEach((members, group) => {
      const excess =
        members.reduce((sum, block) => sum + estimates[block], 0) -
        scaledEstimates[group] * master.objectiveScale;
      if (excess <= tolerance * master.objectiveScale) return;
      shortfall += excess;
      const cuts: PooledCut[] = [];
      let atBounds = 0;
      for (const block of members) {
        const cut = strongest[block];
        if (cut === undefined) atBounds += master.estimateLower[block];
        else cuts.push(cut);
      }
      const key = cuts.map(({ id }) => id).join();
      rows.push({ key, cut: { ...sumOfCuts(cuts, group, master.size, atBounds), weight: 1 } });
    });
    return { rows, shortfall };
  }
}

export function asGroupCut(cut: PooledCut): GroupCut {
  return { key: String(cut.id), cut };
}

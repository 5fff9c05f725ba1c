import { sumDown } from '../../model/directed-rounding';
import { TOLERANCES } from '../../model/tolerances';
import { cutMagnitude } from '../blocks/cut';
import { sumOfCuts } from '../blocks/cut-sum';
import type { CutPool, PooledCut, PoolReading } from './cut-pool';
import type { MasterFormulation, WeightedCut } from './formulation';

const MOST_GROUPS = 16;
/** More α than this make the LP slow, however sparse their cuts. */
const MOST_SINGLE_BLOCKS = 500;
/** Cuts are sparse if those of a group have at most this many entries for each x. */
const MOST_OVERLAP = 1.5;
const MOST_FEASIBILITY_CUTS_A_ROUND = 20;

/** A row for the relaxed master. Equal rows have equal keys. */
export interface GroupCut {
  readonly key: string;
  readonly cut: WeightedCut;
  /** The pool's cuts that it is the sum of. */
  readonly parts: readonly PooledCut[];
}

/** What a solution of the relaxed master lacks. */
export interface Separation {
  /** By how much its α are too low in all. */
  readonly shortfall: number;
  /** The most by which it breaks a feasibility cut, as a row with coefficients of about 1. */
  readonly violation: number;
  readonly rows: () => GroupCut[];
}

/**
 * The α of the relaxed master, each for a group of blocks. The pool keeps a cut for each block,
 * and a group's row is the sum of its blocks' strongest cuts at the point in hand. So the LP stays
 * small however many blocks there are, and still says all that the pool knows.
 */
export class EstimateGroups {
  readonly lower: Float64Array;
  /** Those that keep the master bounded. */
  readonly permanentCuts: GroupCut[];
  private readonly members: number[][];

  constructor(
    private readonly master: MasterFormulation,
    private readonly pool: CutPool,
    blocks: readonly number[] = [...master.estimateLower.keys()],
  ) {
    // Cuts that keep the master bounded do so only together, each on its own α. Cuts on
    // a block's own boundaries are sparse, and their sums would not be.
    const permanent = pool.cuts.filter(({ isPermanent }) => isPermanent);
    if (
      permanent.length > 0 ||
      master.isElastic.includes(1) ||
      blocks.length <= MOST_GROUPS ||
      areCutsSparse(pool, blocks.length, master.size)
    )
      this.members = blocks.map((block) => [block]);
    else {
      // The blocks that depend most on x are kept apart, as their cuts differ most from point to point.
      this.members = Array.from({ length: MOST_GROUPS }, () => []);
      blocks
        .toSorted((left, right) => master.linkCounts[right] - master.linkCounts[left])
        .forEach((block, rank) => this.members[rank % MOST_GROUPS].push(block));
    }
    this.lower = Float64Array.from(this.members, (members) =>
      members.reduce((sum, block) => sumDown(sum, master.estimateLower[block]), 0),
    );
    this.permanentCuts = permanent.flatMap((cut) => {
      const group = cut.kind === 'optimality' ? blocks.indexOf(cut.block) : 0;
      return group < 0 ? [] : [asGroupCut(cut, group)];
    });
  }

  /** Only rows count that it breaks by more than `tolerance`. */
  separate(point: Float64Array, scaledEstimates: Float64Array, tolerance: number): Separation {
    const { objectiveScale } = this.master;
    const reading = this.pool.readAt(point);
    const broken = mostBroken(reading, point, tolerance);
    let shortfall = 0;
    const short: number[] = [];
    this.members.forEach((members, group) => {
      let excess = -scaledEstimates[group] * objectiveScale;
      for (const block of members) excess += reading.estimates[block];
      if (excess <= tolerance * objectiveScale) return;
      shortfall += excess;
      short.push(group);
    });
    const rows = (): GroupCut[] => [
      ...broken.map(({ cut }) => asGroupCut(cut, 0)),
      ...short.map((group) => this.rowOf(group, reading)),
    ];
    const violation = broken.length > 0 ? broken[0].value * broken[0].cut.weight : 0;
    return { rows, shortfall, violation };
  }

  private rowOf(group: number, { strongest }: PoolReading): GroupCut {
    const { master } = this;
    const cuts: PooledCut[] = [];
    let atBounds = 0;
    for (const block of this.members[group]) {
      const cut = strongest[block];
      if (cut === undefined) atBounds = sumDown(atBounds, master.estimateLower[block]);
      else cuts.push(cut);
    }
    if (cuts.length === 1 && atBounds === 0) return asGroupCut(cuts[0], group);
    const key = cuts.map(({ id }) => id).join();
    return {
      key,
      cut: { ...sumOfCuts(cuts, master.size, atBounds).finish(group, master), weight: 1 },
      parts: cuts,
    };
  }
}

/** The worst first. */
function mostBroken(
  { broken }: PoolReading,
  point: Float64Array,
  tolerance: number,
): PoolReading['broken'] {
  const worst = [];
  const sorted = broken.toSorted(
    (left, right) => right.value * right.cut.weight - left.value * left.cut.weight,
  );
  for (const found of sorted) {
    const { cut, value } = found;
    if (value * cut.weight <= tolerance || worst.length === MOST_FEASIBILITY_CUTS_A_ROUND) break;
    if (value > TOLERANCES.rounding * cutMagnitude(cut, point)) worst.push(found);
  }
  return worst;
}

/** Judged from the latest cuts. Where those of a group hardly overlap, their sum is no shorter than they are, and says less. */
function areCutsSparse({ cuts }: CutPool, blocks: number, size: number): boolean {
  const latest = cuts.filter(({ kind }) => kind === 'optimality').slice(-blocks);
  const entries = latest.reduce((sum, { slope }) => sum + slope.indices.length, 0);
  return (
    blocks <= MOST_SINGLE_BLOCKS &&
    latest.length === blocks &&
    entries <= MOST_OVERLAP * MOST_GROUPS * size
  );
}

function asGroupCut(cut: PooledCut, group: number): GroupCut {
  const { kind, constant, slope, uncertainty, weight } = cut;
  return {
    key: String(cut.id),
    cut: { kind, block: group, constant, slope, uncertainty, weight },
    parts: [cut],
  };
}

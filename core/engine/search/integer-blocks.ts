import {
  type BlockAnswer,
  type BlockRequest,
  claimOf,
  hasSolution,
} from '../blocks/block-evaluator';
import type { Cut } from '../blocks/cut';
import type { MasterFormulation } from '../master/formulation';
import type { Progress } from '../progress/progress';
import { findIntegerCut } from './cuts/integer-cuts';

/** All blocks together may leave this share of the run's tolerance open. */
const SHARE_OF_TOLERANCE = 0.3;
/** Points that the bound does not depend on get this share of the run's time. One can take seconds, so a short run has only its first. */
const SHARE_OF_TIME = 0.15;
const SECONDS_OF_A_SHORT_RUN = 5;
/** The blocks are asked in about this many turns, since the first ones often rule a point out. */
const TURNS = 4;
const LEAST_BLOCKS_A_TURN = 8;
const LEAST_SECONDS_OF_A_SEARCH = 2;

export interface IntegerEvaluation {
  /** A block that was not asked keeps its LP's answer. */
  readonly answers: readonly BlockAnswer[];
  readonly cuts: readonly Cut[];
  /** On the model's objective at the point. */
  readonly bound: number;
}

/** Asks blocks for their integers, where their LPs have said all they can. No block is asked twice about the same values. */
export class IntegerBlocks {
  /** The widest kind of variable that is in a block. Cuts are exact for binary links, and branching is for integer ones. */
  readonly linking: 'binary' | 'integer' | 'continuous';
  /** How much more the blocks cost than their LPs, where they were last asked. */
  latestExcess = 0;
  private readonly known: Map<string, BlockAnswer>[];
  private seconds = 0;

  constructor(
    private readonly master: MasterFormulation,
    private readonly links: readonly Int32Array[],
    private readonly progress: Progress,
    private readonly ask: (request: BlockRequest) => Promise<BlockAnswer[]>,
  ) {
    const { isInteger, columnLower, columnUpper } = master;
    const areAllWithin = (width: number): boolean =>
      links.every((own) =>
        own.every(
          (column) => columnUpper[column] - columnLower[column] <= (isInteger[column] ? width : 0),
        ),
      );
    this.linking = areAllWithin(1) ? 'binary' : areAllWithin(Infinity) ? 'integer' : 'continuous';
    this.known = links.map(() => new Map<string, BlockAnswer>());
  }

  /** Whether there is time for a point that might only give a better solution. */
  get isDue(): boolean {
    const { best, seconds } = this.progress;
    return best === Infinity || this.seconds <= SHARE_OF_TIME * (seconds - SECONDS_OF_A_SHORT_RUN);
  }

  /** `relaxed` are the optimal answers of all LPs. With continuous links a point only gives a solution, and gets one dive unless it `isPromising`. */
  async complete(
    point: Float64Array,
    relaxed: readonly BlockAnswer[],
    isPromising: boolean,
  ): Promise<IntegerEvaluation> {
    const { master, progress, links } = this;
    const started = progress.seconds;
    const answers = [...relaxed];
    const cuts: Cut[] = [];
    let bound = relaxed.reduce((sum, answer) => sum + answer.bound, master.ownCost(point));
    const ofLps = bound;
    const open = [...relaxed.keys()].filter((block) => !hasSolution(relaxed[block]));
    const tolerance = progress.toleranceAt(Math.min(Math.abs(bound), Math.abs(progress.best)));
    const allowance = (SHARE_OF_TOLERANCE * tolerance) / open.length;
    const inAll = isPromising ? Math.max(LEAST_SECONDS_OF_A_SEARCH, started) : 0;
    const turn = Math.max(LEAST_BLOCKS_A_TURN, Math.ceil(open.length / TURNS));

    for (let first = 0; first < open.length && bound < progress.cutoff; first += turn) {
      const blocks = open.slice(first, first + turn);
      const each = this.linking === 'continuous' ? inAll / open.length : Infinity;
      const seconds = Math.min(each, progress.secondsLeft);
      const own = await this.askOnce(point, blocks, { allowance, seconds });
      progress.throwIfInterrupted();
      blocks.forEach((block, at) => {
        const cost = this.boundOf((answers[block] = own[at]));
        if (!(cost > relaxed[block].bound)) return;
        bound += cost - relaxed[block].bound;
        const cut = findIntegerCut(relaxed[block].cuts[0], cost, point, links[block], master);
        if (cut) cuts.push(cut);
      });
    }
    this.seconds += progress.seconds - started;
    this.latestExcess = answers.every(hasSolution)
      ? answers.reduce((sum, { value }) => sum + value, master.ownCost(point)) - ofLps
      : bound - ofLps;
    return { answers, cuts, bound };
  }

  private async askOnce(
    point: Float64Array,
    blocks: readonly number[],
    integers: BlockRequest['integers'],
  ): Promise<BlockAnswer[]> {
    const { known, links } = this;
    const keys = new Map(
      blocks.map((block) => [block, Array.from(links[block], (at) => point[at]).join()]),
    );
    const keyOf = (block: number): string => keys.get(block) as string;
    const fresh = blocks.filter((block) => !known[block].has(keyOf(block)));
    const request = { blocks: fresh, point, isDirection: false, wantsSolution: true, integers };
    (await this.ask(request)).forEach((answer, at) => {
      const kept = { ...answer, cuts: [], solution: answer.solution?.slice() };
      known[fresh[at]].set(keyOf(fresh[at]), kept);
    });
    return blocks.map((block) => known[block].get(keyOf(block)) as BlockAnswer);
  }

  /** HiGHS's word counts only on tame numbers, and where it can help to close the gap. */
  private boundOf(answer: BlockAnswer): number {
    const { progress } = this;
    const { isInDoubt, isRefuted } = progress.highsWord;
    const claim = claimOf(answer);
    if (claim === answer.bound || isInDoubt || isRefuted || this.linking === 'continuous')
      return answer.bound;
    progress.leansOnHighs = true;
    return claim;
  }
}

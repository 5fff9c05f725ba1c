import type { BlockAnswer } from '../blocks/block-evaluator';
import { type Cut, lasting } from '../blocks/cut';
import type { PooledCut } from '../master/cut-pool';
import type { KeptCut, Memory } from '../plan/start';
import type { ArrangedBlocks } from './arrange-blocks';

/** The latest rounds are kept, up to this many terms. A cut counts for some more, so that they are not too many either. */
const MOST_TERMS = 3_000_000;
const TERMS_OF_A_CUT = 100;

interface Round {
  readonly point: Float64Array;
  readonly cuts: readonly (KeptCut & { readonly block: number })[];
  readonly size: number;
}

/** Collects what a later run can use. */
export class Keeper {
  slackRises = 0;
  private readonly rounds: Round[] = [];
  private readonly bases = new Map<number, Int8Array>();
  private size = 0;

  /** `cuts` are as the blocks gave them, and `added` what the pool made of them. Cuts of integers rest on the master's bounds, and are left out. */
  keepCuts(cuts: readonly Cut[], added: readonly PooledCut[], point: Float64Array): void {
    const violations = new Map(added.map(({ block, violation }) => [block, violation]));
    const kept = cuts.flatMap(({ kind, family, block, constant, slope, uncertainty }) => {
      const violation = violations.get(block);
      if (family !== undefined || violation === undefined) return [];
      return { kind, block, constant, slope: lasting(slope), uncertainty, violation };
    });
    this.keepRound(kept, point);
  }

  keepRound(cuts: Round['cuts'], point: Float64Array): void {
    if (cuts.length === 0) return;
    const size = cuts.reduce(
      (sum, { slope }) => sum + TERMS_OF_A_CUT + slope.values.length,
      point.length,
    );
    this.rounds.push({ point: point.slice(), cuts, size });
    for (this.size += size; this.size > MOST_TERMS && this.rounds.length > 1;)
      this.size -= (this.rounds.shift() as Round).size;
  }

  keepBases(blocks: readonly number[], answers: readonly BlockAnswer[]): void {
    answers.forEach(({ basis }, at) => basis && this.bases.set(blocks[at], basis));
  }

  memoryOf({ links, fingerprints }: ArrangedBlocks): Memory {
    const blocks = fingerprints().map((fingerprint, block) => ({
      fingerprint,
      links: links[block].slice(),
      cuts: [] as KeptCut[],
      basis: this.bases.get(block),
    }));
    for (const { cuts } of this.rounds) for (const cut of cuts) blocks[cut.block]?.cuts.push(cut);
    return { blocks, points: this.rounds.map(({ point }) => point), slackRises: this.slackRises };
  }
}

import type { BlockData } from '../blocks/block-data';
import type { BlockAnswer } from '../blocks/block-evaluator';
import { LocalBlocks } from '../blocks/local-blocks';
import type { Highs } from '../lp/highs';
import type { Places } from '../lp/simplex/basis';
import { type Job, type Reply, spread, widened } from './job';

interface HeldSet {
  readonly solver: LocalBlocks;
  /** With holes for the blocks of other threads. Absent for scenarios. */
  readonly data?: BlockData[];
  withheld?: { readonly round: number; readonly answers: Map<number, BlockAnswer> };
}

/** What one thread of a worker holds: for each run, its share of the blocks, with their LPs kept warm. */
export class HeldBlocks {
  private readonly runs = new Map<string, Map<number, HeldSet>>();

  constructor(
    private readonly highs: Highs,
    private readonly throwIfInterrupted?: () => void,
  ) {}

  solve(job: Job): Reply {
    const set = this.takeUp(job);
    if (set === undefined || job.blocks.some(({ block }) => set.data && !set.data[block]))
      return { kind: 'forgotten' };
    const firstBases: (Places | undefined)[] = [];
    const held: Float64Array[] = [];
    for (const { block, basis, held: values } of job.blocks) {
      firstBases[block] = basis;
      const data = set.data?.[block];
      if (data && values) held[block] = spread(values, data.integers, data.program.cost.length);
    }
    const request = {
      ...widened(job),
      blocks: [],
      firstBases,
      held: held.length > 0 ? held : undefined,
    };
    if (set.withheld?.round !== job.round) set.withheld = { round: job.round, answers: new Map() };
    const { answers } = set.withheld;
    const blocks = job.blocks.map(({ block }) => {
      const started = performance.now();
      const answer = answers.get(block) ?? set.solver.evaluateBlock(block, request);
      const milliseconds = performance.now() - started;
      if (!job.withholdsSolutions) return { answer, milliseconds };
      answers.set(block, answer);
      return { answer: { ...answer, solution: undefined }, milliseconds };
    });
    return { kind: 'solved', blocks };
  }

  forget(run: string): void {
    for (const { solver } of this.runs.get(run)?.values() ?? []) void solver.dispose();
    this.runs.delete(run);
  }

  /** Stores what the job brings, and lets go of what has moved or been closed. */
  private takeUp(job: Job): HeldSet | undefined {
    const sets = this.runs.get(job.run) ?? new Map<number, HeldSet>();
    this.runs.set(job.run, sets);
    for (const [number, { solver }] of sets) {
      if (job.openSets.includes(number)) continue;
      void solver.dispose();
      sets.delete(number);
    }
    const set = sets.get(job.set) ?? this.open(job);
    if (set === undefined) return undefined;
    sets.set(job.set, set);
    const { solver, data } = set;
    if (data === undefined) return set;
    const share = new Set(job.share);
    data.forEach((_, block) => {
      if (share.has(block)) return;
      solver.forget(block);
      Reflect.deleteProperty(data, block);
    });
    for (const asked of job.blocks) if (asked.data) data[asked.block] ??= asked.data;
    return set;
  }

  private open({ groups, blocks }: Job): HeldSet | undefined {
    const { highs, throwIfInterrupted } = this;
    if (groups) return { solver: new LocalBlocks(highs, groups, throwIfInterrupted) };
    if (!blocks.some(({ data }) => data)) return undefined;
    const data: BlockData[] = [];
    return { solver: new LocalBlocks(highs, data, throwIfInterrupted), data };
  }
}

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { BlockData } from '../../core/engine/blocks/block-data';
import type {
  BlockAnswer,
  BlockRequest,
  OpenBlocks,
} from '../../core/engine/blocks/block-evaluator';
import { LocalBlocks } from '../../core/engine/blocks/local-blocks';
import { loadRuntime } from '../../core/engine/hosts/start-solve';
import { instantiateHighs } from '../../core/engine/lp/highs';
import { solveAndFinish } from '../../core/engine/methods/finishing';
import { readForSolving } from '../../core/engine/plan/read-for-solving';
import { resolveOptions } from '../../core/run/options';

/** The rounds of a real solve that asked all blocks. */
export interface Recording {
  blocks: readonly BlockData[];
  readonly rounds: { request: BlockRequest; milliseconds: number[]; answers: BlockAnswer[] }[];
  /** From the first of those rounds on, all the time outside the blocks. */
  masterSeconds: number;
}

/** Solves an LP file on this thread. */
export async function recordBlocks(file: string) {
  const highs = await instantiateHighs((await loadRuntime(resolve('dist'))).compiledHighs);
  const recording: Recording = { blocks: [], rounds: [], masterSeconds: 0 };
  const seconds = () => performance.now() / 1000;
  let answeredAt: number | undefined;
  const openBlocks: OpenBlocks = (blocks) => {
    if ('model' in blocks) throw new Error('Only blocks that are written out can be recorded.');
    recording.blocks = blocks;
    const local = new LocalBlocks(highs, blocks);
    const evaluate = async (request: BlockRequest) => {
      recording.masterSeconds += seconds() - (answeredAt ?? seconds());
      const milliseconds: number[] = [];
      const answers = request.blocks.map((block) => {
        const started = performance.now();
        const answer = local.evaluateBlock(block, request);
        milliseconds.push(performance.now() - started);
        return answer;
      });
      if (answers.length === blocks.length)
        recording.rounds.push(structuredClone({ request, milliseconds, answers }));
      if (recording.rounds.length > 0) answeredAt = seconds();
      // As on a cluster, so that the search asks for the solutions in the same rounds.
      const total = answers.reduce((sum, { value }) => sum + value, 0);
      return total > (request.solutionsBelow ?? Infinity)
        ? answers.map((answer) => ({ ...answer, solution: undefined }))
        : answers;
    };
    return { evaluate, dispose: () => local.dispose() };
  };
  const options = resolveOptions({});
  const source = {
    entry: file,
    files: { model: { name: file, content: readFileSync(file, 'utf8') } },
  };
  const ignore = () => {};
  const plan = readForSolving({ source, options }, seconds, ignore)!;
  const host = {
    seconds,
    emit: ignore,
    emitSolution: ignore,
    isCancelled: () => false,
    skipsDetails: true,
  };
  const { outcome } = await solveAndFinish(plan, options, { highs, openBlocks }, host);
  if (outcome.status !== 'optimal') throw new Error(`The recorded run ended as ${outcome.status}.`);
  return recording;
}

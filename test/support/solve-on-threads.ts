import { resolve } from 'node:path';
import { startSolve } from '../../core/engine/hosts/start-solve';
import type { FinishedEvent, RunEvent } from '../../core/run/events';
import { resolveOptions, type SolveOptions } from '../../core/run/options';
import { alone } from './projects';

/** This runs the built solver, so build first. */
export async function solveOnThreads(
  content: string,
  options: Partial<SolveOptions>,
  shouldStop = (_: RunEvent) => false,
  runtimeDirectory = resolve('dist'),
) {
  const running = startSolve(
    {
      source: alone({ name: 'model.lp', content }),
      options: resolveOptions(options),
      runtimeDirectory,
    },
    (event) => {
      if (shouldStop(event)) queueMicrotask(() => running.stop());
    },
  );
  return (await running.finished) as FinishedEvent;
}

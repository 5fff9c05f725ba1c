import type { IterationEvent, RunEvent } from './events';

/** The editor keeps this many iterations of a run one by one. */
export const MOST_SINGLE_ITERATIONS = 200_000;

/** Joins the later iterations of a batch into one that has their cuts and times, so that a run of days stays small. */
export function thinOut(batch: readonly RunEvent[]): RunEvent[] {
  const kept: RunEvent[] = [];
  let open: IterationEvent | undefined;
  for (const event of batch) {
    if (event.type !== 'iteration' || event.iteration <= MOST_SINGLE_ITERATIONS) {
      kept.push(event);
      open = undefined;
      continue;
    }
    if (open) kept.pop();
    open = {
      ...event,
      optimalityCuts: event.optimalityCuts + (open?.optimalityCuts ?? 0),
      feasibilityCuts: event.feasibilityCuts + (open?.feasibilityCuts ?? 0),
      masterSeconds: event.masterSeconds + (open?.masterSeconds ?? 0),
      blockSeconds: event.blockSeconds + (open?.blockSeconds ?? 0),
    };
    kept.push(open);
  }
  return kept;
}

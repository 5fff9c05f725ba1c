import type { ModelSize } from '../model/model';
import { latestCheckpoint } from './checkpoint';
import type { RunEvent, Solution } from './events';

/** Values to start from. They are a hint: nothing of them counts until it has been checked. */
export interface StartingPlan {
  /** Completes the sentence "Starting from ...". */
  readonly title: string;
  /** One a line. */
  readonly names: string;
  readonly values: Float64Array;
  /** The partition that was found then, as in `Solution`, and the size of that model. */
  readonly found?: { readonly parts: readonly number[]; readonly size: ModelSize };
}

export function planOfSolution(title: string, { names, values }: Solution): StartingPlan {
  return { title, names: names.join('\n'), values: Float64Array.from(values) };
}

/** The run's best solution; or, if it was cut short, the latest that it saved. It may have no values. */
export function planOfRun(title: string, events: readonly RunEvent[]): StartingPlan {
  const result = events.findLast((event) => event.type === 'finished');
  const saved = result?.solution ? undefined : latestCheckpoint(events);
  const solution = result?.solution ?? saved?.solution ?? { names: [], values: [] };
  const model = events.find((event) => event.type === 'model');
  const partition =
    result?.partition ?? events.find((event) => event.type === 'decomposition')?.source;
  const parts = partition === 'found' ? solution.parts : undefined;
  const caveat =
    saved?.isWhole === false ? ", of which only the master's variables were saved" : '';
  const plan = planOfSolution(title + caveat, solution);
  if (parts === undefined || model === undefined) return plan;
  const { rows, columns, integers, nonzeros } = model;
  return { ...plan, found: { parts, size: { rows, columns, integers, nonzeros } } };
}

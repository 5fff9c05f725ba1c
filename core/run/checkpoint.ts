import { answerOf, type Outline, withDecisions } from './answer';
import { relativeGapOf } from './bounds';
import type { CheckpointEvent, RunEvent, SavedOutline, Solution, SolveResult } from './events';
import { formatNumber } from './format-values';
import { RunSummary } from './summary';
import { describeSample } from './wording';

/** What views and exports need of a best solution, whether or not its run came to an end. */
export type RunAnswer = Pick<
  SolveResult,
  'objective' | 'gap' | 'reason' | 'sample' | 'solution' | 'decisions' | 'costs' | 'prices'
>;

/** A run's best solution, as its supervisor holds it. */
export interface Incumbent {
  readonly outline: Outline;
  readonly values: Float64Array;
  readonly objective: number;
  readonly seconds: number;
}

/** A larger model's names are saved once, in the outline, and not with each checkpoint. */
const MOST_REPEATED_NAMES = 20_000;

/** The whole solution. It can be read back only with an outline: its own, or that of an earlier one. */
export function checkpointOf(
  { outline, values, objective, seconds }: Incumbent,
  hasOutline: boolean,
): CheckpointEvent {
  const names = outline.names !== '' ? outline.names.split('\n') : [];
  const all = Array.from(values.subarray(0, names.length));
  const { cost, objectiveConstant, decisions, parts, hasLaterStages, master } = outline;
  return {
    type: 'checkpoint',
    seconds,
    objective,
    ...(names.length <= MOST_REPEATED_NAMES
      ? { names, values: all }
      : {
          names: Array.from(master, (column) => names[column]),
          values: Array.from(master, (column) => all[column]),
          allValues: all,
        }),
    ...(hasOutline && {
      outline: {
        names,
        cost: Array.from(cost),
        objectiveConstant,
        decisions: Array.from(decisions),
        parts,
        hasLaterStages,
      },
    }),
  };
}

/**
 * The answer of a run that has no end: the latest solution that it saved whole. Its figures are that
 * solution's, and not the run's last, so that what is shown can also be exported and continued from.
 */
export function savedAnswerOf(events: readonly RunEvent[]): RunAnswer {
  const summary = new RunSummary();
  for (const event of events) summary.add(event);
  const saved = latestCheckpoint(events);
  const objective = saved?.isWhole ? saved.objective : null;
  const sample = summary.model?.sample ?? null;
  const reason = [
    describeLoss(summary.objective, saved),
    ...(sample ? [`This is the result of ${describeSample(sample)}, not of the whole model.`] : []),
  ].join(' ');
  const figures = { objective, gap: gapOf(objective, summary), reason, sample, prices: null };
  if (!saved?.isWhole)
    return { ...figures, solution: null, decisions: saved?.solution ?? null, costs: null };
  const { solution, outline } = saved;
  if (outline === undefined)
    return withDecisions({ ...figures, solution, decisions: null, costs: null }, events);
  const answer = answerOf(
    {
      ...outline,
      names: outline.names.join('\n'),
      cost: Float64Array.from(outline.cost),
      decisions: Int32Array.from(outline.decisions),
      parts: outline.parts,
    },
    Float64Array.from(solution.values),
    objective ?? 0,
  );
  return { ...figures, ...answer };
}

export interface SavedSolution {
  readonly solution: Solution;
  readonly objective: number | null;
  /** If not, it has the master's variables alone. */
  readonly isWhole: boolean;
  readonly outline: SavedOutline | undefined;
}

/** The latest that is whole, or else the latest. */
export function latestCheckpoint(events: readonly RunEvent[]): SavedSolution | undefined {
  const model = events.find((event) => event.type === 'model');
  const checkpoints = events.filter((event) => event.type === 'checkpoint');
  const outline = checkpoints.find((event) => event.outline)?.outline;
  // A stochastic model's solution is its first stage, which is always in the master.
  const isWhole = ({ names, allValues }: CheckpointEvent): boolean =>
    allValues !== undefined ||
    names.length >=
      (outline?.names.length ?? (model && model.scenarios === undefined ? model.columns : 0));
  const checkpoint = checkpoints.findLast(isWhole) ?? checkpoints.at(-1);
  if (checkpoint === undefined) return undefined;
  const { names, values, allValues } = checkpoint;
  return {
    solution: {
      ...(outline && allValues ? { names: outline.names, values: allValues } : { names, values }),
      ...(outline?.parts && isWhole(checkpoint) && { parts: outline.parts }),
    },
    objective: checkpoint.objective ?? objectiveBefore(checkpoint, events),
    isWhole: isWhole(checkpoint),
    outline,
  };
}

/** For a checkpoint that did not record its own. */
function objectiveBefore(checkpoint: CheckpointEvent, events: readonly RunEvent[]): number | null {
  const summary = new RunSummary();
  for (const event of events.slice(0, events.indexOf(checkpoint))) summary.add(event);
  return summary.objective;
}

function gapOf(objective: number | null, { bound, isMaximizing }: RunSummary): number | null {
  if (objective === null || bound === null) return null;
  const sign = isMaximizing ? -1 : 1;
  return Math.max(0, relativeGapOf(sign * objective, sign * bound));
}

function describeLoss(best: number | null, saved: SavedSolution | undefined): string {
  const start = 'The run was cut short';
  if (saved?.isWhole)
    return best === null || formatNumber(best) === formatNumber(saved.objective)
      ? `${start}. Its best solution was saved.`
      : `${start}. This is the last solution that it saved; a later one, of ${formatNumber(best)}, was lost.`;
  if (saved)
    return `${start}. Of its solution of ${formatNumber(saved.objective)} it saved only the master's variables, so going on from them may begin worse.`;
  return best === null
    ? `${start} before it had a solution.`
    : `${start} before it had saved its solution of ${formatNumber(best)}.`;
}

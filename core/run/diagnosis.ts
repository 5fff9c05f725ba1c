import { countOf, formatCount } from '../formats/counts';
import { formatSeconds } from './format-values';
import type { SolveOptions } from './options';
import { NEAR_GAP, type RunSummary } from './summary';
import { isWonByDirect, SUGGESTION_LABELS } from './wording';

export interface Diagnosis {
  readonly message: string;
  readonly remedy?: Remedy;
}

export type Remedy = { readonly label: string } & (
  | { readonly option: keyof SolveOptions; readonly value: SolveOptions[keyof SolveOptions] }
  | { readonly suggestion: 'solve-directly' | 'suggest-decomposition' }
);

/** A run that is quicker than this needs no remedy. */
export const SECONDS_WORTH_A_REMEDY = 2;
export const DOMINANT_SHARE = 0.7;
const LONG_TAIL_SHARE = 0.6;

/** Where a decomposed run's time has gone, from its own numbers, with the one change most likely to help. */
export function diagnose(run: RunSummary): Diagnosis | undefined {
  const { masterSeconds, blockSeconds, seconds, model } = run;
  if (model === undefined || run.method === 'direct' || masterSeconds + blockSeconds === 0)
    return undefined;
  const masterShare = masterSeconds / (masterSeconds + blockSeconds);
  const message = `The master took ${percent(masterShare)} of the iterations' time, and the blocks ${percent(1 - masterShare)}.`;
  if (seconds < SECONDS_WORTH_A_REMEDY) return { message };
  if (run.final?.type === 'finished' && isWonByDirect(run.final))
    return {
      message: `${message} Decomposition did not pay here: HiGHS on the whole model finished first.`,
    };
  if (model.seconds > DOMINANT_SHARE * seconds)
    return {
      message: `Reading the model took ${percent(model.seconds / seconds)} of the time, so no setting would help much.`,
    };
  const cause =
    findSlowOption(run, masterShare) ?? findLongTail(run) ?? findPoorSplit(run, masterShare);
  return cause ? { ...cause, message: `${message} ${cause.message}` } : { message };
}

function findSlowOption(
  { started, method, decomposition, cluster }: RunSummary,
  masterShare: number,
): Diagnosis | undefined {
  const hasBlocks = (decomposition?.blocks ?? 0) > 1;
  if (method === 'classic' || method === 'first-feasible') {
    const message =
      masterShare >= DOMINANT_SHARE
        ? `The method "${method}" solves the master anew in every iteration, while "auto" keeps its work.`
        : `The method "${method}" has no stabilisation, so it asks the blocks about more points than "auto" usually does.`;
    return { message, remedy: { label: 'Use the method "auto"', option: 'method', value: 'auto' } };
  }
  if (1 - masterShare < DOMINANT_SHARE || !hasBlocks) return undefined;
  if (started?.options.cuts === 'aggregated')
    return {
      message: 'One cut for each block would need fewer rounds of them.',
      remedy: { label: 'Use a cut for each block', option: 'cuts', value: 'per-block' },
    };
  if (started?.options.threads === 1 && !cluster?.blockSolves)
    return {
      message: 'They were solved on a single thread.',
      remedy: { label: 'Use all cores', option: 'threads', value: null },
    };
  return undefined;
}

function findLongTail({ secondsWhenNear, seconds, started }: RunSummary): Diagnosis | undefined {
  if (
    secondsWhenNear === undefined ||
    (started?.options.gap ?? 0) >= NEAR_GAP ||
    seconds - secondsWhenNear < LONG_TAIL_SHARE * seconds
  )
    return undefined;
  return {
    message: `The gap was within ${percent(NEAR_GAP)} after ${formatSeconds(secondsWhenNear)}, and ${percent(1 - secondsWhenNear / seconds)} of the time came after that.`,
    remedy: { label: `Stop at a gap of ${percent(NEAR_GAP)}`, option: 'gap', value: NEAR_GAP },
  };
}

function findPoorSplit(run: RunSummary, masterShare: number): Diagnosis | undefined {
  const { model, decomposition, feasibilityCuts, optimalityCuts } = run;
  if (model === undefined || decomposition === undefined) return undefined;
  if (
    masterShare >= DOMINANT_SHARE &&
    run.final?.type === 'finished' &&
    /limit|cancelled/.test(run.final.status)
  )
    return {
      message: `The hard part is the master's ${countOf(decomposition.masterColumns, 'variable')}, which decomposition does not make easier.`,
      ...(run.race === undefined && {
        remedy: { label: SUGGESTION_LABELS['solve-directly'], suggestion: 'solve-directly' },
      }),
    };
  const share = shareOfLargestBlock(run);
  if (1 - masterShare >= DOMINANT_SHARE && share >= DOMINANT_SHARE)
    return {
      message: `One block holds ${percent(share)} of the variables outside the master.`,
      remedy: {
        label: SUGGESTION_LABELS['suggest-decomposition'],
        suggestion: 'suggest-decomposition',
      },
    };
  if (feasibilityCuts > optimalityCuts)
    return {
      message: `${formatCount(feasibilityCuts)} of the ${formatCount(feasibilityCuts + optimalityCuts)} cuts only ruled out infeasible points. Costly slack variables in the rows behind them, or a row that demands enough capacity, would save those.`,
    };
  return undefined;
}

/** Of the variables outside the master. Scenarios are all of one size, so for them it is taken as 0. */
export function shareOfLargestBlock({ model, decomposition }: RunSummary): number {
  if (model === undefined || decomposition === undefined || model.scenarios !== undefined) return 0;
  return decomposition.largestBlockColumns / (model.columns - decomposition.masterColumns);
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

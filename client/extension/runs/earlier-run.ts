import { isSame } from '../models';
import type { Run } from './run';
import type { RunStore } from './run-store';

/**
 * The run to compare a new one with: one of the same file that had a solution, before an edit.
 * That which was in view comes first, and otherwise the newest that is stored.
 */
export async function findRunBeforeEdit(
  { uri, summary }: Run,
  inView: readonly Run[],
  store: RunStore,
): Promise<Run | undefined> {
  if (uri === undefined) return undefined;
  const isOtherText = (hash: string | undefined): boolean => hash !== summary.model?.modelHash;
  const isCandidate = (run: Run): boolean =>
    isSame(uri, run.uri) && isOtherText(run.summary.model?.modelHash) && !!run.answer?.solution;
  if (inView.length > 0 && isCandidate(inView[0])) return inView[0];
  const entry = (await store.list()).find(
    (own) =>
      own.uri === uri.toString() &&
      isOtherText(own.modelHash) &&
      typeof own.result?.objective === 'number',
  );
  const atHand = inView.find((run) => isCandidate(run) && (!entry || run.id === entry.id));
  // Nobody has asked for it, so one that cannot be read is no reason to interrupt.
  return atHand ?? (entry && store.load(entry.id).catch(() => undefined));
}

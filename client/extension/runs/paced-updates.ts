import type { RunEvent } from '../../../core/run/events';
import type { Run, RunUpdate } from './run';

/** These come many times a second. Any other event is shown at once. */
const ROUTINE_TYPES = new Set<RunEvent['type']>([
  'bounds',
  'iteration',
  'detail',
  'race',
  'cluster',
  'checkpoint',
]);

/**
 * Joins a run's updates while the window is busy with earlier ones. All messages to the window wait in
 * one queue, so a log that it cannot keep up with would hold up the run's end in every view.
 * `roundTrip` resolves when the window has worked through what was sent before it.
 */
export function pacedUpdates<Update extends RunUpdate>(
  show: (update: Update) => void,
  roundTrip: () => PromiseLike<unknown>,
): (update: Update) => void {
  const waiting = new Map<Run, Update>();
  let isBusy = false;
  const showWaiting = (): void => {
    if (waiting.size === 0) return;
    const updates = [...waiting.values()];
    waiting.clear();
    updates.forEach(show);
    if (isBusy) return;
    isBusy = true;
    const goOn = (): void => {
      isBusy = false;
      showWaiting();
    };
    roundTrip().then(goOn, goOn);
  };
  return (update) => {
    const { run, events } = update;
    waiting.set(run, { ...update, events: (waiting.get(run)?.events ?? []).concat(events) });
    if (!isBusy || events.some(({ type }) => !ROUTINE_TYPES.has(type))) showWaiting();
  };
}

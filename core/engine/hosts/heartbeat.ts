import { ACTIVITIES, type Activity, type ActivityEvent, type RunEvent } from '../../run/events';

const SECONDS_OF_SILENCE = 3;
/** The events that show a user that the run is alive. */
const SIGNS_OF_LIFE: readonly RunEvent['type'][] = [
  'model',
  'decomposition',
  'notice',
  'iteration',
  'activity',
];

enum Cell {
  Activity,
  Done,
  Total,
  Count,
}

/** What a lane is doing, in shared memory: a thread inside HiGHS sends no messages. It starts at the first activity. */
export type ActivityBoard = Int32Array;

export function newBoard(): ActivityBoard {
  return new Int32Array(new SharedArrayBuffer(Cell.Count * Int32Array.BYTES_PER_ELEMENT));
}

export function announce(board: ActivityBoard, activity: Activity): void {
  Atomics.store(board, Cell.Activity, ACTIVITIES.indexOf(activity));
  startCount(board, 0);
}

export function startCount(board: ActivityBoard, total: number): void {
  Atomics.store(board, Cell.Done, 0);
  Atomics.store(board, Cell.Total, total);
}

export function countDone(board: ActivityBoard): void {
  Atomics.add(board, Cell.Done, 1);
}

/** Speaks for a solver that has been silent for a few seconds, however deep inside one step it is. */
export class Heartbeat {
  private heardAt = 0;

  hear({ type }: RunEvent, seconds: number): void {
    if (SIGNS_OF_LIFE.includes(type)) this.heardAt = seconds;
  }

  /** Call often. */
  review(board: ActivityBoard, seconds: number): ActivityEvent | undefined {
    if (seconds - this.heardAt < SECONDS_OF_SILENCE) return undefined;
    const [activity, done, total] = [Cell.Activity, Cell.Done, Cell.Total].map((cell) =>
      Atomics.load(board, cell),
    );
    return {
      type: 'activity',
      seconds,
      activity: ACTIVITIES[activity],
      ...(total > 0 && { done, total }),
    };
  }
}

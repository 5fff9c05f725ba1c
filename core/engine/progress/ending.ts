import type { Status } from '../../run/events';

/** Thrown from any depth of a method to end the run with this status. */
export class Ending extends Error {
  constructor(
    readonly status: Status,
    readonly reason: string | null = null,
    /** The cuts, the bound or the blocks are in doubt, so no other search may go on from them. */
    readonly taintsRun = false,
  ) {
    super(reason ?? status);
  }
}

export function numericalFailure(what: string, taintsRun = false): Ending {
  return new Ending(
    'failed',
    `${what} Coefficients of very different sizes are the usual cause: rescale the model, or ` +
      'try another method.',
    taintsRun,
  );
}

export const CONTRADICTION =
  'A solution of the model as it is written contradicts what the search had concluded, so no bound or status of this run stands. This is a fault of the solver: try another method.';

/** What a method concludes when it runs to its end. */
export type Verdict = 'optimal' | 'infeasible' | 'unbounded-if-feasible';

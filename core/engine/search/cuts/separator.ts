import type { RelaxedSolution } from '../../master/relaxed-master';

/** A family of cuts for the fractional points of a tree. Its cuts go to the pool, and hold in every node. */
export interface Separator {
  /** Returns true if there are new cuts that are worth solving the node again for. */
  cutOff(solution: RelaxedSolution, depth: number, round: number): Promise<boolean>;
}

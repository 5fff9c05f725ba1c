import { TOLERANCES } from '../../../model/tolerances';
import type { Pace } from '../time-shares';
import { Tree, type TreeTools } from '../tree/tree';
import type { Heuristic, SearchState } from './heuristic';

const MOST_NODES = 100;
const NODES_A_FREE_INTEGER = 2;
const LEAST_COUNTED_NODES = 10;

/**
 * A small tree in the box between a node's solution and the incumbent, where most integers are
 * fixed (RINS: Danna, Rothberg and Le Pape 2005). The first time, the box is the roundings of the
 * node's solution (RENS: Berthold 2014).
 */
export class NeighbourhoodSearch implements Heuristic {
  readonly pace: Pace = {
    countedIn: 'steps',
    delay: 1,
    firstShare: 1 / 11,
    shareAfterSuccess: 1 / 3,
    decay: 0,
    leastShare: 1 / 11,
  };
  private hasRun = false;

  constructor(private readonly tools: TreeTools) {}

  async run({ point }: SearchState): Promise<number | undefined> {
    if (point === undefined) return undefined;
    const { master, progress, incumbentPoint } = this.tools.search;
    const guide = (this.hasRun && incumbentPoint) || point;
    this.hasRun = true;
    const lower = master.columnLower.slice();
    const upper = master.columnUpper.slice();
    let freeIntegers = 0;
    point.forEach((value, column) => {
      if (!master.isInteger[column]) return;
      lower[column] = Math.max(
        lower[column],
        Math.floor(Math.min(value, guide[column]) + TOLERANCES.integrality),
      );
      upper[column] = Math.min(
        upper[column],
        Math.ceil(Math.max(value, guide[column]) - TOLERANCES.integrality),
      );
      if (lower[column] < upper[column]) freeIntegers++;
    });

    const tree = new Tree(this.tools, { lower, upper }, 'side');
    const mostNodes = Math.min(MOST_NODES, NODES_A_FREE_INTEGER * freeIntegers);
    while (tree.openNodes > 0 && tree.nodes < mostNodes && !progress.isClosed) await tree.step();
    return Math.max(tree.nodes, LEAST_COUNTED_NODES);
  }
}

import type { RelaxedSolution } from '../../master/relaxed-master';
import type { Evaluation, Search } from '../search';
import { BendersSeparator } from './benders-separator';
import { MirSeparator } from './mir-separator';
import type { Separator } from './separator';
import { StrengthenedSeparator } from './strengthened-separator';

const MOST_ROOT_ROUNDS = 25;
const MOST_NODE_ROUNDS = 3;

/** Gives the points of a tree their cuts. */
export class Cutting {
  /** The cheapest first. */
  private readonly separators: readonly Separator[];
  private readonly integerPoints = new Map<string, Evaluation>();

  constructor(private readonly search: Search) {
    this.separators = [
      search.cutsets,
      new MirSeparator(search.master, search.pool),
      ...(search.allBlocks.length > 0 ? [new BendersSeparator(search)] : []),
      ...(search.integerBlocks ? [new StrengthenedSeparator(search)] : []),
    ];
  }

  /** Returns true if there are new cuts that are worth solving the node again for. */
  async atFractionalPoint(
    solution: RelaxedSolution,
    depth: number,
    round: number,
  ): Promise<boolean> {
    if (round >= (depth === 0 ? MOST_ROOT_ROUNDS : MOST_NODE_ROUNDS)) return false;
    for (const separator of this.separators)
      if (await separator.cutOff(solution, depth, round)) return true;
    return false;
  }

  /** The blocks are asked once about each point. */
  async atIntegerPoint(
    point: Float64Array,
    isStrict = false,
    isDecisive = false,
  ): Promise<Evaluation> {
    const key = `${isStrict} ${isDecisive} ${point.join()}`;
    const known = this.integerPoints.get(key);
    if (known !== undefined) return { ...known, newCuts: 0 };
    const { progress } = this.search;
    progress.beginIteration();
    const evaluation = await this.search.evaluateCandidate(point, isStrict, isDecisive);
    progress.endIteration('tree');
    this.integerPoints.set(key, evaluation);
    return evaluation;
  }
}

import type { LooseNode } from '../../lp/branching/node';
import type { SharedCut } from '../../master/cut-pool';
import type { Search } from '../search';
import type { Tree } from './tree';

const SECONDS_BETWEEN_LETTERS = 0.03;
const NODES_A_LETTER = 4;
/** The tree with the lower bound gives nodes away once it lags by this share of the gap, so that the run's bound keeps rising. */
const LAG_SHARE_OF_GAP = 0.2;

/** What one of two trees tells the other. */
export interface Letter {
  readonly cuts: readonly SharedCut[];
  /** The master's part of a better solution. */
  readonly point?: Float64Array;
  /** These are now the receiver's. */
  readonly nodes: readonly LooseNode[];
  /** Proven for all the nodes that the sender has had and not given away. */
  readonly bound: number;
  readonly openNodes: number;
  /** How many nodes it has been given in all, of which `bound` speaks. */
  readonly nodesReceived: number;
  /** Its core is needed elsewhere. */
  readonly isResting: boolean;
}

/** The way to a tree on another thread. */
export interface TreeLink {
  send(letter: Letter): void;
  receive(): Letter | undefined;
  /** A short pause, for a tree with nothing to do. */
  wait(): Promise<void>;
  /** The other thread has ended. */
  readonly isBroken: boolean;
  close(): void;
}

/** Starts a second tree for the same plan on another thread. Gives nothing while there is no core to spare. */
export type OpenPartner = () => TreeLink | undefined;

/**
 * One end of a search that two threads share. Each has its own master, pool and blocks. They pass each other their
 * cuts and solutions, and nodes when one runs dry or falls behind. A solution is checked anew by the side that gets it.
 */
export class TreeSharing {
  private other: Letter | undefined;
  private readonly given: LooseNode[] = [];
  private nodesReceived = 0;
  private cutsTold = 0;
  private pointTold: Float64Array | undefined;
  private lastLetterAt = -Infinity;

  constructor(
    private readonly search: Search,
    private readonly tree: Tree,
    private readonly link: TreeLink,
  ) {}

  /** Of the other tree, and of the nodes that are on their way to it. */
  get bound(): number {
    return this.underWay.reduce(
      (least, { bound }) => Math.min(least, bound),
      this.other?.bound ?? Infinity,
    );
  }

  get openNodes(): number {
    return (this.other?.openNodes ?? 0) + this.underWay.length;
  }

  /** Call between nodes. */
  async exchange(isResting = false): Promise<void> {
    const { search, tree, link } = this;
    const { progress, pool, incumbentPoint } = search;
    const isIdle = tree.openNodes === 0 || isResting;
    if (!isIdle && progress.seconds - this.lastLetterAt < SECONDS_BETWEEN_LETTERS) return;
    if (link.isBroken) return this.takeAllBack();
    if (isIdle) await link.wait();
    this.lastLetterAt = progress.seconds;

    const nodes = isResting ? tree.giveAll() : tree.give(this.isOtherInNeed ? NODES_A_LETTER : 0);
    for (const node of nodes) this.given.push(node);
    link.send({
      cuts: pool.sharedCuts(this.cutsTold),
      point: incumbentPoint === this.pointTold ? undefined : incumbentPoint,
      nodes,
      bound: tree.bound,
      openNodes: tree.openNodes,
      nodesReceived: this.nodesReceived,
      isResting,
    });
    this.pointTold = incumbentPoint;

    let point: Float64Array | undefined;
    for (let letter; (letter = link.receive()); this.other = letter) {
      pool.addShared(letter.cuts);
      tree.take(letter.nodes);
      this.nodesReceived += letter.nodes.length;
      point = letter.point ?? point;
    }
    this.cutsTold = pool.cuts.length;
    if (point === undefined) return;
    await search.evaluateCandidate(point);
    if (search.incumbentPoint === point) this.pointTold = point;
  }

  private get underWay(): LooseNode[] {
    return this.given.slice(this.other?.nodesReceived ?? 0);
  }

  private get isOtherInNeed(): boolean {
    const { other, tree, search } = this;
    if (other === undefined || other.isResting || this.underWay.length > 0) return false;
    const lag = other.bound - tree.bound;
    return other.openNodes === 0 || lag > LAG_SHARE_OF_GAP * (search.progress.cutoff - tree.bound);
  }

  /** What the other had done with them is lost, so they are searched again. */
  private takeAllBack(): void {
    this.tree.take(this.given.splice(0));
    this.other = undefined;
  }
}

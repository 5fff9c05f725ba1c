import TinyQueue from 'tinyqueue';
import { type Limits, limitsOf, loosened, type LooseNode } from '../../lp/branching/node';
import { fixByReducedCosts } from '../../lp/branching/reduced-cost-fixing';
import type { RelaxedMaster, RelaxedRequest, RelaxedSolution } from '../../master/relaxed-master';
import type { Cutting } from '../cuts/cutting';
import type { Search } from '../search';
import type { Branching, MasterNode } from './branching';
import { splitOnSwitch, withSwitchesShut } from './switching';

/** A dive goes on while its bound is within this share of the gap above the tree's. */
const DIVE_SHARE_OF_GAP = 0.5;
/** Unbounded integers would let a dive go on for ever. */
const SPARE_DIVE_DEPTH = 20;
/** At a fractional point, the pool is followed to within this share of the node's gap. */
const PRECISION_SHARE_OF_GAP = 0.1;
/** It may also break a feasibility cut by this much. */
const ROUGH_VIOLATION = 0.01;
const PRECISION_SHARE_OF_TOLERANCE = 0.1;

/** How nearly a node's LP is solved: to a share of the node's gap, of the run's tolerance, or to the last digit. */
type Care = 'rough' | 'fine' | 'strict';

/** What the trees of one run share. */
export interface TreeTools {
  readonly search: Search;
  readonly relaxed: RelaxedMaster;
  readonly branching: Branching;
  readonly cutting: Cutting;
}

/**
 * Branch and Benders cut: branch and bound on the master's LP, within given limits on x. It takes the node with the least
 * bound, and dives from it while that looks promising. Integer solutions go to the blocks, whose cuts
 * hold in the whole tree.
 */
export class Tree {
  nodes = 0;
  /** Points at which blocks with integers cost more than their LPs, and gave no cut. */
  pointsLeftOpen = 0;
  /** The solution of the latest node that was split. */
  latestPoint: Float64Array | undefined;
  private readonly open = new TinyQueue<MasterNode>(
    [],
    (left, right) => left.bound - right.bound || left.depth - right.depth,
  );
  private readonly root: MasterNode;
  private next: MasterNode | undefined;
  private diveLength = 0;
  /** The least bound of the nodes that were closed without being infeasible. */
  private closedBound = Infinity;
  private rootSolution: { readonly solution: RelaxedSolution; cutoff: number } | undefined;

  constructor(
    private readonly tools: TreeTools,
    private readonly limits: Limits,
    /** A `side` tree only looks for solutions, and a `second` one starts with no node. */
    private readonly role: 'main' | 'side' | 'second' = 'main',
  ) {
    this.root = { depth: 0, changes: [], bound: tools.search.progress.checkedBound };
    if (role !== 'second') this.next = this.root;
  }

  /** No solution within the tree's limits is better than this. */
  get bound(): number {
    return Math.min(
      this.closedBound,
      this.next?.bound ?? Infinity,
      this.open.peek()?.bound ?? Infinity,
    );
  }

  get rootReducedCosts(): Float64Array | undefined {
    return this.rootSolution?.solution.reducedCosts;
  }

  get openNodes(): number {
    return this.open.length + (this.next ? 1 : 0);
  }

  /** Solves one node. If a limit ends the run in the middle, the node stays open. */
  async step(): Promise<void> {
    this.fixAtRoot();
    const node = (this.next ??= this.open.pop());
    if (node === undefined) return;
    const children = (await this.solveNode(node)).filter((child) => !this.closes(child));
    this.next = undefined;
    for (const child of children.slice(1)) this.open.push(child);
    const first = children.at(0);
    if (first !== undefined && this.isWorthDiving(first)) {
      this.next = first;
      this.diveLength++;
    } else {
      if (first !== undefined) this.open.push(first);
      this.diveLength = 0;
    }
    const { progress } = this.tools.search;
    if (!progress.isLineDue) return;
    progress.beginIteration();
    progress.endIteration('tree');
  }

  /** Gives away every other one of its best nodes, up to `count`. */
  give(count: number): LooseNode[] {
    const { open } = this;
    const kept: MasterNode[] = [];
    const given: LooseNode[] = [];
    while (given.length < count && open.length >= 2) {
      kept.push(open.pop() as MasterNode);
      given.push(loosened(open.pop() as MasterNode));
    }
    for (const node of kept) open.push(node);
    return given;
  }

  giveAll(): LooseNode[] {
    const given = this.next ? [loosened(this.next)] : [];
    this.next = undefined;
    for (let node; (node = this.open.pop());) given.push(loosened(node));
    return given;
  }

  take(nodes: readonly LooseNode[]): void {
    for (const node of nodes) this.open.push({ ...node, parent: this.root });
  }

  private get cutoff(): number {
    return this.tools.search.progress.cutoff;
  }

  private closes(node: MasterNode): boolean {
    if (node.bound < this.cutoff) return false;
    this.closedBound = Math.min(this.closedBound, node.bound);
    return true;
  }

  private isWorthDiving(node: MasterNode): boolean {
    if (this.diveLength > 2 * this.limits.lower.length + SPARE_DIVE_DEPTH) return false;
    const least = Math.min(node.bound, this.open.peek()?.bound ?? Infinity);
    return !(node.bound - least > DIVE_SHARE_OF_GAP * (this.cutoff - least));
  }

  /** Returns the node's children. */
  private async solveNode(node: MasterNode): Promise<MasterNode[]> {
    const { search, relaxed, branching, cutting } = this.tools;
    const { switches = [] } = search.plan.problem;
    const own = this.closes(node) ? undefined : limitsOf(node, this.limits);
    const limits = own && withSwitchesShut(own, switches);
    if (limits === undefined) return [];
    this.nodes++;
    if (node.basis) relaxed.recall(node.basis);
    node.basis = undefined;
    relaxed.restrict(limits.lower, limits.upper);

    let care: Care = 'rough';
    for (let rounds = 0, isFirst = true; ; isFirst = false) {
      search.progress.throwIfInterrupted();
      const solution = relaxed.solve(this.request(care));
      if (solution === undefined) return [];
      if (isFirst && node.step)
        branching.pseudoCosts.record(
          node.step.column,
          node.step.distance,
          solution.objective - node.step.fromObjective,
        );
      node.bound = Math.max(node.bound, solution.bound);
      if (this.closes(node)) return [];

      if (branching.fractionalColumns(solution.point).length > 0) {
        if (await cutting.atFractionalPoint(solution, node.depth, rounds++)) continue;
        return this.split(node, limits, solution);
      }
      const switched = splitOnSwitch(node, solution.point, switches);
      if (switched) return switched;
      // The blocks are asked only about an integer point that the pool cannot already rule out.
      if (
        care === 'rough' &&
        solution.shortfall > this.request('fine').precision(solution.objective)
      ) {
        care = 'fine';
        continue;
      }
      const bound = await this.askBlocks(node, solution, care === 'strict');
      if (bound === 'cut') continue;
      if (bound === 'later' || this.closes(node)) return [];
      if (search.integerBlocks?.linking === 'continuous') return this.leave(node);
      const children = branching.splitAround(node, limits, solution.point);
      if (children !== undefined) return children;
      // With every integer fixed and no other variable in the master, the blocks have given the node's bound.
      if (!search.master.isInteger.includes(0)) node.bound = Math.max(node.bound, bound);
      else if (care !== 'strict') {
        care = 'strict';
        continue;
      }
      return this.leave(node);
    }
  }

  /** For a node that can be neither ruled out nor split. */
  private leave(node: MasterNode): MasterNode[] {
    this.closedBound = Math.min(this.closedBound, node.bound);
    return [];
  }

  /**
   * Gives the blocks' bound at an integer solution, unless they have cut it off. They are asked for their own integers only when their
   * LPs no longer cut (Angulo, Ahmed and Dey 2016), and the node is the best one left. Most others are ruled out by then.
   */
  private async askBlocks(
    node: MasterNode,
    solution: RelaxedSolution,
    isStrict: boolean,
  ): Promise<number | 'cut' | 'later'> {
    const { search, branching, cutting } = this.tools;
    const point = branching.rounded(solution.point);
    const { objective = Infinity, bound, newCuts } = await cutting.atIntegerPoint(point, isStrict);
    if (search.integerBlocks === undefined) return newCuts > 0 ? 'cut' : bound;

    // Continuous links would get ever smaller cuts from the LPs.
    const isSlight =
      search.integerBlocks.linking === 'continuous' &&
      objective - solution.objective <= this.request('fine').precision(objective);
    if (newCuts > 0 && !isSlight) return 'cut';
    if (bound >= this.cutoff || node.bound >= this.cutoff) return bound;
    if (this.role === 'side') return 'later';
    if ((this.open.peek()?.bound ?? Infinity) < node.bound) {
      this.open.push(node);
      return 'later';
    }
    const whole = await cutting.atIntegerPoint(point, isStrict, true);
    if (whole.newCuts > 0) return 'cut';
    this.pointsLeftOpen++;
    return whole.bound;
  }

  private split(node: MasterNode, limits: Limits, solution: RelaxedSolution): MasterNode[] {
    this.latestPoint = solution.point;
    if (node === this.root) this.rootSolution = { solution, cutoff: this.cutoff };
    this.fix(node, limits, solution);
    const { search, relaxed, branching } = this.tools;
    const basis = relaxed.remember();
    // A flow finds its way round the few cutsets in the LP, so only the whole pool can say what a branch costs.
    const mayProbe = !search.cutsets.standsInForBlocks;
    const children = branching.split(node, limits, solution, this.request('rough'), mayProbe);
    for (const child of children) child.basis = basis;
    return children;
  }

  private fix(node: MasterNode, limits: Limits, solution: RelaxedSolution): void {
    const { changes, excludedBound } = fixByReducedCosts(
      solution,
      limits,
      this.tools.search.master.isInteger,
      this.cutoff,
    );
    this.closedBound = Math.min(this.closedBound, excludedBound);
    if (node === this.root) node.changes.length = 0;
    for (const change of changes) node.changes.push(change);
  }

  /** Each better solution lets the root's reduced costs rule out more, in all nodes at once. */
  private fixAtRoot(): void {
    if (this.rootSolution === undefined || this.rootSolution.cutoff <= this.cutoff) return;
    this.rootSolution.cutoff = this.cutoff;
    this.fix(this.root, this.limits, this.rootSolution.solution);
  }

  private request(care: Care): RelaxedRequest {
    const { cutoff } = this;
    const { progress } = this.tools.search;
    const precision = (objective: number): number => {
      const fine = PRECISION_SHARE_OF_TOLERANCE * progress.toleranceAt(objective);
      return care !== 'rough' || cutoff === Infinity
        ? fine
        : Math.max(fine, PRECISION_SHARE_OF_GAP * (cutoff - objective));
    };
    const allowedViolation = care === 'rough' ? ROUGH_VIOLATION : 0;
    return { cutoff, precision, allowedViolation, isStrict: care === 'strict' };
  }
}

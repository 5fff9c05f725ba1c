import TinyQueue from 'tinyqueue';
import { indicesWhere } from '../../../model/submodel';
import { tidyValues, withoutDust } from '../../../model/tidy-values';
import { dot } from '../../../model/sparse-matrix';
import { TOLERANCES } from '../../../model/tolerances';
import { ORDINARY_ACCURACY } from '../checked-lp';
import type { DualProof } from '../dual-proof';
import type { LpOptimum } from '../lp-answer';
import type { Places } from '../simplex/basis';
import type { WarmLp } from '../warm-lp';
import { type IntegerProgram, propagate, withinLimits } from './integer-program';
import { changeFor, type Limits, limitsOf, type TreeNode } from './node';
import { ObjectiveSteps } from './objective-steps';
import { PseudoCosts } from './pseudo-costs';
import { fixByReducedCosts } from './reduced-cost-fixing';

type Node = TreeNode<Places>;

/** The child above goes first from this fraction on, because more is more often feasible. */
const LEAST_FRACTION_TO_GO_UP = 0.3;
const LEAST_GAIN = 1e-9;

/** Branch and bound on one small integer program, by pseudo-costs, with every node's bound proven from its multipliers. */
export class BranchAndBound {
  nodes = 0;
  /** The best solution, whose integers are whole. */
  values: Float64Array | undefined;
  /** The root's LP, once it has been solved. */
  root: (DualProof & { readonly point: Float64Array }) | undefined;
  private readonly integers: Int32Array;
  private readonly limits: Limits;
  /** Of the columns. Where the bound is flat, the largest items are best placed first. */
  private readonly squaredLengths: Float64Array;
  private readonly steps: ObjectiveSteps;
  private readonly pseudoCosts: PseudoCosts;
  private readonly open = new TinyQueue<Node>([], (left, right) => left.bound - right.bound);
  private next: Node | undefined = { depth: 0, changes: [], bound: -Infinity };
  /** The least bound of the nodes that were closed without being infeasible. */
  private closedBound = Infinity;

  /** `lp` is left at some node. The search ends within `allowance` of the optimum. */
  constructor(
    private readonly lp: WarmLp,
    private readonly program: IntegerProgram,
    private readonly allowance: number,
    /** Of the best solution, or of one that is known from elsewhere. */
    public objective = Infinity,
  ) {
    const { isInteger, columnLower, columnUpper } = program;
    this.integers = indicesWhere(isInteger.length, (column) => isInteger[column] === 1);
    this.limits = { lower: columnLower, upper: columnUpper };
    this.squaredLengths = new Float64Array(isInteger.length);
    const { indices, values } = program.matrix;
    indices.forEach((column, entry) => (this.squaredLengths[column] += values[entry] ** 2));
    this.steps = new ObjectiveSteps(program, isInteger);
    this.pseudoCosts = new PseudoCosts(isInteger.length);
    if (columnLower.some((lower, column) => lower > columnUpper[column])) this.next = undefined;
  }

  /** Infinite if there is proven to be no solution. */
  get bound(): number {
    const least = Math.min(this.closedBound, this.next?.bound ?? Infinity);
    const bound = this.open.data.reduce((low, node) => Math.min(low, node.bound), least);
    return Math.min(this.objective, this.steps.roundedUp(bound));
  }

  get isDone(): boolean {
    return this.next === undefined && this.open.length === 0;
  }

  run(shouldStop: () => boolean): void {
    while (!this.isDone && !shouldStop()) {
      const popped = this.next === undefined ? this.open.pop() : undefined;
      if (popped?.basis && popped.bound < this.cutoff) this.lp.startFrom(popped.basis);
      const [first, ...others] = this.solveNode((popped ?? this.next) as Node);
      this.next = first;
      for (const node of others) this.open.push(node);
    }
  }

  /** Takes the integers of `guess`, rounded, and solves for the rest, so that no solution leans on a fraction beside a big-M. */
  offer(guess: Float64Array): void {
    const { program } = this;
    const whole = tidyValues(guess, program);
    const fixed = (bounds: Float64Array): Float64Array =>
      bounds.map((bound, column) => (program.isInteger[column] ? whole[column] : bound));
    this.moveTo({ lower: fixed(program.columnLower), upper: fixed(program.columnUpper) });
    const answer = this.lp.solve(ORDINARY_ACCURACY);
    if (answer?.status === 'optimal' && !answer.breaksRow) this.keep(answer.values);
  }

  /** Where a better solution can still lie, by the root's reduced costs. `excludedBound` holds elsewhere. */
  narrowedLimits(): { limits: Limits; excludedBound: number } {
    const { root, limits, cutoff } = this;
    if (root === undefined) return { limits, excludedBound: Infinity };
    const { changes, excludedBound } = fixByReducedCosts(root, limits, this.steps.isWhole, cutoff);
    return {
      limits: this.limitsOf({ depth: 0, changes, bound: -Infinity }) as Limits,
      excludedBound: this.steps.roundedUp(excludedBound),
    };
  }

  private get cutoff(): number {
    return this.steps.enoughFor(this.objective - this.allowance);
  }

  private keep(found: Float64Array): void {
    const values = withoutDust(found, this.program);
    const objective = dot(this.program.cost, values);
    if (objective < this.objective) [this.values, this.objective] = [values.slice(), objective];
  }

  private limitsOf(node: Node): Limits | undefined {
    const limits = limitsOf(node, this.limits);
    return limits && propagate(this.program, limits);
  }

  private moveTo(limits: Limits): void {
    this.lp.moveTo(withinLimits(this.program, limits));
  }

  private close(bound: number): Node[] {
    this.closedBound = Math.min(this.closedBound, bound);
    return [];
  }

  /** Returns the node's children, the more promising one first. */
  private solveNode(node: Node): Node[] {
    const { lp, cutoff } = this;
    if (node.bound >= cutoff) return this.close(node.bound);
    const limits = this.limitsOf(node);
    if (limits === undefined) return [];
    this.nodes++;
    this.moveTo(limits);
    const beyond = cutoff < Infinity ? lp.boundBeyond(cutoff) : undefined;
    if (beyond !== undefined) {
      this.learn(node, beyond);
      return this.close(beyond);
    }
    const answer = lp.solve(ORDINARY_ACCURACY);
    if (answer?.status === 'infeasible') return [];
    if (answer?.proof === undefined) return this.close(node.bound);
    this.learn(node, answer.objective);
    node.bound = Math.max(node.bound, answer.proof.bound);
    if (node.bound >= cutoff) return this.close(node.bound);

    const { values: point, proof } = answer;
    this.root ??= { ...proof, reducedCosts: proof.reducedCosts.slice(), point: point.slice() };
    const basis = lp.unchecked?.tableau.places.slice();
    let column = this.chooseColumn(point, TOLERANCES.integrality);
    if (column < 0) {
      column = this.chooseColumn(point, 0);
      if (column < 0 && !answer.breaksRow) this.keep(point);
      else this.offer(point);
      if (column < 0 || node.bound >= this.cutoff) return this.close(node.bound);
    }
    const fixing = fixByReducedCosts({ ...proof, point }, limits, this.steps.isWhole, cutoff);
    this.close(fixing.excludedBound);
    for (const change of fixing.changes) node.changes.push(change);
    return this.split(node, answer, column, basis);
  }

  private learn({ step }: Node, objective: number): void {
    if (step) this.pseudoCosts.record(step.column, step.distance, objective - step.fromObjective);
  }

  /** Gives -1 if every integer is within `tolerance` of a whole number. */
  private chooseColumn(point: Float64Array, tolerance: number): number {
    const { integers, pseudoCosts } = this;
    let [chosen, best] = [-1, -Infinity];
    for (let at = 0; at < integers.length; at++) {
      const column = integers[at];
      const fraction = point[column] - Math.floor(point[column]);
      if (Math.min(fraction, 1 - fraction) <= tolerance) continue;
      const score =
        this.squaredLengths[column] *
        Math.max(LEAST_GAIN, pseudoCosts.expectedGain(column, -fraction)) *
        Math.max(LEAST_GAIN, pseudoCosts.expectedGain(column, 1 - fraction));
      if (score > best) [chosen, best] = [column, score];
    }
    return chosen;
  }

  private split(
    node: Node,
    { values, objective }: LpOptimum,
    column: number,
    basis: Places | undefined,
  ): Node[] {
    const fraction = values[column] - Math.floor(values[column]);
    const children = [-fraction, 1 - fraction].map((distance) => ({
      parent: node,
      depth: node.depth + 1,
      changes: [changeFor(column, values[column], distance)],
      bound: node.bound,
      basis,
      step: { column, distance, fromObjective: objective },
    }));
    return fraction >= LEAST_FRACTION_TO_GO_UP ? children.reverse() : children;
  }
}

import { shortLivedCopy } from '../../../model/short-lived';

export interface Limits {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface BoundChange {
  readonly column: number;
  readonly lower: number;
  readonly upper: number;
}

/** A node holds only how it differs from its parent. */
export interface TreeNode<Basis = unknown> {
  readonly parent?: TreeNode<Basis>;
  readonly depth: number;
  readonly changes: BoundChange[];
  /** No solution within the node is better than this. */
  bound: number;
  /** The parent's, until the node has been solved. */
  basis?: Basis;
  /** The step that made the node, from which the pseudo-costs learn. */
  readonly step?: {
    readonly column: number;
    readonly distance: number;
    readonly fromObjective: number;
  };
}

/** A node with all its limits and no parent, for another tree. */
export type LooseNode = Pick<TreeNode, 'depth' | 'changes' | 'bound'>;

export function loosened(node: TreeNode): LooseNode {
  const changes: BoundChange[] = [];
  for (let ancestor: TreeNode | undefined = node; ancestor; ancestor = ancestor.parent)
    for (const change of ancestor.changes) changes.push(change);
  return { depth: node.depth, bound: node.bound, changes };
}

/** The limits on x within a node, or nothing if they leave no value. */
export function limitsOf(node: TreeNode, outer: Limits): Limits | undefined {
  const lower = shortLivedCopy(outer.lower);
  const upper = shortLivedCopy(outer.upper);
  for (
    let ancestor: TreeNode | undefined = node;
    ancestor !== undefined;
    ancestor = ancestor.parent
  ) {
    for (const change of ancestor.changes) {
      const { column } = change;
      lower[column] = Math.max(lower[column], change.lower);
      upper[column] = Math.min(upper[column], change.upper);
      if (lower[column] > upper[column]) return undefined;
    }
  }
  return { lower, upper };
}

/** `distance` is negative for the step down. */
export function changeFor(column: number, value: number, distance: number): BoundChange {
  return distance < 0
    ? { column, lower: -Infinity, upper: Math.floor(value) }
    : { column, lower: Math.ceil(value), upper: Infinity };
}

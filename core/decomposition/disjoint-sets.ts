import { numbersBelow } from '../model/submodel';

/** Union-find in which the lowest member leads its set. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = numbersBelow(size);
  }

  leaderOf(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  join(left: number, right: number): void {
    const leftLeader = this.leaderOf(left);
    const rightLeader = this.leaderOf(right);
    this.parents[Math.max(leftLeader, rightLeader)] = Math.min(leftLeader, rightLeader);
  }
}

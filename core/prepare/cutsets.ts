import { sumDown } from '../model/directed-rounding';
import { TOLERANCES } from '../model/tolerances';
import { NO_NODE } from './flows';
import type { Link, Network } from './networks';

/** These links must together hold the demand. */
export interface Cutset {
  readonly links: readonly Link[];
  readonly demand: number;
}

/**
 * The cutset inequalities of a set of nodes S: what it supplies must leave by the links out of it,
 *
 *   Σ over those links of capacity >= Σ over commodities of max(0, supply in S),
 *
 * and likewise for what it takes in. Where the same links serve both ways, they must hold the sum.
 */
export function cutsetsAround(network: Network, isInside: Uint8Array): Cutset[] {
  const [leaving, entering] = [1, -1].map((way): Cutset => {
    const inside = (node: number): number => (node === NO_NODE ? 0 : isInside[node]);
    const crosses = (arc: readonly number[]): boolean => inside(arc[0]) - inside(arc[1]) === way;
    let demand = 0;
    for (const { supplies, freeArcs } of network.commodities) {
      let [sum, size] = [0, 0];
      for (const { node, amount } of supplies) {
        sum = sumDown(sum, way * isInside[node] * amount);
        size += isInside[node] * Math.abs(amount);
      }
      if (sum > 0 && !freeArcs.some(crosses))
        demand = sumDown(demand, sum - TOLERANCES.rounding * size);
    }
    return {
      links: demand > 0 ? network.links.filter(({ arcs }) => arcs.some(crosses)) : [],
      demand,
    };
  });
  const isTwoWay =
    leaving.links.length === entering.links.length &&
    leaving.links.every((link, at) => link === entering.links[at]);
  const cutsets = isTwoWay
    ? [{ links: leaving.links, demand: sumDown(leaving.demand, entering.demand) }]
    : [leaving, entering];
  return cutsets.filter(({ links }) => links.length > 0);
}

/** Connected sets of at most half the nodes, the smallest first. */
export function* connectedSets({ nodes }: Network): Generator<Uint8Array> {
  const neighbours = nodes.map((links) => [
    ...new Set([...links].flatMap(({ ends }) => [...ends])),
  ]);
  const sets = nodes.map((_, node) => [node]);
  const seen = new Set<string>();
  for (const set of sets) {
    const isInside = new Uint8Array(nodes.length);
    for (const node of set) isInside[node] = 1;
    yield isInside;
    if (2 * (set.length + 1) > nodes.length) continue;
    for (const next of new Set(set.flatMap((node) => neighbours[node]))) {
      if (isInside[next]) continue;
      const larger = [...set, next].sort((left, right) => left - right);
      if (seen.size < seen.add(larger.join()).size) sets.push(larger);
    }
  }
}

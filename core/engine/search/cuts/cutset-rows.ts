import { sumUp } from '../../../model/directed-rounding';
import { connectedSets, type Cutset, cutsetsAround } from '../../../prepare/cutsets';
import { findNetworks } from '../../../prepare/networks';
import type { PreparedPlan } from '../../plan/prepare-plan';
import type { Knapsack } from './mir';

/** Sets of nodes × the networks' size. That is every set of a network of a dozen nodes, and the small sets of a larger one. */
const MOST_EFFORT = 500_000;

/** The cutset inequalities of a plan's networks, as rows of its master. Of those that differ only in their demand, the largest stays. */
export function findCutsetRows({ model, scale, decomposition }: PreparedPlan): Knapsack[] {
  const { columns } = decomposition.master;
  const isInMaster = new Uint8Array(model.cost.length);
  for (const column of columns) isInMaster[column] = 1;
  const positions = new Map(Array.from(columns, (column, position) => [column, position]));

  const asRow = ({ links, demand }: Cutset): Knapsack => {
    const rates = new Map<number, number>();
    let limit = -demand;
    for (const { capacity } of links) {
      limit = sumUp(limit, capacity.constant);
      for (const [column, rate] of capacity.rates)
        rates.set(column, sumUp(rates.get(column) ?? 0, rate * (scale?.columnUnits[column] ?? 1)));
    }
    const indices = Int32Array.from(rates.keys(), (column) => positions.get(column) as number);
    const values = Float64Array.from(rates.values(), (rate) => -rate);
    return { terms: { indices, values }, limit };
  };

  // Scaling would hide that a node's entries are of one size, so this looks at the model as it was written.
  const networks = findNetworks(model, isInMaster);
  const mostSets = MOST_EFFORT / networks.reduce((sum, { size }) => sum + size, 0);
  const strongest = new Map<string, Knapsack>();
  for (const network of networks) {
    let left = mostSets;
    for (const isInside of connectedSets(network)) {
      if (left-- <= 0) break;
      for (const row of cutsetsAround(network, isInside).map(asRow)) {
        const key = `${row.terms.indices.join()} ${row.terms.values.join()}`;
        if (row.limit < (strongest.get(key)?.limit ?? 0)) strongest.set(key, row);
      }
    }
  }
  return [...strongest.values()];
}

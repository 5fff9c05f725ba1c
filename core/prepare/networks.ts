import type { Model } from '../model/model';
import { lineOf } from '../model/sparse-matrix';
import { Capacities, type Capacity } from './capacities';
import { findFlows, type Flows, NO_NODE } from './flows';

const LEAST_NODES = 3;
/** A larger network is most often one in time, and commodities past so many arcs in all are left out. */
const MOST_NODES = 300;
const MOST_ARCS = 200_000;

/** From one node of a network to another. Either may be `NO_NODE`, the world outside. */
export type Arc = readonly [tail: number, head: number];

/** Commodities that share the capacities of links. All amounts are in the units of those capacities. */
export interface Network {
  /** For each node, the links that touch it. */
  readonly nodes: Set<Link>[];
  readonly links: Link[];
  readonly commodities: Commodity[];
  /** Its arcs and supplies. */
  size: number;
}

/** The flows on these arcs, of all commodities, are at most the capacity in sum. */
export interface Link {
  readonly row: number;
  readonly capacity: Capacity;
  readonly arcs: Arc[];
  /** The nodes that it touches. */
  readonly ends: Set<number>;
}

export interface Commodity {
  /** Those that are not 0. */
  readonly supplies: readonly { readonly node: number; readonly amount: number }[];
  /** Its arcs that belong to no link. */
  readonly freeArcs: readonly Arc[];
}

/** For each flow: the row that it shares with the most others, or -1, and its coefficient there. */
interface Bundles {
  readonly rows: Int32Array;
  readonly coefficients: Float64Array;
}

/**
 * The networks that a model's flows run on (after Achterberg and Raack 2010). Which rows of two commodities are the
 * same node is a guess. What a network says is true whatever was guessed.
 */
export function findNetworks(model: Model, isInMaster: Uint8Array): Network[] {
  const flows = findFlows(model, isInMaster);
  const commodities = flows.commodities.filter(
    ({ length }) => length >= LEAST_NODES && length <= MOST_NODES,
  );
  if (commodities.length === 0) return [];
  const builder = new NetworkBuilder(model, isInMaster, flows, commodities);
  for (const rows of commodities.toSorted((left, right) => right.length - left.length))
    if (builder.arcs < MOST_ARCS) builder.add(rows);
  return builder.networks.filter(({ links }) => links.length > 0);
}

class NetworkBuilder {
  readonly networks: Network[] = [];
  arcs = 0;
  private readonly isFlow: Uint8Array;
  private readonly bundles: Bundles;
  private readonly capacities: Capacities;
  private readonly linksByRow = new Map<number, Link | undefined>();
  private readonly owners = new Map<Link, Network>();
  private readonly attached = new Set<string>();

  constructor(
    private readonly model: Model,
    isInMaster: Uint8Array,
    private readonly flows: Flows,
    commodities: Flows['commodities'],
  ) {
    this.isFlow = new Uint8Array(isInMaster.length);
    for (const row of commodities.flat())
      for (const column of this.columnsOf(row)) this.isFlow[column] = 1;
    this.bundles = findBundles(model, this.isFlow, flows.isNode);
    this.capacities = new Capacities(model, isInMaster);
  }

  add(rows: readonly number[]): void {
    const { tails, heads, supplies } = this.flows;
    const columns = new Set(rows.flatMap((row) => [...this.columnsOf(row)]));
    this.arcs += columns.size;
    const known = [...columns].map((column) => this.owners.get(this.linkOf(column) as Link));
    let network = known.find(Boolean);
    if (!network)
      this.networks.push((network = { nodes: [], links: [], commodities: [], size: 0 }));
    const linkHere = (column: number): Link | undefined => {
      const link = this.linkOf(column);
      return link && (this.owners.get(link) ?? network) === network ? link : undefined;
    };
    const nodeOfRow = this.matchNodes(rows, network, linkHere);

    const freeArcs: Arc[] = [];
    // Flows that are shares of a demand have that demand as their coefficient.
    let unit = Infinity;
    for (const column of columns) {
      const [tail, head] = [tails, heads].map((ends) => nodeOfRow.get(ends[column]) ?? NO_NODE);
      const link = linkHere(column);
      if (link === undefined) {
        freeArcs.push([tail, head]);
        continue;
      }
      unit = Math.min(unit, Math.abs(this.bundles.coefficients[column]));
      this.attach(network, link, [tail, head]);
    }
    if (unit === Infinity) return;
    const amounts = rows
      .filter((row) => supplies[row] !== 0)
      .map((row) => ({ node: nodeOfRow.get(row) as number, amount: unit * supplies[row] }));
    network.commodities.push({ supplies: amounts, freeArcs });
    network.size += amounts.length + freeArcs.length;
  }

  private attach(network: Network, link: Link, arc: Arc): void {
    if (!this.owners.has(link)) network.links.push(link);
    this.owners.set(link, network);
    const key = `${link.row} ${arc.join()}`;
    if (this.attached.has(key)) return;
    this.attached.add(key);
    link.arcs.push(arc);
    network.size++;
    for (const node of arc.filter((end) => end !== NO_NODE)) {
      network.nodes[node].add(link);
      link.ends.add(node);
    }
  }

  /** A row is the node that has the most of its links and the fewest others, or else a new one. */
  private matchNodes(
    rows: readonly number[],
    { nodes }: Network,
    linkOf: (column: number) => Link | undefined,
  ): Map<number, number> {
    return new Map(
      rows.map((row) => {
        const links = new Set([...this.columnsOf(row)].flatMap((column) => linkOf(column) ?? []));
        const votes = new Map<number, number>();
        for (const { ends } of links)
          for (const node of ends) votes.set(node, (votes.get(node) ?? 0) + 1);
        let [best, bestScore] = [NO_NODE, 0];
        for (const [node, shared] of votes) {
          const score = shared + 1 / (1 + nodes[node].size);
          if (score > bestScore) [best, bestScore] = [node, score];
        }
        return [row, best === NO_NODE ? nodes.push(new Set()) - 1 : best];
      }),
    );
  }

  /** Nothing if the master has no say in its capacity. */
  private linkOf(column: number): Link | undefined {
    const { rows, coefficients } = this.bundles;
    const row = rows[column];
    if (row < 0) return undefined;
    if (!this.linksByRow.has(row)) {
      const sign = Math.sign(coefficients[column]);
      const capacity = this.capacities.ofRow(row, sign, (other) => rows[other] === row);
      this.linksByRow.set(
        row,
        capacity?.rates.size ? { row, capacity, arcs: [], ends: new Set() } : undefined,
      );
    }
    return this.linksByRow.get(row);
  }

  private columnsOf(row: number): Int32Array {
    return lineOf(this.model.matrix, row).indices;
  }
}

/** Only rows count in which all flows have one sign, and something else has the other. */
function findBundles(model: Model, isFlow: Uint8Array, isNode: Uint8Array): Bundles {
  const rows = new Int32Array(isFlow.length).fill(-1);
  const coefficients = new Float64Array(isFlow.length);
  const counts = new Int32Array(isFlow.length);
  for (let row = 0; row < isNode.length; row++) {
    if (isNode[row]) continue;
    const { indices, values } = lineOf(model.matrix, row);
    const own = values.filter((_, entry) => isFlow[indices[entry]]);
    const sign = Math.sign(own[0] ?? 0);
    const isBundle =
      Number.isFinite((sign > 0 ? model.rowUpper : model.rowLower)[row]) &&
      own.every((value) => sign * value > 0) &&
      values.some((value) => sign * value < 0);
    for (let entry = 0; isBundle && entry < indices.length; entry++) {
      const column = indices[entry];
      if (!isFlow[column] || own.length <= counts[column]) continue;
      [rows[column], coefficients[column], counts[column]] = [row, values[entry], own.length];
    }
  }
  return { rows, coefficients };
}

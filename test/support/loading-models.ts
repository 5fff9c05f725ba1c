import { ModelDraft, type Term } from './model-draft';
import { Random, times } from './random';

/**
 * A small network whose links are bought in modules. Goods may be written as amounts or as shares, may
 * lack some arcs, and may have a way round the links, under which a plain cutset would be wrong.
 */
export function loadingModel(seed: number) {
  const random = new Random(seed);
  const draft = new ModelDraft();
  const nodes = random.integer(3, 4);
  const [isTwoWay, isCostless, isInShares] = times(3, () => random.chance(0.5));
  const ring = times(nodes, (node) => [node, (node + 1) % nodes]);
  const links = [...ring, ...(random.chance(0.5) ? [[2, 0]] : [])].map(([from, to]) => ({
    arcs: [[from, to], ...(isTwoWay ? [[to, from]] : [])],
    load: [] as Term[],
  }));

  times(random.integer(1, 3), (good) => {
    const [source, sink] = random.shuffled(times(nodes, (node) => node));
    const demand = random.integer(5, 90) / 10;
    const balances = times(nodes, (): Term[] => []);
    const addArc = (from: number, to: number, cost: number, upper = Infinity) => {
      const flow = draft.addColumn(`f${draft.columns.length}`, cost, 0, upper);
      balances[from]?.push([flow, 1]);
      balances[to]?.push([flow, -1]);
      return flow;
    };
    for (const { arcs, load } of links)
      for (const [from, to] of arcs) {
        if (to === source && random.chance(0.3)) continue;
        const weight = (isInShares ? demand : 1) * random.pick([1, 1, 1, 1, 2]);
        load.push([addArc(from, to, isCostless ? 0 : random.integer(0, 3)), weight]);
      }
    const wayRound = random.pick(['none', 'none', 'none', 'none', 'bypass', 'outside']);
    const price = isCostless ? 0 : random.integer(2, 40);
    if (wayRound === 'bypass') addArc(source, sink, price, 0.5);
    if (wayRound === 'outside')
      times(2, (end) => addArc([source, -1][end], [-1, sink][end], price, 0.5));
    const amount = isInShares ? 1 : demand;
    balances.forEach((terms, node) => {
      const factor = random.pick([1, 1, -1, 2]);
      const side = factor * (node === source ? amount : node === sink ? -amount : 0) + 0;
      const scaled = terms.map(([flow, sign]): Term => [flow, factor * sign]);
      draft.addRow(`node${good}_${node}`, side, scaled, side);
    });
  });
  links.forEach(({ load }, link) => addCapacity(draft, random, link, load));
  return random.chance(0.5) ? draft.shuffled(random) : draft;
}

function addCapacity(draft: ModelDraft, random: Random, link: number, load: Term[]) {
  let offered = random.pick([[4], [3, 8], [2.5, 11]]).map((size): Term => {
    const cost = random.integer(5, 12) + size;
    return [draft.addColumn(`modules${link}_${size}`, cost, 0, random.integer(2, 4), true), -size];
  });
  if (random.chance(0.4)) {
    const capacity = draft.addColumn(`capacity${link}`, 0);
    draft.addRow(`built${link}`, 0, [[capacity, 1], ...offered], 0);
    const isOpen = draft.addColumn(`open${link}`, random.pick([0, 0, 3]), 0, 1, true);
    draft.addRow(
      `setup${link}`,
      0,
      [
        [isOpen, 1000],
        [capacity, -1],
      ],
      Infinity,
    );
    offered = [[capacity, -1]];
  }
  if (random.chance(0.2)) offered.push([draft.addColumn(`rented${link}`, 0, 0, 1.5), -1]);
  const installed = random.pick([0, 0, 0, 1.2]);
  const terms = [...load, ...offered];
  if (random.chance(0.5)) draft.addRow(`link${link}`, -Infinity, terms, installed);
  else
    draft.addRow(
      `link${link}`,
      0 - installed,
      terms.map(([column, value]) => [column, -value]),
      Infinity,
    );
}

import { ModelDraft, type Term } from './model-draft';
import { Random, times } from './random';

/**
 * A small network design or location model in its weak formulation, as people write them. Some have a
 * twist under which a cycle of flow is needed, so that a bound on flows would be wrong.
 */
export function designModel(seed: number) {
  const random = new Random(seed);
  return seed % 3 === 0 ? location(random) : network(random);
}

function network(random: Random) {
  const draft = new ModelDraft();
  const nodes = random.integer(3, 4);
  const twist = random.pick(['none', 'none', 'none', 'reward', 'least flow', 'floor']);
  const hasModules = random.chance(0.3);
  const hasCapacityVariables = random.chance(0.3);
  const arcs = times(nodes, (from) => times(nodes, (to) => ({ from, to })))
    .flat()
    .filter(({ from, to }) => to === (from + 1) % nodes || (from !== to && random.chance(0.4)));
  const flows = times(random.integer(1, 2), (good) => {
    const own = arcs.map((_, arc) => draft.addColumn(`f${good}_${arc}`, random.integer(0, 4)));
    const [source, sink] = random.shuffled(times(nodes, (node) => node));
    const amount = random.integer(2, 90) / 10;
    for (let node = random.integer(0, 1); node < nodes; node++) {
      const sign = random.pick([1, 1, -1, 2]);
      const terms = arcs.flatMap(({ from, to }, arc): Term[] =>
        from === node ? [[own[arc], sign]] : to === node ? [[own[arc], -sign]] : [],
      );
      const side = sign * (node === source ? amount : node === sink ? -amount : 0) + 0;
      draft.addRow(`node${good}_${node}`, side, terms, side);
    }
    return own;
  });
  arcs.forEach((_, arc) => {
    const sizes = hasModules ? [3, 20] : [random.pick([6, 25, 40])];
    let offered = sizes.map((size): Term => {
      const cost = random.integer(5, 30) + size;
      return [draft.addColumn(`z${arc}_${size}`, cost, 0, hasModules ? 2 : 1, true), -size];
    });
    if (hasCapacityVariables) {
      const capacity = draft.addColumn(`capacity${arc}`, 0);
      draft.addRow(`built${arc}`, 0, [[capacity, 1], ...offered], 0);
      offered = [[capacity, -1]];
    }
    draft.addRow(
      `arc${arc}`,
      -Infinity,
      [...flows.map((own): Term => [own[arc], 1]), ...offered],
      0,
    );
  });
  const first = draft.columns[flows[0][0]];
  if (twist === 'reward') Object.assign(first, { cost: -30, upper: 22 });
  if (twist === 'floor') first.lower = 12;
  if (twist === 'least flow') draft.addRow('least', 24, [[flows[0][0], 2]], Infinity);
  return draft;
}

function location(random: Random) {
  const draft = new ModelDraft();
  const sites = times(random.integer(2, 5), (site) =>
    draft.addColumn(`open${site}`, random.integer(3, 25), 0, 1, true),
  );
  const isStrong = random.chance(0.6);
  const served = times(random.integer(2, 5), (customer) => {
    const shares = sites.map((site) =>
      draft.addColumn(`x${customer}_${site}`, random.integer(0, 9)),
    );
    const sign = random.pick([1, -1]);
    const terms = shares.map((share): Term => [share, sign * random.pick([1, 1, 1, 2])]);
    const [lower, upper] = random.chance(0.5) ? [1, 1] : [1, Infinity];
    draft.addRow(`need${customer}`, sign > 0 ? lower : -upper, terms, sign > 0 ? upper : -lower);
    return shares;
  });
  for (const site of sites) {
    const gated = isStrong ? served.map((shares) => [shares]) : [served];
    gated.forEach((some, at) => {
      const terms = some.map((shares): Term => [shares[site], 1]);
      const room = isStrong ? 1 : random.integer(1, 6);
      draft.addRow(`site${site}_${at}`, -Infinity, [...terms, [site, -room]], 0);
    });
  }
  if (random.chance(0.3))
    draft.addRow(
      'budget',
      -Infinity,
      sites.map((site) => [site, 1]),
      1,
    );
  return draft;
}

import { ModelDraft, type Term } from './model-draft';
import { Random, times } from './random';

/** The product or sum of short decimals, without the rounding error of doubles. */
const tidy = (value: number) => Number(value.toPrecision(15));

/** The habits of one modeller: units, a big-M, and a penalty for what must not happen. */
export class Habits {
  readonly unit: number;
  private readonly money: number;
  private readonly bigM: number;
  private readonly penaltyPrice: number;

  constructor(readonly random: Random) {
    this.unit = 10 ** (random.chance(0.4) ? 0 : random.integer(-3, 7));
    // Either the prices are for the unit in use, or the sums of money grow with the amounts.
    this.money = random.chance(0.5) ? 1 : Math.max(1, this.unit);
    this.bigM = 10 ** random.integer(2, 9);
    this.penaltyPrice = 10 ** random.pick([2, 3, 4, 5, 6, 7, 8, 9, 9, 9]);
  }

  amount(low: number, high: number) {
    return tidy(this.random.integer(low, high) * this.unit);
  }

  price(low: number, high: number) {
    return tidy((this.random.integer(low, high) * this.money) / this.unit);
  }

  charge(low: number, high: number) {
    return tidy(this.random.integer(low, high) * this.money);
  }

  /** At most 1e9, and at most 1e12 times an ordinary price. */
  get penalty() {
    const price = this.money / this.unit;
    return tidy(Math.min(Math.max(this.penaltyPrice, 100 * price), 1e12 * price));
  }

  /** At least this many units. A double holds M minus an amount only if M is not too far above the unit. */
  big(units: number, isInSide = false) {
    return tidy(Math.max(units * this.unit, Math.min(this.bigM, isInSide ? 1e9 * this.unit : 1e9)));
  }
}

const FAMILIES = { lotSizing, scheduling, location, minimumLots, flows, capacity };
const REALISTIC_FAMILIES = Object.keys(FAMILIES);

/**
 * A small model as people write them, with big-Ms and penalties up to 1e9, units from 1e-3 to 1e7,
 * constants, and probabilities down to 1e-6. `master` names the continuous variables of the master.
 */
export function realisticModel(seed: number) {
  const random = new Random(seed * 7919 + 13);
  const family = REALISTIC_FAMILIES[seed % REALISTIC_FAMILIES.length] as keyof typeof FAMILIES;
  const draft = new ModelDraft();
  const firstStage = FAMILIES[family](draft, new Habits(random));
  if (random.chance(0.2)) mixUnits(draft, random);
  if (random.chance(0.2))
    draft.objectiveConstant = random.pick([-1, 1, 1]) * 10 ** random.integer(1, 9);
  if (random.chance(0.2)) {
    draft.sense = 'maximize';
    for (const column of draft.columns) column.cost = -column.cost;
  }
  const needsMaster = !draft.columns.some(({ isInteger }) => isInteger);
  return { family, draft, master: needsMaster || random.chance(0.15) ? firstStage : [] };
}

function lotSizing(draft: ModelDraft, habits: Habits) {
  const { random } = habits;
  const hasShortage = random.chance(0.7);
  const limit = random.chance(0.3) ? habits.amount(60, 200) : Infinity;
  const isCounted = habits.unit >= 1 && random.chance(0.1);
  let stock: number | undefined;
  return times(random.integer(2, 5), (period) => {
    const setUp = draft.addColumn(`setup_${period}`, habits.charge(100, 600), 0, 1, true);
    const make = draft.addColumn(`make_${period}`, habits.price(1, 6), 0, limit, isCounted);
    const terms: Term[] = stock === undefined ? [] : [[stock, 1]];
    stock = draft.addColumn(`stock_${period}`, habits.price(1, 3));
    terms.push([make, 1], [stock, -1]);
    if (hasShortage) terms.push([draft.addColumn(`short_${period}`, habits.penalty), 1]);
    const demand = random.chance(0.1) ? 0 : habits.amount(20, 120);
    draft.addRow(`balance_${period}`, demand, terms, demand);
    addSwitch(draft, make, setUp, habits.big(600));
    return stock;
  });
}

/** Jobs on one machine. For each pair, either the one or the other goes first. */
function scheduling(draft: ModelDraft, habits: Habits) {
  const { random } = habits;
  const horizon = random.pick([Infinity, Infinity, habits.amount(300, 300), habits.amount(10, 40)]);
  const isCounted = habits.unit === 1 && random.chance(0.2);
  const countsLateness = random.chance(0.7);
  const big = habits.big(400, true);
  const jobs = times(random.integer(2, 4), (job) => {
    const weight = habits.price(1, 9);
    const release = random.chance(0.3) ? habits.amount(0, 10) : 0;
    const start = draft.addColumn(
      `start_${job}`,
      countsLateness ? 0 : weight,
      release,
      horizon,
      isCounted,
    );
    if (countsLateness) {
      const price = random.chance(0.1) ? habits.penalty : weight;
      const late = draft.addColumn(`late_${job}`, price, 0, Infinity, isCounted);
      draft.addRow(
        `due_${job}`,
        -Infinity,
        [
          [start, 1],
          [late, -1],
        ],
        habits.amount(0, 15),
      );
    }
    return { start, length: habits.amount(1, 20) };
  });
  jobs.forEach((one, first) =>
    jobs.slice(0, first).forEach((other, second) => {
      const pair = `${first}_${second}`;
      const order = draft.addColumn(`before_${pair}`, 0, 0, 1, true);
      draft.addRow(
        `either_${pair}`,
        -Infinity,
        [
          [one.start, 1],
          [other.start, -1],
          [order, big],
        ],
        tidy(big - one.length),
      );
      draft.addRow(
        `or_${pair}`,
        -Infinity,
        [
          [other.start, 1],
          [one.start, -1],
          [order, -big],
        ],
        -other.length,
      );
    }),
  );
  return jobs.map(({ start }) => start);
}

function location(draft: ModelDraft, habits: Habits) {
  const { random } = habits;
  const isCapacitated = random.chance(0.6);
  const hasShortage = random.chance(0.5);
  const sites = times(random.integer(2, 4), (site) => ({
    open: draft.addColumn(`open_${site}`, habits.charge(200, 2000), 0, 1, true),
    served: [] as Term[],
  }));
  times(random.integer(1, 4), (customer) => {
    const terms = sites.map(({ served }, site): Term => {
      served.push([draft.addColumn(`ship_${site}_${customer}`, habits.price(1, 30)), 1]);
      return [served.at(-1)![0], 1];
    });
    if (hasShortage) terms.push([draft.addColumn(`short_${customer}`, habits.penalty), 1]);
    const demand = habits.amount(5, 100);
    draft.addRow(`demand_${customer}`, demand, terms, random.pick([demand, Infinity]));
  });
  sites.forEach(({ open, served }, site) => {
    const size = habits.amount(40, 200);
    if (isCapacitated && random.chance(0.5))
      return draft.addRow(`size_${site}`, -Infinity, [...served, [open, -size]], 0);
    if (isCapacitated) draft.addRow(`size_${site}`, -Infinity, served, size);
    draft.addRow(`use_${site}`, -Infinity, [...served, [open, -habits.big(400)]], 0);
  });
  return sites[0].served.map(([column]) => column);
}

/** A supplier delivers nothing, or at least a minimum lot. */
function minimumLots(draft: ModelDraft, habits: Habits) {
  const { random } = habits;
  const needs = times(random.integer(1, 3), (): Term[] => []);
  const big = habits.big(300, true);
  const firsts = times(random.integer(2, 4), (supplier) => {
    const uses = draft.addColumn(`uses_${supplier}`, habits.charge(0, 80), 0, 1, true);
    const bought = needs.map((terms, item): Term => {
      terms.push([draft.addColumn(`buy_${supplier}_${item}`, habits.price(2, 25)), 1]);
      return [terms.at(-1)![0], 1];
    });
    const total = () => bought.map((term): Term => [...term]);
    const lot = habits.amount(10, 70);
    if (random.chance(0.5))
      draft.addRow(`lot_${supplier}`, 0, [...total(), [uses, -lot]], Infinity);
    else draft.addRow(`lot_${supplier}`, tidy(lot - big), [...total(), [uses, -big]], Infinity);
    draft.addRow(`only_${supplier}`, -Infinity, [...total(), [uses, -big]], 0);
    if (random.chance(0.5))
      draft.addRow(`most_${supplier}`, -Infinity, total(), habits.amount(30, 120));
    return bought[0][0];
  });
  needs.forEach((terms, item) => {
    if (random.chance(0.3)) terms.push([draft.addColumn(`short_${item}`, habits.penalty), 1]);
    const need = habits.amount(5, 80);
    draft.addRow(`need_${item}`, need, terms, random.pick([need, Infinity]));
  });
  return firsts;
}

/** A network whose arcs are opened at a charge, or are given capacity at a price. Node 0 supplies all others. */
function flows(draft: ModelDraft, habits: Habits) {
  const { random } = habits;
  const nodes = times(random.integer(3, 5), (): Term[] => []);
  const hasCharges = random.chance(0.7);
  const kept = random.pick([1, 1, 0.98]);
  const designs = times(nodes.length - 1 + random.integer(1, 3), (arc) => {
    const to = arc + 1 < nodes.length ? arc + 1 : random.integer(1, nodes.length - 1);
    const from =
      arc + 1 < nodes.length
        ? random.integer(0, arc)
        : (to + random.integer(1, nodes.length - 1)) % nodes.length;
    const limit = random.chance(0.3) ? habits.amount(30, 150) : Infinity;
    const flow = draft.addColumn(`flow_${arc}`, habits.price(0, 9), 0, limit);
    nodes[from].push([flow, -1]);
    nodes[to].push([flow, kept]);
    const design = hasCharges
      ? draft.addColumn(`open_${arc}`, habits.charge(20, 400), 0, 1, true)
      : draft.addColumn(`size_${arc}`, habits.price(1, 20));
    addSwitch(draft, flow, design, hasCharges ? habits.big(400) : 1);
    return hasCharges ? flow : design;
  });
  const hasShortage = random.chance(0.5);
  nodes.slice(1).forEach((terms, node) => {
    if (hasShortage) terms.push([draft.addColumn(`short_${node}`, habits.penalty), 1]);
    const demand = random.chance(0.2) ? 0 : habits.amount(5, 60);
    draft.addRow(`node_${node}`, demand, terms, demand);
  });
  return hasCharges ? designs.slice(0, 2) : designs;
}

/** Plants are sized first, and then run in each scenario. Some scenarios are very unlikely. */
function capacity(draft: ModelDraft, habits: Habits) {
  const { random } = habits;
  const inUnits = random.chance(0.5);
  const hasShedding = random.chance(0.7);
  const plants = times(random.integer(1, 3), (plant) => {
    const size = random.integer(20, 120);
    const limit = random.pick([
      Infinity,
      inUnits ? random.integer(3, 30) : habits.amount(150, 400),
      inUnits ? 1e6 : 2e9,
    ]);
    const cost = inUnits ? habits.charge(20 * size, 80 * size) : habits.price(20, 80);
    const built = draft.addColumn(`build_${plant}`, cost, 0, limit, inUnits);
    return { built, size: inUnits ? size * habits.unit : 1, fuel: habits.price(0, 40) };
  });
  if (!inUnits && random.chance(0.5))
    draft.addRow(
      'total',
      -Infinity,
      plants.map(({ built }) => [built, 1]),
      habits.amount(300, 900),
    );
  const rare = times(random.integer(1, 4), () => 10 ** -random.integer(1, 6)).map(tidy);
  [tidy(rare.reduce((left, chance) => left - chance, 1)), ...rare].forEach(
    (probability, scenario) => {
      const terms = plants.map(({ built, size, fuel }, plant): Term => {
        const output = draft.addColumn(`run_${plant}_${scenario}`, tidy(probability * fuel));
        addSwitch(draft, output, built, tidy((size * random.integer(3, 8)) / 8));
        return [output, 1];
      });
      if (hasShedding)
        terms.push([draft.addColumn(`shed_${scenario}`, tidy(probability * habits.penalty)), 1]);
      const demand = habits.amount(50, 300);
      draft.addRow(`demand_${scenario}`, demand, terms, demand);
    },
  );
  return plants.map(({ built }) => built);
}

/** Capacity over scenarios as SMPS, with a site that a big-M opens, and the same model written out. */
export function realisticScenarios(seed: number) {
  const random = new Random(seed * 104729 + 7);
  const habits = new Habits(random);
  const draft = new ModelDraft();
  const isSwitched = random.chance(0.5);
  const [charge, price, fuel] = [
    habits.charge(200, 9000),
    habits.price(20, 80),
    habits.price(1, 40),
  ];
  const shedding = random.chance(0.7) ? habits.penalty : undefined;
  const big = habits.big(900);
  const open = draft.addColumn('open', charge, isSwitched ? 0 : 1, 1, isSwitched);
  const size = draft.addColumn('size', price);
  const rare = times(random.integer(1, 5), () => tidy(10 ** -random.integer(1, 6)));
  const outcomes = [tidy(rare.reduce((left, chance) => left - chance, 1)), ...rare].map(
    (probability, scenario) => {
      const [demand, share] = [habits.amount(50, 300), random.integer(3, 8) / 8];
      const run = draft.addColumn(`run_${scenario}`, tidy(probability * fuel));
      const terms: Term[] = [[run, 1]];
      if (shedding)
        terms.push([draft.addColumn(`shed_${scenario}`, tidy(probability * shedding)), 1]);
      addSwitch(draft, run, open, big);
      addSwitch(draft, run, size, share);
      draft.addRow(`demand_${scenario}`, demand, terms, demand);
      return ` SC s${scenario} ROOT ${probability} T2\n RHS demand ${demand}\n size limit ${-share}`;
    },
  );
  const core = [
    'NAME t\nROWS\n N cost\n G first\n L site\n L limit\n E demand\nCOLUMNS',
    ` open cost ${charge} site ${-big}\n size cost ${price} limit -1\n size first 1`,
    ` run cost ${fuel} site 1\n run limit 1 demand 1`,
    ...(shedding ? [` shed cost ${shedding} demand 1`] : []),
    `RHS\n RHS demand 1\nBOUNDS\n ${isSwitched ? 'BV B open' : 'FX B open 1'}\nENDATA\n`,
  ];
  const folder = {
    't.cor': core.join('\n'),
    't.tim': 'TIME t\nPERIODS\n open first T1\n run site T2\nENDATA\n',
    't.sto': `STOCH t\nSCENARIOS DISCRETE\n${outcomes.join('\n')}\nENDATA\n`,
  };
  return { folder, draft };
}

function addSwitch(draft: ModelDraft, amount: number, allowance: number, size: number) {
  draft.addRow(
    `allow_${draft.columns[amount].name}`,
    -Infinity,
    [
      [amount, 1],
      [allowance, -size],
    ],
    0,
  );
}

/** Gives each kind of continuous variable, and each kind of row, a unit of its own. No coefficient passes 1e9 by it. */
function mixUnits(draft: ModelDraft, random: Random) {
  const units = new Map<string, number>();
  const unitOf = (name: string) => {
    const [kind] = name.split('_');
    if (!units.has(kind)) units.set(kind, 10 ** random.pick([-3, 0, 0, 3, 6]));
    return units.get(kind)!;
  };
  const factors = draft.columns.map((column) => {
    const factor = column.isInteger ? 1 : unitOf(column.name);
    column.cost = tidy(column.cost / factor);
    column.lower = tidy(column.lower * factor);
    column.upper = tidy(column.upper * factor);
    return factor;
  });
  for (const row of draft.rows) {
    const values = row.terms.map(([column, value]) => value / factors[column]);
    const wanted = unitOf(`row ${row.name}`);
    const factor = values.every((value) => Math.abs(value * wanted) <= 1e9) ? wanted : 1;
    row.terms = row.terms.map(([column], entry) => [column, tidy(values[entry] * factor)]);
    row.lower = tidy(row.lower * factor);
    row.upper = tidy(row.upper * factor);
  }
}

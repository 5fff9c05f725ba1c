import { ModelDraft, type Term } from './model-draft';
import { planning } from './planning';
import { Random, times } from './random';

/**
 * Seeded families of models, for benchmarks and for tests that need a long solve. The order of the
 * random draws defines each model, so changing it changes the known optima.
 */
export const FAMILIES = { facility, power, dense };

/** Builds a model from a description such as "facility 25 50 100 2", or "year 3 52 1 hydrogen shuffled" for zones, weeks and a seed. */
export function generate(description: string): ModelDraft {
  const [name, ...sizes] = description.split(' ');
  if (name === 'year') {
    const [zones, weeks, seed] = sizes.map(Number);
    const draft = withSixDigits(
      planning({ zones, days: 7 * weeks, seed, features: sizes.slice(3) }),
    );
    return sizes.includes('shuffled') ? draft.shuffled(new Random(seed)) : draft;
  }
  const family: ((...sizes: number[]) => ModelDraft) | undefined =
    FAMILIES[name as keyof typeof FAMILIES];
  if (family?.length !== sizes.length) throw new Error(`"${description}" describes no model.`);
  return withSixDigits(family(...sizes.map(Number)));
}

/** Capacitated facility location, one block a scenario. Too few open sites make a block infeasible. */
function facility(siteCount: number, customerCount: number, scenarios: number, seed: number) {
  const random = new Random(seed);
  const draft = new ModelDraft();
  const place = () => ({ east: random.between(), north: random.between() });
  const sites = times(siteCount, place);
  const customers = times(customerCount, place);
  const usualDemands = times(customerCount, () => random.between(5, 35));
  const sizes = times(siteCount, () => random.between(10, 160));
  const opens = sizes.map((size, site) => {
    const rent = random.between(0, 90) + random.between(100, 110) * Math.sqrt(size);
    return draft.addColumn(`open_${site}`, rent, 0, 1, true);
  });
  // All sites together can serve four times the usual demand.
  const capacities = sizes.map((size) =>
    Math.round((size * 4 * total(usualDemands)) / total(sizes)),
  );
  const vary = (spread: number) => (scenarios > 1 ? random.between(1 - spread, 1 + spread) : 1);

  for (let scenario = 0; scenario < scenarios; scenario++) {
    const level = vary(0.3);
    const demands = usualDemands.map((usual) => Math.round(usual * level * vary(0.4)));
    const shares = customers.map((from, customer) =>
      sites.map((to, site) => {
        const distance = Math.hypot(from.east - to.east, from.north - to.north);
        return draft.addColumn(
          `serve_${scenario}_${customer}_${site}`,
          (10 * distance * demands[customer]) / scenarios,
        );
      }),
    );
    for (const [customer, ofCustomer] of shares.entries()) {
      draft.addRow(
        `demand_${scenario}_${customer}`,
        1,
        ofCustomer.map((share) => [share, 1]),
        1,
      );
      for (const [site, share] of ofCustomer.entries()) {
        draft.addRow(
          `link_${scenario}_${customer}_${site}`,
          -Infinity,
          [
            [share, 1],
            [opens[site], -1],
          ],
          0,
        );
      }
    }
    for (const [site, open] of opens.entries()) {
      const served = demands.map((demand, customer): Term => [shares[customer][site], demand]);
      draft.addRow(
        `capacity_${scenario}_${site}`,
        -Infinity,
        [...served, [open, -capacities[site]]],
        0,
      );
    }
  }
  return draft;
}

const PLANT_KINDS = [
  { kind: 'base', megawatts: 200, fuel: 22, capital: 14, ramp: 0.15 },
  { kind: 'ccgt', megawatts: 100, fuel: 48, capital: 6.5, ramp: 0.5 },
  { kind: 'peak', megawatts: 50, fuel: 95, capital: 3.2, ramp: 1 },
  { kind: 'wind', megawatts: 100, fuel: 0, capital: 7.5, ramp: 1 },
];

/** Generation and line expansion with general integers, one block a day. Load can be shed at a price. */
function power(buses: number, days: number, hours: number, seed: number) {
  const random = new Random(seed);
  const draft = new ModelDraft();
  const peakLoads = times(buses, () => random.between(150, 600));
  const plants = times(buses, (bus) =>
    PLANT_KINDS.flatMap((design) => {
      if (!random.chance(0.7)) return [];
      const fuel = design.fuel * random.between(0.85, 1.15);
      const price = design.megawatts * design.capital * random.between(0.85, 1.15) * hours;
      return [
        {
          ...design,
          bus,
          fuel,
          units: draft.addColumn(`build_${design.kind}_${bus}`, price, 0, 6, true),
        },
      ];
    }),
  ).flat();
  const corridors = times(buses, (from) =>
    [1, 3].map((step) => {
      const to = (from + step) % buses;
      const existing = Math.round(random.between(20, 80));
      return {
        from,
        to,
        existing,
        circuits: draft.addColumn(
          `line_${from}_${to}`,
          random.between(40, 140) * hours,
          0,
          3,
          true,
        ),
      };
    }),
  ).flat();

  for (let day = 0; day < days; day++) {
    const level = random.between(0.7, 1.2);
    const winds = times(buses, () => random.between(0.05, 0.75));
    let earlierOutputs: number[] = [];
    for (let hour = 0; hour < hours; hour++) {
      const when = `${day}_${hour}`;
      const inflows = times(buses, (bus): Term[] => [
        [draft.addColumn(`shed_${when}_${bus}`, 1000 / days), 1],
      ]);
      earlierOutputs = plants.map(({ kind, bus, fuel, megawatts, ramp, units }, plant) => {
        const output = draft.addColumn(`gen_${when}_${plant}`, fuel / days);
        const availability = kind === 'wind' ? winds[bus] * random.between(0.6, 1.3) : 1;
        inflows[bus].push([output, 1]);
        draft.addRow(
          `available_${when}_${plant}`,
          -Infinity,
          [
            [output, 1],
            [units, -megawatts * availability],
          ],
          0,
        );
        if (hour > 0 && ramp < 1) {
          const change = (sign: number): Term[] => [
            [output, sign],
            [earlierOutputs[plant], -sign],
            [units, -megawatts * ramp],
          ];
          draft.addRow(`up_${when}_${plant}`, -Infinity, change(1), 0);
          draft.addRow(`down_${when}_${plant}`, -Infinity, change(-1), 0);
        }
        return output;
      });
      for (const [corridor, { from, to, existing, circuits }] of corridors.entries()) {
        const flow = draft.addColumn(`flow_${when}_${corridor}`, 0, -Infinity);
        inflows[from].push([flow, -1]);
        inflows[to].push([flow, 1]);
        draft.addRow(
          `forward_${when}_${corridor}`,
          -Infinity,
          [
            [flow, 1],
            [circuits, -100],
          ],
          existing,
        );
        draft.addRow(
          `backward_${when}_${corridor}`,
          -existing,
          [
            [flow, 1],
            [circuits, 100],
          ],
          Infinity,
        );
      }
      const timeOfDay = 0.75 + 0.25 * Math.sin(2 * Math.PI * (hour / hours - 0.3));
      for (const [bus, peak] of peakLoads.entries()) {
        const load = peak * level * timeOfDay * random.between(0.92, 1.08);
        draft.addRow(`balance_${when}_${bus}`, load, inflows[bus], load);
      }
    }
  }
  return draft;
}

/** A covering model with few, nearly full rows and one block. The master is its hard part. */
function dense(rows: number, continuous: number, integers: number, nonzeros: number, seed: number) {
  const random = new Random(seed);
  const draft = new ModelDraft();
  const density = nonzeros / (rows * (continuous + integers));
  const matrix = times(integers + continuous, (column) => {
    const entries = times(rows, () =>
      random.chance(density) ? Math.ceil(random.between(0, 99)) : 0,
    );
    const weight = total(entries) / rows;
    if (column < integers)
      draft.addColumn(`x${column}`, weight * random.between(0.9, 1.3), 0, 1, true);
    else draft.addColumn(`y${column - integers}`, weight * random.between(1.2, 2));
    return entries;
  });
  for (let row = 0; row < rows; row++) {
    const terms = matrix
      .map((entries, column): Term => [column, entries[row]])
      .filter(([, value]) => value !== 0);
    const reach = total(matrix.slice(0, integers).map((entries) => entries[row]));
    draft.addRow(`r${row}`, Math.round(reach / 4), terms, Infinity);
  }
  return draft;
}

/** As a modelling tool would print it. */
function withSixDigits(draft: ModelDraft) {
  const round = (value: number) =>
    Number.isInteger(value) && Math.abs(value) < 1e6 ? value : Number(value.toPrecision(6));
  for (const column of draft.columns) column.cost = round(column.cost);
  for (const row of draft.rows) {
    row.lower = round(row.lower);
    row.upper = round(row.upper);
    for (const term of row.terms) term[1] = round(term[1]);
  }
  return draft;
}

function total(values: readonly number[]) {
  return values.reduce((sum, value) => sum + value, 0);
}

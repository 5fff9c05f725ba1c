import { ModelDraft, type Term } from './model-draft';
import { Random, times } from './random';

export interface PlanningShape {
  readonly zones: number;
  readonly days: number;
  readonly seed: number;
  /** `units`: plant comes in whole units. `hydrogen`: a store for the seasons. `firm`: no demand may go unserved. `commit`: gas runs in whole units, each at half load or more. */
  readonly features: readonly string[];
}

const HOURS_A_YEAR = 8760;
/** Costs are in thousands a year; power is in MW. */
const STORES = {
  battery: { power: 22, energy: 30, inward: 0.93, outward: 0.93 },
  hydrogen: { power: 100, energy: 0.18, inward: 0.7, outward: 0.52 },
};
const SHORTAGE_PRICE = 9;
const TONNES_A_MWH = 0.4;
/** The cap, as a share of what gas alone would emit. */
const ALLOWED_SHARE = 0.14;

/**
 * Hourly capacity planning in one piece. Stores and ramps chain the hours into a ring, and one row
 * caps the emissions of all of them. Fewer than 365 days are spread over the seasons, and weighted.
 */
export function planning({ zones, days, seed, features }: PlanningShape) {
  const random = new Random(seed);
  const draft = new ModelDraft();
  const hours = 24 * days;
  const weight = HOURS_A_YEAR / hours;
  const previous = (series: number[], hour: number) => series[(hour + hours - 1) % hours];
  const overTime = (name: string, cost: (hour: number) => number, lower = 0) =>
    times(hours, (hour) => draft.addColumn(`${name}_${hour}`, weight * cost(hour), lower));
  const capacity = (name: string, cost: number, unit = 0) => {
    const step = features.includes('units') ? unit : 0;
    const price = cost * random.between(0.9, 1.1) * (step || 1);
    return {
      column: draft.addColumn(`size_${name}`, price, 0, step ? 500 : Infinity, step > 0),
      megawatts: step || 1,
    };
  };
  const keepWithin = (
    name: string,
    series: number[],
    { column, megawatts }: ReturnType<typeof capacity>,
    shares?: number[],
  ) =>
    series.forEach((used, hour) => {
      const reach = megawatts * (shares?.[hour] ?? 1);
      draft.addRow(
        `${name}_${hour}`,
        -Infinity,
        reach > 0
          ? [
              [used, 1],
              [column, -reach],
            ]
          : [[used, 1]],
        0,
      );
    });

  const climate = drawClimate(random, hours);
  const places = times(zones, () => ({
    ...climate.ofZone(),
    balance: times(hours, (): Term[] => []),
  }));
  const emissions: Term[] = [];
  places.forEach(({ sun, wind, balance }, zone) => {
    const supply = (series: number[], sign: number, to = balance) =>
      series.forEach((column, hour) => to[hour].push([column, sign]));

    const plant = capacity(`gas_${zone}`, 80, 200);
    const efficiency = random.between(0.9, 1.1);
    const gas = overTime(`gas_${zone}`, (hour) => efficiency * climate.gasPrice[hour]);
    keepWithin(`most_gas_${zone}`, gas, plant);
    gas.forEach((column, hour) => {
      const rise: Term[] = [
        [column, 1],
        [previous(gas, hour), -1],
        [plant.column, -0.5 * plant.megawatts],
      ];
      draft.addRow(`ramp_${zone}_${hour}`, -Infinity, rise, 0);
      emissions.push([column, (weight * efficiency * TONNES_A_MWH) / 1000]);
    });
    supply(gas, 1);
    if (features.includes('commit')) {
      const running = times(hours, (hour) =>
        draft.addColumn(`running_${zone}_${hour}`, weight, 0, 500, true),
      );
      running.forEach((column, hour) => {
        draft.addRow(
          `built_${zone}_${hour}`,
          -Infinity,
          [
            [column, 200],
            [plant.column, -plant.megawatts],
          ],
          0,
        );
        draft.addRow(
          `full_load_${zone}_${hour}`,
          -Infinity,
          [
            [gas[hour], 1],
            [column, -200],
          ],
          0,
        );
        draft.addRow(
          `half_load_${zone}_${hour}`,
          0,
          [
            [gas[hour], 1],
            [column, -100],
          ],
          Infinity,
        );
      });
    }

    for (const [kind, cost, shares] of [
      ['solar', 90, sun],
      ['wind', 150, wind],
    ] as const) {
      const output = overTime(`${kind}_${zone}`, () => 0);
      keepWithin(`most_${kind}_${zone}`, output, capacity(`${kind}_${zone}`, cost, 100), shares);
      supply(output, 1);
    }

    for (const [kind, { power, energy, inward, outward }] of Object.entries(STORES)) {
      if (kind === 'hydrogen' && !features.includes(kind)) continue;
      const name = `${kind}_${zone}`;
      const converter = capacity(`${name}_power`, power);
      const [charge, discharge] = ['charge', 'discharge'].map((way) => {
        const series = overTime(`${way}_${name}`, () => 0.0002);
        keepWithin(`most_${way}_${name}`, series, converter);
        supply(series, way === 'charge' ? -1 : 1);
        return series;
      });
      const level = overTime(`level_${name}`, () => 0);
      keepWithin(`full_${name}`, level, capacity(`${name}_energy`, energy));
      level.forEach((column, hour) => {
        const change: Term[] = [
          [column, 1],
          [previous(level, hour), -1],
          [charge[hour], -inward],
          [discharge[hour], 1 / outward],
        ];
        draft.addRow(`store_${name}_${hour}`, 0, change, 0);
      });
    }
    if (!features.includes('firm'))
      supply(
        overTime(`unserved_${zone}`, () => SHORTAGE_PRICE),
        1,
      );

    // Each zone has a line to the one before, and often another further back.
    for (const other of new Set(zone > 0 ? [zone - 1, random.integer(0, zone - 1)] : [])) {
      const name = `${other}_${zone}`;
      const line = capacity(`line_${name}`, 18).column;
      const built = random.integer(400, 1600);
      const flow = overTime(`flow_${name}`, () => 0, -Infinity);
      flow.forEach((column, hour) => {
        draft.addRow(
          `forth_${name}_${hour}`,
          -Infinity,
          [
            [column, 1],
            [line, -1],
          ],
          built,
        );
        draft.addRow(
          `back_${name}_${hour}`,
          -built,
          [
            [column, 1],
            [line, 1],
          ],
          Infinity,
        );
      });
      supply(flow, 1);
      supply(flow, -1, places[other].balance);
    }
  });

  let energy = 0;
  places.forEach(({ demand, balance }, zone) =>
    balance.forEach((terms, hour) => {
      energy += weight * demand[hour];
      draft.addRow(`balance_${zone}_${hour}`, demand[hour], terms, demand[hour]);
    }),
  );
  draft.addRow('co2_cap', -Infinity, emissions, (ALLOWED_SHARE * TONNES_A_MWH * energy) / 1000);
  return draft;
}

/** Synthetic weather: waves of the day and the year, and spells that last for days and that all zones partly share. */
function drawClimate(random: Random, hours: number) {
  const spell = (lastingHours: number) => {
    const memory = Math.exp(-1 / lastingHours);
    let state = 0;
    return times(
      hours,
      () => (state = memory * state + Math.sqrt(3 * (1 - memory ** 2)) * random.between(-1, 1)),
    );
  };
  const winter = (hour: number) => Math.cos((2 * Math.PI * hour) / hours);
  const noon = (hour: number) => -Math.cos((2 * Math.PI * hour) / 24);
  const asShare = (value: number) => Number(Math.min(1, Math.max(0, value)).toFixed(3));
  const [storms, clouds, cold] = [spell(40), spell(30), spell(90)];
  return {
    gasPrice: times(hours, (hour) => 0.032 + 0.01 * winter(hour - (hour % 24))),
    ofZone: () => {
      const [gusts, haze, size] = [spell(12), spell(8), random.between(1500, 8000)];
      return {
        demand: times(hours, (hour) =>
          Math.round(
            size * (1 + 0.2 * noon(hour - 3) + 0.12 * winter(2 * hour) + 0.06 * cold[hour]),
          ),
        ),
        sun: times(hours, (hour) =>
          asShare(
            Math.max(0, noon(hour) - 0.25 * winter(hour)) *
              (0.58 - 0.16 * clouds[hour] - 0.06 * haze[hour]),
          ),
        ),
        wind: times(hours, (hour) =>
          asShare(0.38 + 0.1 * winter(hour) + 0.24 * storms[hour] + 0.13 * gusts[hour]),
        ),
      };
    },
  };
}

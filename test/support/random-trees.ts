import { ModelDraft, type Term } from './model-draft';
import { Random } from './random';

/** One scenario: its numbers, and what has been seen of it by each stage. */
interface Path {
  readonly probability: number;
  readonly values: Map<string, number>;
  readonly seen: string[];
}

const SHARES = [[1], [0.25, 0.75], [0.5, 0.5], [0.5, 0.2, 0.3]];

/**
 * A stock that is bought, kept and used over three or four stages, as SMPS text. Its deterministic equivalent is
 * written out here by none of the product's code: scenarios share a decision for as long as they look the same.
 */
export function randomTree(seed: number) {
  const random = new Random(seed);
  const stages = [...Array(3 + (seed % 2)).keys()];
  const kind = ['INDEP', 'BLOCKS', 'SCENARIOS'][(seed >> 1) % 3];
  const isWhole = stages.map(() => random.chance(0.2));
  const hasShortage = random.chance(0.7);

  // Every number of the core, by "column row", "RHS row" or "UP column".
  const core = new Map<string, number>();
  for (const t of stages) {
    core.set(`buy${t} cost`, random.integer(1, 9)).set(`buy${t} use${t}`, random.pick([1, 2, 3]));
    core.set(`keep${t} cost`, random.integer(0, 2)).set(`keep${t} use${t}`, -1);
    if (t + 1 < stages.length) core.set(`keep${t} use${t + 1}`, random.pick([1, 0.5]));
    if (t + 2 < stages.length) core.set(`buy${t} use${t + 2}`, random.pick([0, 1]));
    core.set(`short${t} cost`, 20).set(`short${t} use${t}`, 1);
    core.set(`RHS use${t}`, random.integer(0, 6));
    core
      .set(`UP buy${t}`, 3)
      .set(`UP keep${t}`, 6)
      .set(`UP short${t}`, hasShortage ? 9 : 0);
  }
  const keysOf = (t: number) => [
    `RHS use${t}`,
    `buy${t} cost`,
    `keep${t - 1} use${t}`,
    `UP buy${t}`,
    `buy${t - 1} cost`,
  ];
  const draw = (key: string): [string, number] => [
    key,
    random.integer(1, key.startsWith('RHS') ? 8 : 3),
  ];
  const lineOf = ([key, value]: [string, number]) => ` ${key.replace('UP ', 'UP BND ')} ${value}`;

  const stoch = ['STOCH tree', `${kind} DISCRETE`];
  let paths: Path[] = [{ probability: 1, values: core, seen: stages.map(() => '') }];
  const branch = (
    from: Path,
    t: number,
    name: string,
    changes: [string, number][],
    probability: number,
  ): Path => ({
    probability,
    values: new Map([...from.values, ...changes]),
    seen: from.seen.map((known, stage) => (stage < t ? known : `${known} ${name}`)),
  });
  if (kind === 'SCENARIOS') {
    const [root] = paths;
    paths = [];
    [0.1, 0.3, 0.2, 0.15, 0.25].forEach((probability, index) => {
      const parent = random.integer(-1, index - 1);
      const t = random.integer(1, stages.length - 1);
      const changes = stages.slice(t).map((stage) => draw(random.pick(keysOf(stage).slice(0, 4))));
      stoch.push(
        ` SC s${index} ${parent < 0 ? 'ROOT' : `s${parent}`} ${probability} p${t}`,
        ...changes.map(lineOf),
      );
      paths.push(branch(paths[parent] ?? root, t, `s${index}`, changes, probability));
    });
  } else {
    const taken = new Set<string>();
    for (const t of stages.slice(1)) {
      const keys = random
        .shuffled(keysOf(t).filter((key) => !taken.has(key)))
        .slice(0, kind === 'INDEP' ? 1 : 2);
      for (const key of keys) taken.add(key);
      // The period may be left out where it is that of the entries.
      const period = keys.includes(`buy${t - 1} cost`) || random.chance(0.5) ? `p${t} ` : '';
      const outcomes = random
        .pick(paths.length > 3 ? SHARES.slice(0, 3) : SHARES)
        .map((share) => ({ share, changes: keys.map(draw) }));
      for (const { share, changes } of outcomes)
        stoch.push(
          ...(kind === 'INDEP'
            ? [`${lineOf(changes[0])} ${period}${share}`]
            : [` BL b${t} ${period}${share}`, ...changes.map(lineOf)]),
        );
      paths = paths.flatMap((path) =>
        outcomes.map(({ share, changes }, index) =>
          branch(path, t, `${t}.${index}`, changes, path.probability * share),
        ),
      );
    }
  }

  const draft = new ModelDraft();
  const known = new Map<string, number>();
  const namesAt = (t: number) => [`buy${t}`, `keep${t}`, `short${t}`];
  for (const { probability, values, seen } of paths) {
    const own = new Map<string, number>();
    for (const t of stages) {
      const isNew = !known.has(`buy${t}${seen[t]}`);
      for (const name of namesAt(t)) {
        if (isNew)
          known.set(
            name + seen[t],
            draft.addColumn(
              name + seen[t],
              0,
              0,
              values.get(`UP ${name}`),
              isWhole[t] && name.startsWith('buy'),
            ),
          );
        own.set(name, known.get(name + seen[t])!);
        const column = draft.columns[own.get(name)!];
        column.cost = Number((column.cost + probability * values.get(`${name} cost`)!).toFixed(9));
      }
      const terms = [...own].map(([name, column]): Term => [
        column,
        values.get(`${name} use${t}`) ?? 0,
      ]);
      if (isNew) draft.addRow(`use${t}${seen[t]}`, values.get(`RHS use${t}`)!, terms, Infinity);
    }
  }

  const entries = (start: string) =>
    [...core].filter(([key, value]) => key.startsWith(start) && value !== 0);
  const boundOf = ([key, value]: [string, number]) =>
    lineOf([key, value]).replace(
      'UP',
      /buy/.test(key) && isWhole[Number(key.at(-1))] ? 'UI' : 'UP',
    );
  const text = (...lines: string[]) => `${lines.join('\n')}\nENDATA\n`;
  return {
    draft,
    folder: {
      'm.cor': text(
        ...['NAME tree', 'ROWS', ' N cost', ...stages.map((t) => ` G use${t}`), 'COLUMNS'],
        ...stages.flatMap(namesAt).flatMap((name) => entries(`${name} `).map(lineOf)),
        ...['RHS', ...entries('RHS').map(lineOf)],
        ...['BOUNDS', ...[...core].filter(([key]) => key.startsWith('UP')).map(boundOf)],
      ),
      'm.tim': text('TIME tree', 'PERIODS', ...stages.map((t) => ` buy${t} use${t} p${t}`)),
      'm.sto': text(...stoch),
    },
  };
}

import { ModelDraft, type Term } from './model-draft';
import { Random, times } from './random';

type Entry = { readonly label: string; readonly key: string; readonly value: number };
type Outcome = { readonly probability: number; readonly values: Map<string, number> };

/**
 * A small two-stage model as SMPS text, with its deterministic equivalent written out here, by
 * none of the product's code. It draws from every kind of section and of random entry.
 */
export function randomSmps(seed: number) {
  const random = new Random(seed);
  const first = times(random.integer(1, 3), (index) => `x${index}`);
  const second = times(random.integer(2, 4), (index) => `y${index}`);
  const rows = times(random.integer(1, 4), (index) => ({
    name: `r${index}`,
    type: random.pick(['G', 'G', 'L', 'E']),
    range: random.pick([0, 0, 0, 4, -3]),
  }));
  const isInteger = new Set([
    ...first.filter(() => random.chance(0.3)),
    ...second.filter(() => random.chance(0.04)),
  ]);
  const sense = random.pick(['minimize', 'minimize', 'maximize'] as const);
  const hasSlacks = random.chance(0.7);

  // Every number of the core, by "column row", "RHS row" or "UP column".
  const core = new Map<string, number>([['RHS cost', random.pick([0, 7])]]);
  for (const column of [...first, ...second]) {
    core.set(`${column} cost`, random.integer(-3, 9)).set(`LO ${column}`, 0);
    core.set(`UP ${column}`, isInteger.has(column) ? 4 : random.pick([6, 9, 9, 1e30]));
    for (const { name } of rows)
      core.set(`${column} ${name}`, random.chance(0.6) ? random.integer(-3, 5) : 0);
  }
  for (const { name } of rows) core.set(`RHS ${name}`, random.integer(-2, 9));
  const slacks = hasSlacks
    ? rows.flatMap(({ name }) => [
        [`up_${name}`, name, 1] as const,
        [`down_${name}`, name, -1] as const,
      ])
    : [];
  const penalty = sense === 'maximize' ? -20 : 20;

  const keys = [...core.keys()].filter(
    (key) => !/^(?:LO|UP) x/.test(key) && core.get(key) !== 1e30,
  );
  const takeKeys = (count: number) =>
    times(count, () => keys.splice(random.integer(0, keys.length - 1), 1)[0]).filter(Boolean);
  const stoch = ['STOCH random'];
  const factors: Outcome[][] = [];
  for (const kind of times(random.integer(1, 2), (index) =>
    random.pick(['INDEP', 'BLOCKS', ...(index === 0 ? ['SCENARIOS'] : [])]),
  )) {
    const mode = random.pick(['', 'REPLACE', 'ADD', 'MULTIPLY']);
    const own = takeKeys(kind === 'INDEP' ? 1 : 3);
    const draw = (key: string): Entry => {
      const given = key.startsWith('LO') ? random.integer(0, 1) : random.integer(1, 4);
      const value =
        mode === 'ADD'
          ? core.get(key)! + given
          : mode === 'MULTIPLY'
            ? core.get(key)! * given
            : given;
      return { key, value, label: ` ${key.replace(/^(LO|UP) /, '$1 BND ')} ${given}` };
    };
    stoch.push(`${kind} DISCRETE ${mode}`);
    const outcomes: Outcome[] = [];
    random
      .pick([[1], [0.25, 0.75], [0.5, 0.2, 0.3], [0.1, 0.2, 0.3, 0.4, 0]])
      .forEach((probability, index) => {
        const entries = own.filter(() => kind === 'INDEP' || random.chance(0.7)).map(draw);
        const parent =
          kind === 'SCENARIOS' ? random.integer(-1, index - 1) : kind === 'BLOCKS' ? 0 : -1;
        if (kind === 'BLOCKS') stoch.push(` BL block${factors.length} two ${probability}`);
        if (kind === 'SCENARIOS')
          stoch.push(` SC s${index} ${parent < 0 ? 'ROOT' : `s${parent}`} ${probability} two`);
        stoch.push(
          ...entries.map(({ label }) =>
            kind === 'INDEP' ? `${label} ${random.pick(['two ', ''])}${probability}` : label,
          ),
        );
        outcomes.push({
          probability,
          values: new Map([
            ...(outcomes[parent]?.values ?? []),
            ...entries.map(({ key, value }) => [key, value] as const),
          ]),
        });
      });
    factors.push(outcomes);
  }

  const coreText = [
    ...[
      'NAME random',
      'OBJSENSE',
      sense === 'maximize' ? ' MAX' : ' MIN',
      'ROWS',
      ' N cost',
      ' L budget',
    ],
    ...rows.map(({ name, type }) => ` ${type} ${name}`),
    'COLUMNS',
    ...[...first, ...second].flatMap((column) => [
      ` ${column} cost ${core.get(`${column} cost`)}${first.includes(column) ? ' budget 1' : ''}`,
      ...rows
        .filter(({ name }) => core.get(`${column} ${name}`) !== 0)
        .map(({ name }) => ` ${column} ${name} ${core.get(`${column} ${name}`)}`),
    ]),
    ...slacks.map(([column, row, sign]) => ` ${column} cost ${penalty} ${row} ${sign}`),
    ...[
      'RHS',
      ` RHS budget 8 cost ${core.get('RHS cost')}`,
      ...rows.map(({ name }) => ` RHS ${name} ${core.get(`RHS ${name}`)}`),
    ],
    ...[
      'RANGES',
      ...rows.filter(({ range }) => range !== 0).map(({ name, range }) => ` RNG ${name} ${range}`),
    ],
    ...[
      'BOUNDS',
      ...[...first, ...second].map(
        (column) =>
          ` ${isInteger.has(column) ? 'UI' : 'UP'} BND ${column} ${core.get(`UP ${column}`)}`,
      ),
    ],
    'ENDATA',
  ];
  const time = random.chance(0.7)
    ? ['TIME random', 'PERIODS', ` x0 ${random.pick(['cost', 'budget'])} one`, ' y0 r0 two']
    : [
        ...[
          'TIME random',
          'PERIODS EXPLICIT',
          ' one',
          ' two',
          'ROWS',
          ' cost one',
          ' budget one',
          ...rows.map(({ name }) => ` ${name} two`),
        ],
        ...[
          'COLUMNS',
          ...first.map((column) => ` ${column} one`),
          ...[...second, ...slacks.map(([column]) => column)].map((column) => ` ${column} two`),
        ],
      ];

  const scenarios = factors.reduce((all, outcomes) =>
    all.flatMap((left) =>
      outcomes.map((right) => ({
        probability: left.probability * right.probability,
        values: new Map([...left.values, ...right.values]),
      })),
    ),
  );
  const draft = new ModelDraft();
  draft.sense = sense;
  const mean = (key: string) =>
    scenarios.reduce(
      (sum, { probability, values }) => sum + probability * (values.get(key) ?? core.get(key)!),
      0,
    );
  const finite = (bound: number) => (bound >= 1e30 ? Infinity : bound);
  draft.objectiveConstant = -mean('RHS cost');
  const shared = first.map((column) =>
    draft.addColumn(
      column,
      mean(`${column} cost`),
      0,
      finite(core.get(`UP ${column}`)!),
      isInteger.has(column),
    ),
  );
  draft.addRow(
    'budget',
    -Infinity,
    shared.map((column) => [column, 1]),
    8,
  );
  scenarios.forEach(({ probability, values }, index) => {
    const get = (key: string) => values.get(key) ?? core.get(key)!;
    const own = second.map((column) =>
      draft.addColumn(
        `${column}_${index}`,
        probability * get(`${column} cost`),
        get(`LO ${column}`),
        finite(get(`UP ${column}`)),
        isInteger.has(column),
      ),
    );
    for (const { name, type, range } of rows) {
      const terms = [...first, ...second].map((column, at): Term => [
        [...shared, ...own][at],
        get(`${column} ${name}`),
      ]);
      for (const [column, row, sign] of slacks)
        if (row === name)
          terms.push([draft.addColumn(`${column}_${index}`, probability * penalty), sign]);
      const side = get(`RHS ${name}`);
      const width = Math.abs(range) || (type === 'E' ? 0 : Infinity);
      const opensDownwards = type === 'L' || (type === 'E' && range < 0);
      draft.addRow(
        `${name}_${index}`,
        opensDownwards ? side - width : side,
        terms,
        opensDownwards ? side : side + width,
      );
    }
  });
  const text = (lines: string[]) => `${lines.join('\n')}\n`;
  return {
    folder: {
      'm.cor': text(coreText),
      'm.tim': text([...time, 'ENDATA']),
      'm.sto': text([...stoch, 'ENDATA']),
    },
    equivalent: draft.toModel(),
  };
}

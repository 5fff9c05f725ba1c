import { describe, expect, it } from 'vitest';
import { locateDiagnostics } from '../../../core/project/project';
import { zipOf } from '../../support/packed';
import { findingsOf, type Folder, projectOf } from '../../support/projects';
import { CORE, FOLDER, OPTIMUM, stoch, STOCH, TIME } from '../../support/shortfall-smps';
import { solve } from '../../support/solve-folder';

describe('the files of an SMPS model', () => {
  const listed = {
    'all.smps': '* note\nc.cor\r\n  t.time\ns.STO\n',
    'c.cor': CORE,
    't.time': TIME,
    's.STO': STOCH,
  };
  const starts = [FOLDER, listed].flatMap((folder) =>
    Object.entries(folder).map(([name, text]) => [name, { [name]: text, ...folder }] as const),
  );
  it.each(starts)('are found from %s', async (_, folder) => {
    expect(findingsOf(await projectOf(folder))).toEqual([]);
    expect((await solve(folder)).objective).toBeCloseTo(OPTIMUM, 3);
  });

  it('may have an .mps core, unless that lies beside a .cor, and may differ in letter case', async () => {
    const others = { 'N.tim': TIME, 'n.sto': STOCH };
    expect((await solve({ 'n.mps': CORE, ...others })).objective).toBeCloseTo(OPTIMUM, 3);
    expect(
      (await projectOf({ 'n.mps': CORE, 'n.cor': CORE, ...others })).stochastic,
    ).toBeUndefined();
  });

  it('are asked for where one is missing', async () => {
    expect(findingsOf(await projectOf({ 'n.cor': CORE, 'n.tim': TIME }))).toEqual([
      'n.cor missing-file:',
    ]);
    expect(
      findingsOf(await projectOf({ 'a.smps': 'n.cor\nn.tim\nm.sto\nnotes\n', ...FOLDER })),
    ).toEqual(['a.smps missing-file: m.sto', 'a.smps unexpected-text: notes']);
  });
});

const from = (name: string, folder: Folder) => ({ [name]: folder[name], ...folder });
const namesFrom = async (name: string, folder: Folder) =>
  (await projectOf(from(name, folder))).files.map((file) => file.name).join(' ');
const messagesFrom = async (name: string, folder: Folder) =>
  locateDiagnostics(await projectOf(from(name, folder)))
    .map(({ code, message }) => `${code}: ${message}`)
    .join('\n');

describe('SMPS files of different names', () => {
  it.each([
    'storm.cor storm.tim storm-125.sto',
    'storm.mps storm.tim storm_8.sto',
    'env.cor env.tim env.sto.1200',
    'core.mps time.mps stoch.mps',
    'farm_core.mps farm_time.mps farm_stoch.mps',
    'farm.cor.mps farm.tim.mps farm.sto.mps',
    'a.mps b.mps c.mps',
    'plant.cor periods.tim demand.sto',
  ])('are found from each of %s, and named', async (names) => {
    const folder = Object.fromEntries(
      names.split(' ').map((name, at) => [name, [CORE, TIME, STOCH][at]]),
    );
    for (const name of Object.keys(folder)) {
      expect(await namesFrom(name, folder)).toBe(names);
      expect(await messagesFrom(name, folder)).toMatch(/^guessed-companions: .*$/);
      expect((await solve(from(name, folder))).objective).toBeCloseTo(OPTIMUM, 3);
    }
  });

  const family = {
    ...{ 'fxm.cor': CORE, 'fxm2.tim': TIME, 'fxm3.tim': TIME },
    ...{ 'fxm2_6.sto': STOCH, 'fxm2_16.sto': STOCH, 'fxm3_6.sto': STOCH },
    ...{ 'fxm2_6.mps': CORE, 'other.mps': CORE },
  };

  it('go by the longest start of the stoch file', async () => {
    expect(await namesFrom('fxm2_6.sto', family)).toBe('fxm.cor fxm2.tim fxm2_6.sto');
    expect(await namesFrom('fxm3.tim', family)).toBe('fxm.cor fxm3.tim fxm3_6.sto');
    for (const plain of ['fxm2_6.mps', 'other.mps'])
      expect(await messagesFrom(plain, family)).toBe('');
  });

  it('are listed where several fit', async () => {
    expect(await messagesFrom('fxm.cor', family)).toMatch(
      /^ambiguous-companions: Several stoch .*"fxm2_16.sto", "fxm2_6.sto", "fxm3_6.sto"\. Which.*$/,
    );
    expect(await messagesFrom('s.sto', { 's.sto': STOCH, 'a.cor': CORE, 'b.cor': CORE })).toMatch(
      /Several core/,
    );
    expect(
      await messagesFrom('n.mps', {
        'n.mps': CORE,
        'n.tim': TIME,
        'n-1.sto': STOCH,
        'n-2.sto': STOCH,
      }),
    ).toMatch(/Several stoch/);
  });

  it('do not take the core of another model', async () => {
    const folder = { 'p_50.cor': CORE, 'p_50.tim': TIME, 'p_50.sto': STOCH, 'p_500.sto': STOCH };
    expect(await messagesFrom('p_500.sto', folder)).toMatch(/needs a core/);
  });

  it.each<Folder>([
    { 'core.mps': CORE, 'n.mps': CORE, 'n.tim': TIME, 'n.sto': STOCH },
    {
      'n.mps': CORE,
      'l.smps': 'base.mps\nn_sp.tim\nn_sp.sto',
      'base.mps': CORE,
      'n_sp.tim': TIME,
      'n_sp.sto': STOCH,
    },
    { 'n.mps': CORE, 'n.tim': TIME, 'n.sto.bak': STOCH },
  ])(
    "leave a plain model alone where the stoch file is another's, or set aside (%#)",
    async (folder) => {
      const project = await projectOf(folder);
      expect([project.files.length, findingsOf(project)]).toEqual([1, []]);
    },
  );

  it.each(['time.mps', 'stoch.mps'])('are not passed over where %s is empty', async (name) => {
    const folder = { 'core.mps': CORE, 'time.mps': TIME, 'stoch.mps': STOCH, [name]: '' };
    expect(findingsOf(await projectOf(folder))).toContain(`${name} missing-endata:`);
  });

  it('keep a core with its own time file', async () => {
    const folder = { ...FOLDER, 'n_big.mps': CORE, 'n_big.tim': TIME, 'n_big-2.sto': STOCH };
    for (const name of ['n_big.mps', 'n_big-2.sto'])
      expect(await namesFrom(name, folder)).toBe('n_big.mps n_big.tim n_big-2.sto');
  });

  it('are told by their text when they are packed, or open with long comments', async () => {
    const texts = {
      'core.mps': CORE,
      'time.mps': TIME,
      'stoch.mps': `${'* note\n'.repeat(2000)}${STOCH}`,
    };
    const folder = Object.fromEntries(
      Object.entries(texts).map(([name, text]) => [`${name}.zip`, zipOf({ name: text })]),
    ) as unknown as Folder;
    for (const name of Object.keys(folder))
      expect((await solve(from(name, folder))).objective).toBeCloseTo(OPTIMUM, 3);
  });

  it('may all end in .mps in a list', async () => {
    const folder = {
      'l.smps': 'c.mps\nb.mps\na.mps',
      'a.mps': CORE,
      'b.mps': TIME,
      'c.mps': STOCH,
    };
    for (const name of Object.keys(folder)) {
      expect(await namesFrom(name, folder)).toBe('a.mps b.mps c.mps l.smps');
      expect(await messagesFrom(name, folder)).toBe('');
    }
  });

  it.each(['n.mps', 'n'])('are pointed out to %s where the time file is missing', async (name) => {
    expect(await messagesFrom(name, { [name]: CORE, 'n-3.sto': STOCH })).toMatch(
      /^part-of-model: .*"n-3.sto"/,
    );
  });
});

describe('SMPS as it is published', () => {
  it('may indent its headings', async () => {
    const folder = {
      ...FOLDER,
      'n.tim': ` ${TIME}`,
      'n.sto': STOCH.replace(/^(?=STOCH|INDEP)/gm, '  '),
    };
    expect(findingsOf(await projectOf(folder))).toEqual([]);
    expect((await solve(folder)).objective).toBeCloseTo(OPTIMUM, 3);
  });

  const outcomes = (write: (demand: number, probability: number) => string) =>
    [write(2, 0.5), write(6, 0.3), write(10, 0.2)].join(' / ');
  it.each([
    `INDEP DISCRETE / ${outcomes((demand, share) => `B demand ${demand} PERIOD  2 ${share}`)}`,
    `BLOCKS DISCRETE / ${outcomes((demand, share) => `BL b PERIOD 2 ${share} / B demand ${demand}`)}`,
    `SCENARIOS / ${outcomes((demand, share) => `SC s${demand} ROOT ${share} PERIOD 2 / B demand ${demand}`)}`,
  ])('may have spaces in the names of its periods: %s', async (lines) => {
    for (const time of [
      TIME.replace('one', 'PERIOD 1').replace('two', 'PERIOD 2'),
      'TIME\nPERIODS EXPLICIT\n PERIOD 1\n PERIOD 2\nROWS\n limit PERIOD 1\n demand PERIOD 2\nCOLUMNS\n x PERIOD 1\n y PERIOD 2\nENDATA',
    ]) {
      const folder = { ...FOLDER, 'n.tim': time, 'n.sto': stoch(lines) };
      expect(findingsOf(await projectOf(folder))).toEqual([]);
      expect((await solve(folder)).objective).toBeCloseTo(OPTIMUM, 3);
    }
  });
});

describe('a core in LP', () => {
  const core = (objective: string, demand = 'x + y >= 1') =>
    `min\ncost: ${objective}\nst\nlimit: x <= 1e6\ndemand: ${demand}\nend\n`;
  const random = STOCH.replaceAll(' B ', ' RHS ');
  const explicit =
    'TIME\nPERIODS EXPLICIT\n one\n two\nROWS\n cost one\n limit one\n demand two\nCOLUMNS\n x one\n y two\nENDATA';

  it.each(['n.cor', 'n.lp'])(
    'is read from %s, with a word on the order of its variables',
    async (name) => {
      const folder = { [name]: core('x + 3 y'), 'n.tim': TIME, 'n.sto': random };
      expect(findingsOf(await projectOf(folder))).toEqual(['n.tim implied-order:']);
      expect((await solve(folder)).objective).toBeCloseTo(OPTIMUM, 3);
    },
  );

  it('may have random costs and upper sides', async () => {
    const lines = random
      .replace(/demand (?=\d)/g, 'demand -')
      .replace('ENDATA', ' y cost 2 two 0.5\n y cost 4 two 0.5\nENDATA');
    const folder = { 'n.cor': core('9 y + x', '- x - y <= 0'), 'n.tim': explicit, 'n.sto': lines };
    expect(findingsOf(await projectOf(folder))).toEqual([]);
    expect((await solve(folder)).objective).toBeCloseTo(OPTIMUM, 3);
  });

  it('is refused where its order mixes the stages, or a random side could be either', async () => {
    const mixed = core('x + 3 y').replace('limit: x', 'limit: x + z');
    expect(await messagesFrom('n.cor', { 'n.cor': mixed, 'n.tim': TIME, 'n.sto': random })).toMatch(
      /invalid-stage: .*"z"/,
    );
    const ranged = {
      'n.cor': core('x + 3 y', '1 <= x + y <= 50'),
      'n.tim': explicit,
      'n.sto': random,
    };
    expect(await messagesFrom('n.cor', ranged)).toMatch(/unsupported-distribution/);
  });
});

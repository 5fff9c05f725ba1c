import { readFileSync } from 'node:fs';
import { formatOfName } from '../../core/formats/read-model';
import { LAWS } from '../../core/stochastic/laws';
import { constructModel } from '../support/construct-models';
import { GUROBI_HEADER, lpText, mpsText } from '../support/findings';
import { randomNl, smallNlWith, writeNl } from '../support/nl-files';
import { type Folder, PLAIN_EXAMPLES } from '../support/projects';
import { randomModel } from '../support/random-models';
import type { Random } from '../support/random';
import { randomSmps } from '../support/random-smps';
import { randomTree } from '../support/random-trees';
import { CORE, STOCH, TIME } from '../support/shortfall-smps';
import { STYLES, writtenModel } from '../support/written-models';
import { WEIGHTED_STUDY } from '../support/xpansion-study';

const MODELS = [
  ...PLAIN_EXAMPLES.map((name) => ({
    format: formatOfName(name)!,
    text: readFileSync(`examples/${name}`, 'utf8').slice(0, 3500),
  })),
  {
    format: 'lp' as const,
    text: lpText(
      'min / x + [ x^2 ]/2 + 3 / st / c: b = 1 -> x <= 4 / 1 <= x + y[1] <= 2 / bounds / x free / -1 <= b <= 5 / bin / b / semi / x / sos / s: S1:: x:1',
    ),
  },
  {
    format: 'lp' as const,
    text: lpText(
      'max / obj: 2 x + y / st / c: x - 1e9 b + 2 <= 0 / d: x + x + y >= 1 / bounds / x <= 4 / y <= 3 / general / b',
    ),
  },
  {
    format: 'lp' as const,
    text: lpText(
      `${GUROBI_HEADER} / max / run:1 + 3 t-shirt - d+ / st / 1: t-shirt + p*q + new\u00A0york <= 4 / x+y<=1: run:1 - d+ <= 2 / c:shirt+d+>=1 / bounds / p*q <= 3 / general / t-shirt`,
    ),
  },
  {
    format: 'lp' as const,
    text: lpText(
      '// note / st / a-1: 2 unit-1 + x-y >= 1 / b: on-A = 1 -> A->B <= 2 / bin / on-A / sos / s-1: S1:: unit-1:1 a:b:2 / end / GIN x',
    ),
  },
  {
    format: 'lp' as const,
    text: lpText(
      '\\* p *\\ / min / OBJ: 2030_cap + 3 1_a:b / st / c: 2 2030_cap + 1_a:b >= 7 / bounds / 2030_cap <= 5',
    ),
  },
  {
    format: 'mps' as const,
    text: mpsText({
      top: 'OBJSENSE /  MAX / OBJNAME /  obj',
      rest: 'RANGES /  R r 4 / BOUNDS /  UP B x 4 /  MI B x',
    }),
  },
  {
    format: 'mps' as const,
    text: mpsText({
      rest: 'BOUNDS /  SC B x 4 / SOS /  S1 SOS s 1 /  x 1 / QCMATRIX r /  x x 2 / INDICATORS /  IF r x 1',
    }),
  },
];

const PARTITIONED = lpText(
  'min / 3 p + 2 q + a + b + c + n / st / own: p + q <= 9 / ra: a - p + n <= 0 / rb: b + c - q <= 0 / rc: c >= 1 / general / n',
);
const PARTITIONS = {
  dec: [
    '\\ note\nPRESOLVED\n0\nNBLOCKS\n2\nBLOCK 1\nra\nBLOCK 2\nrb\nrc\nMASTERCONSS\nown\n',
    'nblocks 2\r\nINCOMPLETE\r\n1\r\nBLOCK 0\r\nra\r\nBLOCKVARS 1\r\nb\r\nBLOCKVARS 0\r\nc\r\nLINKINGVARS\r\np\r\nq',
  ],
  ann: [
    "<?xml version='1.0'?>\n<CPLEXAnnotations>\n<CPLEXAnnotation name='cpxBendersPartition' type='long' default='0'>\n<object type='1'>\n<anno name='a' index='2' value='1'/>\n<anno name='b' index='3' value='2'/>\n<anno index='4' value='3'/>\n</object>\n</CPLEXAnnotation>\n</CPLEXAnnotations>\n",
    '<!DOCTYPE a><CPLEXAnnotations><!-- note --><CPLEXAnnotation name="other"/><CPLEXAnnotation name="cpxBendersPartition" default="1"><object type="2"/><object type="1"><anno name="&#112;" value="0"></anno></object></CPLEXAnnotation></CPLEXAnnotations>',
  ],
};

const NL_WITH_SET = smallNlWith(['C0', 'S0 2 sosno/0 -1/1 -1/S4 2 ref/0 1/1 2.5/C0']);
const SMPS_NAMES = ['m.cor m.tim m-2.sto', 'm.cor m.tim m.sto.9', 'm_core m_time.mps m_stoch.mps'];

/** A sound project, and which of its files to damage. */
export function sampleProject(
  kind: 'lp' | 'mps' | 'smps' | 'smps-variants' | 'dec' | 'ann' | 'nl' | 'xpansion',
  random: Random,
): [Folder, string] {
  if (kind === 'dec' || kind === 'ann')
    return [{ 'm.lp': PARTITIONED, [`m.${kind}`]: random.pick(PARTITIONS[kind]) }, `m.${kind}`];
  if (kind === 'xpansion') return [WEIGHTED_STUDY, random.pick(Object.keys(WEIGHTED_STUDY))];
  if (kind === 'nl') {
    const drawn = writeNl(
      randomNl(random.integer(0, 1e6)),
      random.pick(['text', 'text', 'little', 'big']),
    );
    const folder = {
      'm.nl': random.pick([drawn, drawn, NL_WITH_SET]),
      'm.col': 'a\nb\nc\n',
      'm.row': 'p\nq\nr\n',
    };
    return [folder, random.chance(0.9) ? 'm.nl' : random.pick(['m.col', 'm.row'])];
  }
  if (kind === 'smps-variants') {
    const names = random.pick(SMPS_NAMES).split(' ');
    const core = random.pick([
      CORE,
      lpText('min / cost: x + 3 y / st / limit: x <= 9 / demand: x + y >= 1'),
    ]);
    const texts = [core, TIME, ` ${STOCH.replaceAll(' B ', ' RHS ')}`].map((text) =>
      text.replaceAll('two', 'stage 2'),
    );
    return [
      Object.fromEntries(random.shuffled(names.map((name, at) => [name, texts[at]]))),
      random.pick(names),
    ];
  }
  if (kind === 'smps') {
    const folder = {
      'm.smps': 'm.cor\nm.tim\nm.sto\n',
      ...random.pick([randomSmps, randomSmps, randomTree])(random.integer(0, 1e6)).folder,
    };
    if (random.chance(0.1))
      folder['m.sto'] = folder['m.sto'].replace(
        'INDEP DISCRETE',
        `INDEP ${random.pick(Object.keys(LAWS))}`,
      );
    return [
      folder,
      random.pick(['m.smps', 'm.cor', 'm.tim', 'm.tim', 'm.sto', 'm.sto', 'm.sto', 'm.sto']),
    ];
  }
  if (kind === 'lp' && random.chance(0.25))
    return [{ 'm.lp': writtenModel(random.pick(STYLES), random.integer(0, 1e6)).text }, 'm.lp'];
  if (kind === 'lp' && random.chance(0.1))
    return [{ 'm.lp': constructModel(random.integer(0, 1e6)).text }, 'm.lp'];
  const draft = randomModel(random.integer(0, 1e6));
  const text =
    kind === 'lp' && draft.columns.length > 0 && random.chance(0.3)
      ? draft.toLp()
      : random.pick(MODELS.filter(({ format }) => format === kind)).text;
  const comment = random.chance(0.3) ? `${kind === 'lp' ? '\\' : '*'} @master x* !x1 y0_?,b\n` : '';
  return [{ [`m.${kind}`]: comment + text }, `m.${kind}`];
}

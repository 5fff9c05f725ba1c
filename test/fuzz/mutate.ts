import type { Random } from '../support/random';

const PIECES = [
  ...'+-*^<>=:;[](){}\\/$.,0e?!&"\' \t\n\r\0≤−\uFEFF\u001B\uD800',
  ...[
    '1e999',
    '-1',
    '1e30',
    '1e-320',
    '99999999999999999999',
    'inf',
    '-inf',
    'nan',
    'null',
    'true',
    '__proto__',
    'constructor',
  ],
  ...[
    'free',
    '->',
    '::',
    '/*',
    '//',
    '\u00A0',
    '@master',
    " 'MARKER' ",
    'ROOT',
    'ADD',
    'EXPLICIT',
    ' UP ',
    ' BL ',
    ' SC ',
    '&amp;',
    '&x;',
    '<a>',
    '<![CDATA[',
    '<!--',
  ],
  ...[
    'end',
    'st',
    'bounds',
    'ROWS',
    'COLUMNS',
    'RHS',
    'RANGES',
    'ENDATA',
    'PERIODS',
    'INDEP',
    'BLOCKS',
    'SCENARIOS',
    'BLOCK 3',
    'NBLOCKS',
    'MASTERVARS',
  ].map((word) => `\n${word}\n`),
];

/** A few slips of the kinds that typing, merging and cutting files short make: in characters, in words and in lines. */
export function mutate(text: string, random: Random) {
  for (let edits = random.pick([1, 1, 1, 2, 3, 6]); edits > 0; edits--) {
    const units = text.split(random.pick([/(?<=\n)/, /(?<=[\s,:"'])|(?=[\s,"'])/, '']));
    const [at, from] = [random.integer(0, units.length), random.integer(0, units.length)];
    const inserted = random.pick([
      '',
      random.pick(PIECES),
      random.pick(PIECES),
      units[from] ?? '',
      units.slice(from, from + random.integer(1, 40)).join(''),
    ]);
    units.splice(at, random.pick([0, 1, 1, 1, 5, random.pick([60, Infinity])]), inserted);
    text = units.join('');
  }
  return text;
}

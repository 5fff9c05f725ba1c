import { closestSpelling } from '../spelling';

export type Section =
  | 'minimize'
  | 'maximize'
  | 'constraints'
  | 'bounds'
  | 'general'
  | 'binary'
  | 'semi-continuous'
  | 'sos'
  | 'extension'
  | 'end';

const SPELLINGS: Record<Section, readonly string[]> = {
  minimize: ['minimize', 'minimum', 'min'],
  maximize: ['maximize', 'maximum', 'max'],
  // Lazy constraints must hold, and user cuts are meant to hold anyway, so both are rows.
  constraints: [
    'subject to',
    'such that',
    'st',
    's.t.',
    'st.',
    'subject to:',
    'subjectto',
    'suchthat',
    'lazy constraints',
    'lazy constraints 1',
    'lazy constraints 2',
    'lazy constraints 3',
    'user cuts',
    'delayed rows',
    'model cuts',
  ],
  bounds: ['bounds', 'bound'],
  general: ['generals', 'general', 'gens', 'gen', 'integers', 'integer', 'ints', 'int'],
  binary: ['binaries', 'binary', 'bins', 'bin'],
  'semi-continuous': [
    'semi-continuous',
    'semi continuous',
    'semis',
    'semi',
    's.c.',
    'semi integers',
    'semi-integers',
    's.i.',
  ],
  sos: ['sos'],
  extension: [
    'general constraints',
    'genconstrs',
    'gencons',
    'pwlobj',
    'pwl',
    'partial integers',
    'p.i.',
    'scenario',
  ],
  end: ['end'],
};

const SECTION_OF_KEYWORD = new Map(
  Object.entries(SPELLINGS).flatMap(([section, spellings]) =>
    spellings.map((spelling) => [spelling, section as Section] as const),
  ),
);

/** Longer spellings come first, so that "general constraints" is not taken for "general". */
const KEYWORD = new RegExp(
  `(?:${[...SECTION_OF_KEYWORD.keys()]
    .sort((left, right) => right.length - left.length)
    .map((spelling) => spelling.replaceAll('.', '\\.').replaceAll(' ', '[ \\t\\xa0]+'))
    .join('|')})(?![^\\s\\\\])`,
  'iy',
);

const MULTIPLE_OBJECTIVES = /[ \t]+multi-objectives?\b/iy;

/** The section keyword that starts at `offset`, if there is one. */
export function keywordAt(
  text: string,
  offset: number,
): { section: Section; end: number } | undefined {
  KEYWORD.lastIndex = offset;
  if (!KEYWORD.test(text)) return undefined;
  const section = SECTION_OF_KEYWORD.get(normalize(text.slice(offset, KEYWORD.lastIndex)));
  return section && { section, end: KEYWORD.lastIndex };
}

/** Whether Gurobi's "multi-objectives" follows the objective's keyword, which ends at `offset`. */
export function announcesSeveralObjectives(text: string, offset: number): boolean {
  MULTIPLE_OBJECTIVES.lastIndex = offset;
  return MULTIPLE_OBJECTIVES.test(text);
}

/** The keyword that a line of plain words was probably meant to be. */
export function intendedKeyword(line: string): { section: Section; keyword: string } | undefined {
  if (!/^[a-z][a-z\s.:-]{3,24}$/i.test(line)) return undefined;
  const words = normalize(line);
  const longKeywords = [...SECTION_OF_KEYWORD.keys()].filter((keyword) =>
    /^[a-z -]{5,}$/.test(keyword),
  );
  const keyword = words === 'constraints' ? 'subject to' : closestSpelling(words, longKeywords);
  const section = keyword && SECTION_OF_KEYWORD.get(keyword);
  if (!section) return undefined;
  return { section, keyword: inTitleCase(keyword) };
}

/** The usual way to write a keyword: "Subject To" for `st`, but "Lazy Constraints" for itself. */
export function usualSpelling(written: string, section: Section): string {
  const words = normalize(written);
  const isVariant =
    section === 'constraints'
      ? /^(?:su|s\.?t)/.test(words)
      : section !== 'extension' && !/^(?:semi.int|s\.i)/.test(words);
  if (section === 'sos') return 'SOS';
  return isVariant
    ? inTitleCase(SPELLINGS[section][0])
    : section === 'extension'
      ? written
      : inTitleCase(words);
}

export function isKeyword(word: string): boolean {
  return SECTION_OF_KEYWORD.has(word.toLowerCase());
}

function inTitleCase(words: string): string {
  return words.replace(/(?<=^|[ -])\w/g, (letter) => letter.toUpperCase());
}

function normalize(words: string): string {
  return words.trim().toLowerCase().replace(/\s+/g, ' ');
}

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
  constraints: ['subject to', 'such that', 'st', 's.t.', 'st.', 'lazy constraints', 'user cuts'],
  bounds: ['bounds', 'bound'],
  general: ['generals', 'general', 'gen', 'integers', 'integer', 'int'],
  binary: ['binaries', 'binary', 'bin'],
  'semi-continuous': ['semi-continuous', 'semis', 'semi', 'semi integers', 'semi-integers'],
  sos: ['sos'],
  extension: ['general constraints', 'genconstrs', 'pwlobj', 'pwl', 'partial integers', 'scenario'],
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
    .map((spelling) => spelling.replaceAll('.', '\\.').replace(' ', '[ \\t\\xa0]+'))
    .join('|')})(?![^\\s\\\\])`,
  'iy',
);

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

/** The keyword that a line of plain words was probably meant to be. */
export function intendedKeyword(line: string): { section: Section; keyword: string } | undefined {
  if (!/^[a-z][a-z\s.:-]{3,24}$/i.test(line)) return undefined;
  const words = normalize(line);
  const longKeywords = [...SECTION_OF_KEYWORD.keys()].filter((keyword) => keyword.length > 4);
  const keyword = words === 'constraints' ? 'subject to' : closestSpelling(words, longKeywords);
  const section = keyword && SECTION_OF_KEYWORD.get(keyword);
  if (!section) return undefined;
  return { section, keyword: keyword.replace(/(?<=^| )\w/g, (letter) => letter.toUpperCase()) };
}

function normalize(words: string): string {
  return words.trim().toLowerCase().replace(/\s+/g, ' ');
}

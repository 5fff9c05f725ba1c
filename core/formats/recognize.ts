import { keywordAt } from './lp/keywords';
import { startsAsNl } from './nl/header';
import type { ReadFormat } from './reading';

/** What the first lines of a file say that it is. */
export type Content = ReadFormat | 'time' | 'stoch';

const LONGEST_PREAMBLE = 1_000_000;
const CONTENT_OF_HEADING = new Map<string, Content>([
  ['ROWS', 'mps'],
  ['OBJSENSE', 'mps'],
  ['OBJNAME', 'mps'],
  ['TIME', 'time'],
  ['PERIODS', 'time'],
  ['STOCH', 'stoch'],
  ['INDEP', 'stoch'],
  ['BLOCKS', 'stoch'],
  ['SCENARIOS', 'stoch'],
]);

/** Tells a file by its first heading or keyword. Any of the three files of SMPS may open with NAME, so the line after that counts. */
export function recognize(text: string): Content | undefined {
  if (startsAsNl(text)) return 'nl';
  let hasName = false;
  for (const [line] of text.slice(0, LONGEST_PREAMBLE).matchAll(/[^\s\uFEFF][^\r\n]*/g)) {
    if (/^[*$]/.test(line)) continue;
    if (line.startsWith('\\') && !hasName) return 'lp';
    if (line.startsWith('//')) continue;
    const [first] = line.toUpperCase().split(/\s/, 1);
    const content = CONTENT_OF_HEADING.get(first);
    if (content ?? hasName) return content ?? 'mps';
    if (first === 'NAME') hasName = true;
    else return opensLp(line) ? 'lp' : undefined;
  }
  return hasName ? 'mps' : undefined;
}

/** With a colon it is lp_solve's language, of which the LP reader will tell. */
function opensLp(line: string): boolean {
  const section = keywordAt(line.replace(':', ' '), 0)?.section;
  return section === 'minimize' || section === 'maximize' || section === 'constraints';
}

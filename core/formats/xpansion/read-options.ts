import { DiagnosticList, quote, type Span, START_OF_FILE } from '../diagnostics';
import { replacement } from '../edits';
import { likelyName } from '../spelling';

export const USUAL_STRUCTURE = 'structure.txt';
export const USUAL_OPTIONS = 'options.json';
const USED_KEYS = [
  'SLAVE_WEIGHT',
  'SLAVE_WEIGHT_VALUE',
  'MASTER_NAME',
  'STRUCTURE_FILE',
  'INPUTROOT',
];

/** What an `options.json` says about the model. What it lacks has Xpansion's default. */
export interface XpansionOptions {
  readonly master: string;
  readonly structure: string;
  readonly root: string;
  /** `UNIFORM`, `CONSTANT`, or the name of a file. */
  readonly weighting: string;
  /** With `CONSTANT`, each weight is 1 ÷ this. */
  readonly divisor: number;
  readonly diagnostics: DiagnosticList;
  readonly spanOf: (key: string) => Span;
}

export function readOptions(text = '{}'): XpansionOptions {
  const diagnostics = new DiagnosticList();
  const fields = parseObject(text, diagnostics);
  const spanOf = (key: string): Span => {
    const start = text.indexOf(`"${key}"`);
    return start < 0 ? START_OF_FILE : { start, end: start + key.length + 2 };
  };
  const nameAt = (key: string, usual: string): string => {
    const value = fields[key] ?? usual;
    if (typeof value === 'string' && /^[^\0]+$/.test(value)) return value;
    diagnostics.report('unexpected-text', spanOf(key), `${key} must be a name in quotation marks.`);
    return usual;
  };
  const weighting = nameAt('SLAVE_WEIGHT', 'CONSTANT');
  const divisor = fields.SLAVE_WEIGHT_VALUE ?? 1;
  const isDivisor = typeof divisor === 'number' && divisor > 0 && divisor < Infinity;
  if (weighting === 'CONSTANT' && !isDivisor)
    diagnostics.report(
      'invalid-number',
      spanOf('SLAVE_WEIGHT_VALUE'),
      'SLAVE_WEIGHT_VALUE must be a number above 0.',
    );
  for (const [key, own] of [
    ['RELATIVE_GAP', '--gap or benders.gap'],
    ['ABSOLUTE_GAP', '--absolute-gap or benders.absoluteGap'],
  ])
    if (key in fields)
      diagnostics.report('unused-option', spanOf(key), `${key} is not used. Here that is ${own}.`);
  const absent = USED_KEYS.filter((key) => !(key in fields));
  for (const key of Object.keys(fields)) {
    const meant = USED_KEYS.includes(key) ? undefined : likelyName(key, absent);
    if (meant)
      diagnostics.report(
        'misspelt-option',
        spanOf(key),
        `${quote(key)} is not read. Did you mean ${meant}?`,
        () => ({
          fixes: [replacement(spanOf(key), `"${meant}"`)],
        }),
      );
  }
  return {
    master: nameAt('MASTER_NAME', 'master'),
    structure: nameAt('STRUCTURE_FILE', USUAL_STRUCTURE),
    root: nameAt('INPUTROOT', '.'),
    weighting,
    divisor: isDivisor ? divisor : 1,
    diagnostics,
    spanOf,
  };
}

export function hasOptionKey(text: string): boolean {
  return USED_KEYS.some((key) => text.includes(`"${key}`));
}

export function hasWeightsFile({ weighting }: XpansionOptions): boolean {
  return weighting !== 'UNIFORM' && weighting !== 'CONSTANT';
}

function parseObject(text: string, diagnostics: DiagnosticList): Record<string, unknown> {
  let start = 0;
  try {
    const parsed: unknown = JSON.parse(text.replace(/^\uFEFF/, ' '));
    if (parsed instanceof Object && !Array.isArray(parsed))
      return parsed as Record<string, unknown>;
  } catch (error) {
    start = Number(/at position (\d+)/.exec((error as Error).message)?.[1] ?? 0);
  }
  const message =
    "This is not JSON. Xpansion's options are one object, with no comments and no last comma.";
  diagnostics.report('unexpected-text', { start, end: start }, message);
  return {};
}

export const METHODS = {
  auto: 'Finds a partition if none is given, and takes whichever search does best in this run.',
  classic: 'Solve the master to optimality in every iteration, with no stabilisation.',
  'first-feasible': "Di Novella's heuristic: stop the master at its first integer solution.",
  tree: 'The root phase, then one branch-and-bound search with cuts added on the way.',
  direct: 'HiGHS on the whole model, not decomposed.',
} as const;

export type Method = keyof typeof METHODS;

export const METHOD_NAMES = Object.keys(METHODS) as Method[];

/** What "Compare Methods" runs unless others are chosen, and how long each gets unless there is a time limit. */
export const COMPARED_METHODS: readonly Method[] = ['classic', 'first-feasible', 'auto', 'direct'];
export const COMPARISON_SECONDS = 20;

const CUTS = {
  'per-block': 'One optimality cut for each block: fewer iterations.',
  aggregated: 'One optimality cut for all blocks together: a smaller master.',
} as const;

const RACE = {
  on: 'When Benders is not paying, HiGHS solves the whole model beside it, and the first to finish ends the run.',
  off: 'Benders alone.',
} as const;

export interface SolveOptions {
  readonly method: Method;
  readonly cuts: keyof typeof CUTS;
  readonly race: keyof typeof RACE;
  /** If it is null, `gapOf` stands for it, and an LP is then finished to `LP_GAP`. */
  readonly gap: number | null;
  readonly absoluteGap: number;
  readonly timeLimit: number | null;
  readonly iterationLimit: number | null;
  readonly threads: number | null;
  readonly memoryLimit: number | null;
  readonly conflictTime: number;
  readonly sample: number | null;
  readonly seed: number;
  readonly duals: boolean;
}

const DEFAULT_GAP = 1e-4;
/** At this gap an LP counts as solved exactly. */
export const LP_GAP = 1e-8;

/** The gap at which a run is optimal. */
export function gapOf({ gap }: Pick<SolveOptions, 'gap'>): number {
  return gap ?? DEFAULT_GAP;
}

export type OptionDeclaration = { readonly description: string } & (
  | { readonly type: 'switch'; readonly default: false }
  | {
      readonly type: 'choice';
      readonly default: string;
      readonly choices: Readonly<Record<string, string>>;
    }
  | {
      readonly type: 'number' | 'integer';
      /** `null` is allowed as a value only where it is the default. */
      readonly default: number | null;
      readonly minimum: number;
      readonly placeholder: string;
    }
);

/** The one declaration of each option. The flags and the editor's settings are made from it. */
export const OPTIONS: Readonly<Record<keyof SolveOptions, OptionDeclaration>> = {
  method: {
    type: 'choice',
    default: 'auto',
    choices: METHODS,
    description: 'How to solve the model.',
  },
  cuts: {
    type: 'choice',
    default: 'per-block',
    choices: CUTS,
    description: 'How many optimality cuts a round of the blocks gives.',
  },
  race: {
    type: 'choice',
    default: 'on',
    choices: RACE,
    description: 'Whether the method auto may run a direct solve beside Benders.',
  },
  gap: {
    type: 'number',
    default: null,
    minimum: 0,
    placeholder: 'REL',
    description:
      'Stop when the bounds differ by at most this share of the best objective (0.0001 is 0.01 %). If unset it is 0.0001, and an LP is then finished to 1e-8.',
  },
  absoluteGap: {
    type: 'number',
    default: 1e-6,
    minimum: 0,
    placeholder: 'ABS',
    description: 'Stop when the bounds differ by at most this amount.',
  },
  timeLimit: {
    type: 'number',
    default: null,
    minimum: 0,
    placeholder: 'SECONDS',
    description: 'Stop after this many seconds, reading included. No limit if unset.',
  },
  iterationLimit: {
    type: 'integer',
    default: null,
    minimum: 0,
    placeholder: 'N',
    description: 'Stop after this many Benders iterations. No limit if unset.',
  },
  threads: {
    type: 'integer',
    default: null,
    minimum: 1,
    placeholder: 'N',
    description: 'The most threads that solve. One for each core if unset.',
  },
  memoryLimit: {
    type: 'number',
    default: null,
    minimum: 0,
    placeholder: 'GIB',
    description:
      "End a solve when its process holds this many GiB. 80 % of the machine's memory if unset.",
  },
  conflictTime: {
    type: 'number',
    default: 10,
    minimum: 0,
    placeholder: 'SECONDS',
    description:
      'The most time spent on finding why a model is infeasible or unbounded. It counts towards the time limit.',
  },
  sample: {
    type: 'integer',
    default: null,
    minimum: 1,
    placeholder: 'N',
    description:
      "Solve this many scenarios, drawn from an SMPS model's distribution. All of its own if unset.",
  },
  seed: {
    type: 'integer',
    default: 1,
    minimum: 0,
    placeholder: 'N',
    description: 'The same seed draws the same sample.',
  },
  duals: {
    type: 'switch',
    default: false,
    description: 'Also find the prices: the duals of the rows, and the reduced costs.',
  },
};

export const OPTION_NAMES = Object.keys(OPTIONS) as (keyof SolveOptions)[];

export class InvalidOptionError extends Error {
  constructor(
    readonly option: keyof SolveOptions,
    /** Completes the sentence "It must be ...". */
    readonly requirement: string,
  ) {
    super(`The option ${option} must be ${requirement}.`);
  }
}

/** Checks the given values and fills in the defaults. Throws `InvalidOptionError`. */
export function resolveOptions(
  given: Partial<Record<keyof SolveOptions, unknown>> = {},
): SolveOptions {
  const entries = OPTION_NAMES.map((name) => {
    const value = given[name] ?? OPTIONS[name].default;
    const requirement = value === null ? undefined : unmetRequirement(OPTIONS[name], value);
    if (requirement !== undefined) throw new InvalidOptionError(name, requirement);
    return [name, value];
  });
  return Object.fromEntries(entries) as SolveOptions;
}

/** NaN if the text is no number. A gap may be a percentage. */
export function numberOfOption(name: string, text: string): number {
  const isPercentage = name === 'gap' && text.endsWith('%');
  const digits = isPercentage ? text.slice(0, -1) : text;
  return digits.trim() === '' ? NaN : Number(digits) / (isPercentage ? 100 : 1);
}

function unmetRequirement(option: OptionDeclaration, value: unknown): string | undefined {
  if (option.type === 'switch') return typeof value === 'boolean' ? undefined : 'true or false';
  if (option.type === 'choice') {
    const choices = Object.keys(option.choices);
    return choices.includes(value as string) ? undefined : `one of ${choices.join(', ')}`;
  }
  const isOfType = option.type === 'integer' ? Number.isInteger(value) : Number.isFinite(value);
  if (isOfType && (value as number) >= option.minimum) return undefined;
  return `a ${option.type === 'integer' ? 'whole ' : ''}number, ${option.minimum} or more`;
}

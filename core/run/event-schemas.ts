import * as is from 'valibot';
import type { DiagnosticCode } from '../formats/diagnostics';
import { PARTITION_KINDS } from '../project/project';
import { ACTIVITIES, type RunEvent } from './events';
import { gapOf, METHOD_NAMES, resolveOptions } from './options';
import { STATUS_LABELS } from './wording';

const NUMBER = is.pipe(is.number(), is.finite());
const COUNT = is.pipe(is.number(), is.safeInteger(), is.minValue(0));
const SIDE = is.nullable(NUMBER);
const NAME = is.pipe(is.string(), is.regex(/^[^\r\n]*$/));
const NAMES = is.array(NAME);
const METHOD = is.picklist(METHOD_NAMES);
const SOURCE = is.picklist(PARTITION_KINDS);
const SAMPLE = is.object({ size: COUNT, seed: NUMBER });
const PROOF = is.picklist(['checked', 'highs']);
const BOUNDS = { seconds: NUMBER, lower: SIDE, upper: SIDE, gap: SIDE, proof: is.optional(PROOF) };
const STEPS = is.optional(is.object({ simplex: is.optional(COUNT), ipm: is.optional(COUNT) }));
const CUT_COUNTS = { optimalityCuts: COUNT, feasibilityCuts: COUNT };
const CLUSTER_WORK = { workers: COUNT, blockSolves: COUNT };
const TERMS = { columns: is.array(COUNT), values: is.array(NUMBER) };
const PARTS = is.optional(is.array(COUNT));
const SOLUTION = is.object({ names: NAMES, values: is.array(NUMBER), parts: PARTS });
const DIAGNOSTICS = is.array(
  is.object({
    file: is.optional(is.string()),
    severity: is.picklist(['error', 'warning', 'information', 'hint']),
    code: is.custom<DiagnosticCode>((code) => typeof code === 'string'),
    message: is.string(),
    line: COUNT,
    column: COUNT,
    endLine: COUNT,
    endColumn: COUNT,
  }),
);
const OPTIONS = is.pipe(
  is.record(is.string(), is.unknown()),
  is.rawTransform(({ dataset, addIssue, NEVER }) => {
    try {
      const options = resolveOptions(dataset.value);
      return { ...options, gap: gapOf(options) };
    } catch (error) {
      addIssue({ message: (error as Error).message });
      return NEVER;
    }
  }),
);

/** What each type of event must hold. A field that the first files of version 1 lack has a default. */
export const EVENT_SCHEMAS: {
  readonly [Type in RunEvent['type']]: is.GenericSchema<
    unknown,
    Omit<Extract<RunEvent, { type: Type }>, 'type'>
  >;
} = {
  started: is.object({
    formatVersion: COUNT,
    file: is.string(),
    startedAt: is.optional(is.string(), ''),
    options: OPTIONS,
    lpGap: is.optional(NUMBER),
  }),
  model: is.object({
    seconds: NUMBER,
    sense: is.picklist(['minimize', 'maximize']),
    modelHash: is.optional(is.string(), ''),
    asciiHash: is.optional(is.string()),
    rows: COUNT,
    columns: COUNT,
    integers: COUNT,
    nonzeros: COUNT,
    scenarios: is.optional(SIDE),
    constructs: is.optional(COUNT),
    stages: is.optional(COUNT),
    sample: is.optional(SAMPLE),
    warnings: DIAGNOSTICS,
  }),
  decomposition: is.object({
    method: METHOD,
    source: is.optional(SOURCE, 'integers'),
    sourceTitle: is.optional(is.string(), 'the integer variables'),
    masterColumns: COUNT,
    masterRows: COUNT,
    budgets: is.optional(COUNT, 0),
    shape: is.optional(is.object({ counts: is.string(), names: is.string() })),
    blocks: COUNT,
    blockIntegers: is.optional(COUNT),
    largestBlockColumns: COUNT,
    largestBlockRows: COUNT,
  }),
  master: is.object({
    columnNames: NAMES,
    cost: is.array(NUMBER),
    objectiveConstant: NUMBER,
    columnLower: is.array(SIDE),
    columnUpper: is.array(SIDE),
    isInteger: is.array(is.boolean()),
    rows: is.array(is.object({ name: NAME, lower: SIDE, upper: SIDE, ...TERMS })),
    estimated: is.picklist(['block', 'scenario', 'group']),
    blockNumbers: is.optional(is.array(NUMBER)),
    estimateBounds: is.array(SIDE),
  }),
  notice: is.object({
    seconds: NUMBER,
    message: is.string(),
    suggestion: is.optional(is.picklist(['solve-directly', 'suggest-decomposition'])),
  }),
  activity: is.object({
    seconds: NUMBER,
    activity: is.picklist(ACTIVITIES),
    done: is.optional(COUNT),
    total: is.optional(COUNT),
  }),
  bounds: is.object(BOUNDS),
  iteration: is.object({
    iteration: COUNT,
    phase: is.picklist(['ray', 'sample', 'root', 'integer', 'tree', 'direct']),
    ...BOUNDS,
    ...CUT_COUNTS,
    integerCuts: is.optional(COUNT),
    masterSeconds: NUMBER,
    blockSeconds: NUMBER,
    masterObjective: is.optional(NUMBER),
    unprovenGap: is.optional(NUMBER),
    steps: STEPS,
  }),
  race: is.object({ ...BOUNDS, state: is.picklist(['running', 'paused', 'ended']), steps: STEPS }),
  cluster: is.object({
    seconds: NUMBER,
    ...CLUSTER_WORK,
    present: is.array(is.object({ name: NAME, threads: COUNT, blocks: COUNT, load: NUMBER })),
  }),
  detail: is.object({
    iteration: COUNT,
    changes: is.array(is.object({ column: COUNT, from: SIDE, to: NUMBER })),
    changeCount: COUNT,
    cuts: is.array(
      is.object({
        kind: is.picklist(['optimality', 'feasibility']),
        family: is.optional(is.picklist(['integer', 'strengthened'])),
        block: COUNT,
        violation: SIDE,
        constant: NUMBER,
        ...TERMS,
        rows: is.optional(NAMES),
        rowCount: is.optional(COUNT),
      }),
    ),
  }),
  checkpoint: is.object({
    seconds: NUMBER,
    names: NAMES,
    values: is.array(NUMBER),
    objective: is.optional(NUMBER),
    allValues: is.optional(is.array(NUMBER)),
    outline: is.optional(
      is.object({
        names: NAMES,
        cost: is.array(NUMBER),
        objectiveConstant: NUMBER,
        decisions: is.array(COUNT),
        parts: PARTS,
        hasLaterStages: is.boolean(),
      }),
    ),
  }),
  'detail-limit': is.object({ iteration: COUNT, limit: COUNT }),
  finished: is.object({
    status: is.picklist(Object.keys(STATUS_LABELS) as (keyof typeof STATUS_LABELS)[]),
    reason: is.nullable(is.string()),
    objective: SIDE,
    bound: SIDE,
    gap: SIDE,
    proof: is.nullish(PROOF, null),
    unconfirmed: is.optional(is.boolean(), false),
    approximate: is.optional(is.boolean(), false),
    method: METHOD,
    finishedBy: is.nullish(is.picklist(['benders', 'direct']), null),
    iterations: COUNT,
    ...CUT_COUNTS,
    blocks: COUNT,
    seconds: NUMBER,
    partition: is.nullish(SOURCE, null),
    sample: is.nullish(SAMPLE, null),
    conflict: is.nullish(
      is.object({
        rows: NAMES,
        columns: NAMES,
        bounds: is.array(
          is.object({ column: NAME, side: is.picklist(['lower', 'upper']), value: NUMBER }),
        ),
        minimal: is.boolean(),
      }),
      null,
    ),
    runaway: is.nullish(is.array(is.object({ column: NAME, rate: NUMBER })), null),
    solution: is.nullable(SOLUTION),
    decisions: is.nullish(SOLUTION, null),
    prices: is.nullish(
      is.object({
        duals: SOLUTION,
        slacks: is.array(SIDE),
        reducedCosts: is.array(NUMBER),
        dualObjective: NUMBER,
        areComplementary: is.optional(is.boolean(), false),
        areIntegersFixed: is.boolean(),
        isFirstStageOnly: is.boolean(),
      }),
      null,
    ),
    cluster: is.nullish(is.object(CLUSTER_WORK), null),
    costs: is.nullish(is.array(is.object({ family: NAME, value: NUMBER })), null),
  }),
  refused: is.object({
    message: is.string(),
    diagnostics: DIAGNOSTICS,
    suggestion: is.optional(is.literal('sample')),
  }),
};

import * as is from 'valibot';
import type { BlockAnswer, Blocks } from '../blocks/block-evaluator';
import { BLOCK, GROUPS } from './block-schemas';
import { failure, type Job, LONGEST_REASON, type Reply } from './job';
import {
  ANY_FLOATS,
  areBelow,
  COUNT,
  decode,
  FINITE,
  FINITE_FLOATS,
  FLAGS,
  FLOATS,
  haveLength,
  INTS,
  NUMBER,
  PLACES,
  type Schema,
  VECTOR,
} from './wire';

/** Far more than a run has, which solves its blocks in about 1,000 groups at most. */
const MOST_BLOCKS = 100_000;
const MOST_OPEN_SETS = 100;

export const RUN_ID = is.pipe(is.string(), is.regex(/^run-[\da-f]{16}$/));
const SWITCH = is.optional(is.boolean());

export const JOB: Schema<Job> = is.pipe(
  is.strictObject({
    run: RUN_ID,
    set: COUNT,
    openSets: is.pipe(INTS, is.maxLength(MOST_OPEN_SETS)),
    share: INTS,
    round: is.pipe(is.number(), is.safeInteger()),
    withholdsSolutions: is.boolean(),
    groups: is.optional(GROUPS),
    blocks: is.array(
      is.strictObject({
        block: is.pipe(COUNT, is.maxValue(MOST_BLOCKS)),
        data: is.optional(BLOCK),
        basis: is.optional(PLACES),
        held: is.optional(FINITE_FLOATS),
      }),
    ),
    masterSize: COUNT,
    columns: INTS,
    request: is.strictObject({
      point: FLOATS,
      isDirection: is.boolean(),
      wantsSolution: is.boolean(),
      isStrict: SWITCH,
      slackPrices: is.optional(FLOATS),
      core: is.optional(FLOATS),
      integers: is.optional(is.strictObject({ allowance: NUMBER, seconds: NUMBER })),
      strengthenWithin: is.optional(
        is.strictObject({ columnLower: FLOATS, columnUpper: FLOATS, isInteger: FLAGS }),
      ),
      wantsBasis: SWITCH,
      wantsDuals: SWITCH,
    }),
  }),
  is.check((job) => isSoundJob(job)),
);

const ANSWER: Schema<BlockAnswer> = is.strictObject({
  status: is.picklist(['optimal', 'infeasible', 'unbounded', 'failed']),
  value: NUMBER,
  bound: NUMBER,
  claimedBound: is.optional(NUMBER),
  cuts: is.array(
    is.strictObject({
      kind: is.picklist(['optimality', 'feasibility']),
      family: is.optional(is.picklist(['integer', 'strengthened'])),
      block: COUNT,
      constant: FINITE,
      slope: VECTOR,
      uncertainty: is.optional(is.pipe(FINITE, is.minValue(0))),
      rows: is.optional(is.array(is.pipe(is.number(), is.safeInteger(), is.minValue(0)))),
      duals: is.optional(VECTOR),
    }),
  ),
  solution: is.optional(ANY_FLOATS),
  slacks: is.optional(VECTOR),
  basis: is.optional(PLACES),
});

const REPLY: Schema<Reply> = is.variant('kind', [
  is.strictObject({
    kind: is.literal('solved'),
    blocks: is.array(
      is.strictObject({ milliseconds: is.pipe(FINITE, is.minValue(0)), answer: ANSWER }),
    ),
  }),
  is.strictObject({ kind: is.literal('forgotten') }),
  is.strictObject({
    kind: is.literal('failed'),
    reason: is.pipe(is.string(), is.maxLength(LONGEST_REASON)),
  }),
]);

/** A reply that is malformed, or is not about the job's blocks, counts as a failure. */
export function readReply(data: unknown, job: Job, blocks: Blocks): Reply {
  try {
    const reply = decode(REPLY, data);
    const fits =
      reply.kind !== 'solved' ||
      (reply.blocks.length === job.blocks.length &&
        reply.blocks.every(({ answer }, at) =>
          isAnswerOf(job.blocks[at].block, answer, blocks, job.masterSize),
        ));
    if (!fits) throw new Error('it is not about the blocks that were asked');
    return reply;
  } catch (error) {
    return failure(`Its answer was refused: ${(error as Error).message}.`);
  }
}

function isSoundJob({ blocks, groups, masterSize, columns, request }: Job): boolean {
  const { point, core, slackPrices, strengthenWithin: within } = request;
  const lists = [point, core, slackPrices, within?.columnLower, within?.columnUpper];
  return (
    areBelow(columns, masterSize) &&
    haveLength(columns.length, ...lists, within?.isInteger) &&
    blocks.length <= MOST_BLOCKS &&
    (groups === undefined || groups.model.firstStage.columns.length === masterSize) &&
    blocks.every(
      ({ data }) =>
        data === undefined ||
        (areBelow(data.linked, masterSize) && areBelow(data.elastic, masterSize)),
    )
  );
}

function isAnswerOf(
  block: number,
  { status, value, bound, cuts, solution, slacks }: BlockAnswer,
  blocks: Blocks,
  masterSize: number,
): boolean {
  const data = 'model' in blocks ? undefined : blocks[block];
  return (
    haveLength(data ? data.program.cost.length - 2 * data.elastic.length : 1, solution) &&
    (status !== 'optimal' || (Number.isFinite(value) && bound < Infinity && cuts.length > 0)) &&
    (slacks === undefined || areBelow(slacks.indices, masterSize)) &&
    cuts.every((cut) => cut.block === block && areBelow(cut.slope.indices, masterSize))
  );
}

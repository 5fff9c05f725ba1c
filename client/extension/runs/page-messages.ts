import type { PackedValues, ToRunPage } from '../../../core/protocol/view-messages';
import { withDecisions } from '../../../core/run/answer';
import type { RunAnswer } from '../../../core/run/checkpoint';
import type { RunEvent, Solution } from '../../../core/run/events';
import type { Run } from './run';

/** Some of a run's events, as the page wants them. One that is only overlaid needs no details, and of its values only the decisions. */
export function eventsMessage(run: Run, events: readonly RunEvent[], isShown: boolean): ToRunPage {
  const light = events
    .filter(
      ({ type }) => type !== 'checkpoint' && (isShown || (type !== 'detail' && type !== 'master')),
    )
    .map((event) =>
      event.type === 'finished' ? withoutValues(withDecisions(event, run.events)) : event,
    );
  return { type: 'events', id: run.id, events: light };
}

/** For a run that was cut short. */
export function savedAnswerMessage({ id, answer }: Run): ToRunPage {
  return { type: 'saved-answer', id, answer: withoutValues(answer as RunAnswer) };
}

/** Gives nothing if the run has no solution. */
export function valuesMessage({ id, answer }: Run): ToRunPage | undefined {
  if (!answer?.solution) return undefined;
  const { solution, prices } = answer;
  return {
    type: 'solution',
    id,
    variables: packed(solution, prices?.reducedCosts),
    rows: prices ? packed(prices.duals, prices.slacks) : undefined,
  };
}

/** An empty solution says that its values follow. */
function withoutValues<Answer extends RunAnswer>(answer: Answer): Answer {
  const { solution, prices } = answer;
  const empty = { names: [], values: [] };
  return {
    ...answer,
    solution: solution && empty,
    prices: prices && { ...prices, duals: empty, slacks: [], reducedCosts: [] },
  };
}

/** A million values go far faster as one array and one string. */
function packed(
  { names, values, parts }: Solution,
  others?: readonly (number | null)[],
): PackedValues {
  return {
    names: names.join('\n'),
    values: Float64Array.from(values),
    others: others && Float64Array.from(others, (value) => value ?? NaN),
    parts,
  };
}

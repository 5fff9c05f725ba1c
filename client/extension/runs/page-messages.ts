import type { PackedValues, ToRunPage } from '../../../core/protocol/view-messages';
import { withDecisions } from '../../../core/run/answer';
import type { FinishedEvent, RunEvent, Solution } from '../../../core/run/events';
import type { Run } from './run';

/** Some of a run's events, as the page wants them. One that is only overlaid needs no details, and of its values only the decisions. */
export function messagesFor(run: Run, events: readonly RunEvent[], isShown: boolean): ToRunPage[] {
  const { id, result } = run;
  const light = events
    .filter(
      ({ type }) => type !== 'checkpoint' && (isShown || (type !== 'detail' && type !== 'master')),
    )
    .map((event) =>
      event.type === 'finished' ? withoutValues(withDecisions(event, run.events)) : event,
    );
  const messages: ToRunPage[] = [{ type: 'events', id, events: light }];
  if (!isShown || !result?.solution || events.at(-1) !== result) return messages;
  const { solution, prices } = result;
  const variables = packed(solution, prices?.reducedCosts);
  return [
    ...messages,
    {
      type: 'solution',
      id,
      variables,
      rows: prices ? packed(prices.duals, prices.slacks) : undefined,
    },
  ];
}

function withoutValues({ prices, ...result }: FinishedEvent): FinishedEvent {
  const duals = { names: [], values: [] };
  return {
    ...result,
    solution: null,
    prices: prices && { ...prices, duals, slacks: [], reducedCosts: [] },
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

import { getDotPath, safeParse } from 'valibot';
import { EVENT_SCHEMAS } from './event-schemas';
import {
  type CheckpointEvent,
  EVENT_FORMAT_VERSION,
  type MasterEvent,
  type RunEvent,
  type SavedOutline,
} from './events';

/** The message completes the sentence "Cannot open FILE: ...". */
export class UnreadableRunError extends Error {}

/** The events that later ones refer to. */
interface Earlier {
  master?: MasterEvent;
  outline?: SavedOutline;
}

const LINES_BETWEEN_PAUSES = 2000;
const NOT_A_RUN =
  'it is not a saved run. Those are written by "benders solve --events", and start with a "started" line.';

/**
 * saved-run = started {event} [finished | refused], one JSON object a line
 *
 * A file that was cut short gives its whole lines. Types of event that a later release has added to
 * this version are passed over. It pauses now and then, so that an editor stays responsive.
 */
export async function readSavedRun(text: string): Promise<RunEvent[]> {
  const events: RunEvent[] = [];
  const lines = text.split('\n');
  const last = lines.findLastIndex((line) => /[^\s\0]/.test(line));
  const earlier: Earlier = {};
  for (let index = 0; index <= last; index++) {
    if (index % LINES_BETWEEN_PAUSES === LINES_BETWEEN_PAUSES - 1)
      await new Promise((resolve) => setTimeout(resolve));
    if (lines[index].trim() === '') continue;
    const object = parseObject(lines[index]);
    if (events.length === 0) checkStart(object);
    if (object === undefined && index === last) break;
    const event = toEvent(object, events.at(-1), earlier);
    if (typeof event === 'string') throw new UnreadableRunError(`line ${index + 1} ${event}`);
    if (event?.type === 'master') earlier.master = event;
    if (event?.type === 'checkpoint') earlier.outline ??= event.outline;
    if (event) events.push(event);
  }
  if (events.length === 0) throw new UnreadableRunError(NOT_A_RUN);
  return events;
}

/** A checkpoint that was saved by itself, with its outline. Gives nothing if it is damaged. */
export function readCheckpoint(text: string): CheckpointEvent | undefined {
  const event = toEvent(parseObject(text), undefined, {});
  return typeof event === 'object' && event.type === 'checkpoint' ? event : undefined;
}

function parseObject(line: string): Partial<Record<string, unknown>> | undefined {
  try {
    const value: unknown = JSON.parse(line.trim());
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

function checkStart(object: Partial<Record<string, unknown>> | undefined): void {
  const version = object?.formatVersion;
  if (typeof version === 'number' && version > EVENT_FORMAT_VERSION) {
    throw new UnreadableRunError(
      `it has format version ${version}, and this release reads up to version ${EVENT_FORMAT_VERSION}. Update Benders Studio.`,
    );
  }
  if (object?.type !== 'started') throw new UnreadableRunError(NOT_A_RUN);
}

/** Gives the end of a sentence for a fault, and nothing for an unknown type. */
function toEvent(
  object: Partial<Record<string, unknown>> | undefined,
  previous: RunEvent | undefined,
  earlier: Earlier,
): RunEvent | string | undefined {
  if (typeof object?.type !== 'string') return 'is not an event.';
  if (!Object.hasOwn(EVENT_SCHEMAS, object.type)) return undefined;
  const type = object.type as RunEvent['type'];
  if (
    previous &&
    (type === 'started' || previous.type === 'finished' || previous.type === 'refused')
  )
    return 'belongs to a second run. A file holds one.';
  const { issues, output } = safeParse(EVENT_SCHEMAS[type], object, { abortEarly: true });
  if (issues)
    return `has a missing or wrong field ${JSON.stringify(getDotPath(issues[0])?.slice(0, 60) ?? '')}.`;
  const event = { type, ...(output as object) } as RunEvent;
  return isConsistent(event, earlier)
    ? event
    : 'has lists that do not fit each other, or the master.';
}

function isConsistent(event: RunEvent, { master, outline }: Earlier): boolean {
  const size = (event.type === 'master' ? event : master)?.columnNames.length ?? 0;
  const fits = ({
    columns,
    values,
  }: Pick<MasterEvent['rows'][number], 'columns' | 'values'>): boolean =>
    columns.length === values.length && columns.every((column) => column < size);
  switch (event.type) {
    case 'master':
      return (
        master === undefined &&
        [event.cost, event.columnLower, event.columnUpper, event.isInteger].every(
          ({ length }) => length === size,
        ) &&
        event.rows.every(fits)
      );
    case 'detail':
      return (
        master !== undefined &&
        event.changes.every(({ column }) => column < size) &&
        event.cuts.every(
          (cut) => fits(cut) && cut.block >= 1 && cut.block <= master.estimateBounds.length,
        )
      );
    case 'checkpoint':
      return !(outline && event.outline) && fitsOutline(event, outline ?? event.outline);
    case 'finished': {
      const { solution, decisions, prices } = event;
      return (
        [solution, decisions, prices?.duals].every(
          (own) => own?.names.length === own?.values.length,
        ) &&
        (prices === null ||
          (prices.slacks.length === prices.duals.names.length &&
            prices.reducedCosts.length === solution?.names.length))
      );
    }
    default:
      return true;
  }
}

function fitsOutline(
  { names, values, allValues }: CheckpointEvent,
  outline: SavedOutline | undefined,
): boolean {
  if (names.length !== values.length) return false;
  if (outline === undefined) return allValues === undefined;
  const size = outline.names.length;
  return (
    outline.cost.length === size &&
    outline.decisions.every((column) => column < size) &&
    (allValues ? allValues.length === size : names.length <= size)
  );
}

import { printable } from '../../formats/diagnostics';
import type { ClusterAddress } from './address';

/** Why a Redis cannot be used. */
export interface Trouble {
  /** Completes the sentence "The cluster cannot be used: ...". */
  readonly cause: string;
  /** It lies in how Redis or the address is set up, so waiting will not help. */
  readonly isLasting: boolean;
}

export const NO_ANSWER = passing('it does not answer');
export const CLUSTER_MODE = lasting(
  'it is a node of a Redis Cluster, and only a single Redis server will do',
);
const LONGEST_CAUSE = 200;

/** Redis's errors in our words. One that we do not know is given in its own. */
export function troubleOf(error: unknown, { password, database }: ClusterAddress): Trouble {
  const { message, code } = error as NodeJS.ErrnoException;
  // A server may repeat what it was sent, so the password is taken out.
  const whole = message || String(code);
  const text = printable(password ? whole.replaceAll(password, '...') : whole)
    .replace(/\.? script: \w+, on @user_script.*|\.$/, '')
    .slice(0, LONGEST_CAUSE);
  const known: readonly (readonly [RegExp, Trouble])[] = [
    [/^NOAUTH/, lasting('it asks for a password')],
    [/^WRONGPASS|without any password/, lasting('it has refused the password')],
    [/DB index is out of range/, lasting(`it has no database ${database}`)],
    [/^(?:CROSSSLOT|MOVED|CLUSTERDOWN)|in cluster mode/, CLUSTER_MODE],
    [/^NOPERM.* keys? /, lasting('it does not let this user have the keys benders:*')],
    [/^NOPERM|user executing the script/, lasting(`its ACL is too strict (${text})`)],
    [/\bOOM\b/, passing('its memory is full, since it has reached maxmemory')],
    [/\bREADONLY\b/, passing('it is a read-only replica')],
    [/\bMISCONF\b/, passing('it takes no writes, since it cannot save to its disk')],
    [/password|certificate|unknown command/i, lasting(text)],
  ];
  return known.find(([pattern]) => pattern.test(whole))?.[1] ?? passing(text);
}

/** Redis has answered with an error, as opposed to not at all. */
export function isRefusal(error: unknown): error is Error {
  return error instanceof Error && error.name === 'ReplyError';
}

export function lasting(cause: string): Trouble {
  return { cause, isLasting: true };
}

function passing(cause: string): Trouble {
  return { cause, isLasting: false };
}

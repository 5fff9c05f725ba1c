import { Redis } from 'ioredis';
import type { ClusterAddress } from './address';
import { PREFIX, socketOptions } from './connection';
import { CLUSTER_MODE, isRefusal, lasting, NO_ANSWER, type Trouble, troubleOf } from './trouble';

const PATIENCE_MILLISECONDS = 5000;
/** That of BullMQ's relay. */
const OLDEST_VERSION = '6.2';
const KEY = `${PREFIX}:run-probe:events`;

/** The commands whose arguments may all be a key, by the least number that they take. */
const BY_ARITY = [
  'time',
  'del exists get hgetall incr llen scan scard smembers unlink xlen zcard zpopmin',
  'bzpopmin hdel hexists hget hmget lpos lpush pexpire pexpireat rpoplpush sadd set srem zrem zscore',
  'hincrby hmset hset lrange lrem ltrim xtrim zadd zlexcount zrange zrangebylex zrangebyscore zremrangebyscore',
  'xadd',
];

/** What we and BullMQ send, also from within scripts, with arguments that pass as far as the ACL. */
export const NEEDED_COMMANDS: readonly (readonly [name: string, ...given: string[]])[] = [
  ['client', 'setname', PREFIX],
  ['eval', 'return', '0'],
  ['evalsha', '0', '0'],
  ['xread', 'streams', KEY, '0'],
  ...BY_ARITY.flatMap((names, arity) =>
    names.split(' ').map((name) => [name, ...Array<string>(arity).fill(KEY)] as const),
  ),
];

/** Finds out whether a Redis will do all that we need of it, and changes nothing there. */
export async function probe(
  address: ClusterAddress,
  signal: AbortSignal,
): Promise<Trouble | undefined> {
  const redis = new Redis({
    ...socketOptions(address),
    lazyConnect: true,
    enableReadyCheck: false,
    // A command that was sent again would be outside its transaction.
    retryStrategy: null,
  });
  let giveUp = (): void => {};
  const timer = setTimeout(() => giveUp(), PATIENCE_MILLISECONDS);
  try {
    return await new Promise<Trouble | undefined>((resolve) => {
      const fail = (error: unknown): void => resolve(troubleOf(error, address));
      giveUp = () => resolve(NO_ANSWER);
      signal.addEventListener('abort', giveUp);
      // This alone tells of a database that is not there: the client goes on with number 0.
      redis.on('error', fail);
      examine(redis).then(resolve, fail);
    });
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', giveUp);
    redis.disconnect();
  }
}

/** Throws an error of Redis's that it has no more to say about. */
async function examine(redis: Redis): Promise<Trouble | undefined> {
  await redis.connect();
  const info = await redis.info().catch((error: unknown) => {
    if (isForbidden('info', error)) return undefined;
    throw error;
  });
  const unfit = info && troubleInInfo(info);
  if (unfit) return unfit;
  const errors = await tryCommands(redis);
  const forbidden = [
    ...(info === undefined ? ['info'] : []),
    ...[...errors].flatMap(([name, error]) => (isForbidden(name, error) ? [name] : [])),
  ];
  if (forbidden.length > 0)
    return lasting(`it does not let this user run ${listCommands(forbidden)}`);
  for (const error of errors.values()) throw error;
  return undefined;
}

export function troubleInInfo(info: string): Trouble | undefined {
  if (/^cluster_enabled:1/m.test(info)) return CLUSTER_MODE;
  if (/^\w+_mode:sentinel/m.test(info))
    return lasting('it is a Sentinel, and not the Redis that this watches');
  const version = /^redis_version:([\d.]+)/m.exec(info)?.[1];
  return version && version.localeCompare(OLDEST_VERSION, 'en', { numeric: true }) < 0
    ? lasting(`it has version ${version}, and ${OLDEST_VERSION} or later is needed`)
    : undefined;
}

/** Redis checks a command as it joins a transaction, against its ACL, its memory and its role. This transaction is never run. */
async function tryCommands(redis: Redis): Promise<Map<string, unknown>> {
  const errors = new Map<string, unknown>();
  try {
    await redis.call('multi');
  } catch (error) {
    // Nothing else needs MULTI. Without it, a refusal shows when the command is used.
    if (isForbidden('multi', error)) return errors;
    throw error;
  }
  await Promise.all(
    NEEDED_COMMANDS.map(([name, ...given]) =>
      redis.call(name, ...given).catch((error: Error) => {
        // Some hosted services have no CLIENT at all, which BullMQ allows for.
        if (name !== 'client' || !/unknown command/.test(error.message)) errors.set(name, error);
      }),
    ),
  );
  return errors;
}

/** By the ACL, or by `rename-command`. */
function isForbidden(name: string, error: unknown): boolean {
  return (
    isRefusal(error) &&
    new RegExp(`^(?:NOPERM.* run the|ERR unknown command) .${name}\\b`, 'i').test(error.message)
  );
}

function listCommands(names: readonly string[]): string {
  return names
    .map((name) => (name === 'client' ? 'client setname' : name).toUpperCase())
    .join(', ');
}

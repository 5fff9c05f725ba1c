/** Where the cluster's Redis is. It goes to the threads that connect, and never into options, events or messages. */
export interface ClusterAddress {
  readonly host: string;
  readonly port: number;
  readonly database: number;
  readonly hasTls: boolean;
  readonly username?: string;
  readonly password?: string;
}

export const PASSWORD_VARIABLE = 'BENDERS_CLUSTER_PASSWORD';
const USUAL_PORT = 6379;

/** The message completes the sentence "The cluster's address ...". It never repeats the address, which may hold a password. */
export class InvalidAddressError extends Error {}

/** address = ("redis" | "rediss") "://" [user "@"] host [":" port] ["/" database] */
export function readAddress(text: string): ClusterAddress {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.password)
    throw new InvalidAddressError('must not hold a password, since others can see it there');
  const isSound =
    url &&
    /^rediss?:$/.test(url.protocol) &&
    url.hostname !== '' &&
    /^[\w.~-]*$/.test(url.username) &&
    /^(?:\/\d{0,4})?$/.test(url.pathname + url.search + url.hash);
  if (!isSound)
    throw new InvalidAddressError('must be like redis://HOST:PORT, or rediss://HOST:PORT for TLS');
  return {
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port: Number(url.port || USUAL_PORT),
    database: Number(url.pathname.slice(1)),
    hasTls: url.protocol === 'rediss:',
    username: url.username || undefined,
  };
}

export function passwordOfEnvironment(): string | undefined {
  return process.env[PASSWORD_VARIABLE] || undefined;
}

export function describeAddress({ host, port, hasTls }: ClusterAddress): string {
  return `${hasTls ? 'rediss' : 'redis'}://${host.includes(':') ? `[${host}]` : host}:${port}`;
}

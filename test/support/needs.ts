import { describe } from 'vitest';

/** Tests that need a program say so when they are skipped. With CI=true they are not. */
export function describeNeeding(
  program: string,
  isThere: boolean,
  title: string,
  tests: () => void,
) {
  const isSkipped = !isThere && process.env.CI !== 'true';
  if (isSkipped) process.stderr.write(`SKIPPED, since ${program} is not installed: ${title}\n`);
  describe.skipIf(isSkipped)(title, tests);
}

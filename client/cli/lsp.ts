import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ExitCode } from './exit';
import { stdout } from './output';

/** Becomes the language server, which is built beside this file and reads its transport from the arguments. */
export async function serveLanguage(): Promise<void> {
  // The server writes to the stream itself, and is of no use without it.
  process.stdout.once('error', () =>
    process.exit(stdout.hasFailed ? ExitCode.usage : ExitCode.result),
  );
  process.argv.push('--stdio');
  await import(pathToFileURL(join(__dirname, 'server.js')).href);
}

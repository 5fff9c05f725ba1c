import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Becomes the language server, which is built beside this file and reads its transport from the arguments. */
export async function serveLanguage(): Promise<void> {
  process.argv.push('--stdio');
  await import(pathToFileURL(join(__dirname, 'server.js')).href);
}

// Runs the first of the npm scripts that it is given, and the others in the time that this leaves idle.
// They have the lowest priority, so a test that waits for a lease or a process is not held up by them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';

async function main([first, ...others]: readonly string[]): Promise<void> {
  const running = [run(first, 'inherit')];
  // What is started from here on inherits it.
  setPriority(constants.priority.PRIORITY_LOW);
  running.push(...others.map((script) => run(script, 'pipe')));
  const results = await Promise.all(running);
  for (const { output } of results) process.stdout.write(output);
  const failed = results.filter(({ hasPassed }) => !hasPassed).map(({ script }) => script);
  if (failed.length === 0) return;
  console.error(`\nFailed: ${failed.join(', ')}`);
  process.exitCode = 1;
}

/** Piped output is held back, so that it does not mix with that of the others. */
async function run(
  script: string,
  stdio: 'inherit' | 'pipe',
): Promise<{ script: string; output: string; hasPassed: boolean }> {
  const child = spawn(`npm run ${script}`, { shell: true, stdio: ['ignore', stdio, stdio] });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream?.setEncoding('utf8').on('data', (text: string) => (output += text));
  const [code] = (await once(child, 'close')) as [number | null];
  return { script, output, hasPassed: code === 0 };
}

void main(process.argv.slice(2));

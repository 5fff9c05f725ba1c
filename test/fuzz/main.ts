// Usage: npm run fuzz -- TARGET [PROCESSOR-SECONDS] [FIRST-SEED]. Prints the first fault of each kind.
import { readFileSync } from 'node:fs';
import { faultsOfMutant, TARGETS } from './targets';

async function main() {
  const [name, seconds = '600', first = '10000'] = process.argv.slice(2);
  const target = TARGETS.find((known) => known === name);
  if (target === undefined) throw new Error(`Name one of ${TARGETS.join(', ')}.`);
  const savedRun = readFileSync('test/fuzz/saved-run.jsonl', 'utf8');
  const kinds = new Set<string>();
  let seed = Number(first);
  for (; process.cpuUsage().user < 1e6 * Number(seconds); seed++) {
    for (const fault of await faultsOfMutant(target, seed, savedRun)) {
      const kind = fault.split('\n')[0].replace(/\d+|".*"/g, '');
      if (!kinds.has(kind)) console.log(fault);
      kinds.add(kind);
    }
  }
  console.log(`${target}: ${seed - Number(first)} inputs, ${kinds.size} kinds of fault`);
  process.exitCode = kinds.size > 0 ? 1 : 0;
}

void main();

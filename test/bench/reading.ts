import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { convertText } from '../support/projects';
import { TestClient } from '../support/language-client';
import { runProcess, SCRATCH } from './measure';
import { HIGHS_READER } from './plain-highs';
import { formatRatio, generated, median, printHeading, printRow, type Subject } from './report';

const REPEATS = 3;
const EDITS = 21;

export async function compareReading(files: Subject[]) {
  const [medium, large] = ['facility 25 50 100 2', 'facility 25 50 1000 2'].map((description) =>
    generated(description),
  );
  printHeading('Reading', ['File', 'Size', '`benders check`', 'HiGHS reading', 'check ÷ HiGHS']);
  let mediumCheck = { seconds: NaN, megabytes: NaN };
  for (const subject of [medium, ...files]) {
    const [check, highs] = await timeInTurns(
      ['dist/cli.js', 'check', subject.file, '--json'],
      ['-e', HIGHS_READER, subject.file],
    );
    if (check.columns !== highs.columns)
      throw new Error(`The readers disagree on the size of ${subject.name}.`);
    if (subject === medium) mediumCheck = check;
    printRow([
      subject.name,
      sizeOf(subject.file),
      describe(check),
      describe(highs),
      formatRatio(check.seconds / highs.seconds),
    ]);
  }
  const [largeCheck] = await timeInTurns(['dist/cli.js', 'check', large.file, '--json']);
  printRow([large.name, sizeOf(large.file), describe(largeCheck), '-', '-']);
  console.log(
    `\nTen times the input: ${formatRatio(largeCheck.seconds / mediumCheck.seconds)} times the time, ${formatRatio(largeCheck.megabytes / mediumCheck.megabytes)} times the memory.`,
  );
  await timeEdits();
}

async function timeInTurns(...commands: string[][]) {
  const runs = commands.map((): Awaited<ReturnType<typeof runProcess>>[] => []);
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    for (const [index, command] of commands.entries())
      runs[index].push(await runProcess(process.execPath, command, 600));
  }
  return runs.map((repeats) => ({
    seconds: median(repeats.map(({ seconds }) => seconds)),
    megabytes: median(repeats.map(({ peakMegabytes = NaN }) => peakMegabytes)),
    columns: JSON.parse(repeats[0].output).columns,
  }));
}

/** From sending an edit to having its diagnostics, through the protocol. */
async function timeEdits() {
  printHeading('Diagnostics after an edit', ['File', 'Size', 'Median', 'Slowest']);
  const asMps = join(SCRATCH, 'edited.mps');
  const conversion = convertText(
    readFileSync(generated('facility 25 50 3 2').file, 'utf8'),
    'lp',
    'mps',
  );
  writeFileSync(asMps, 'text' in conversion ? conversion.text : '');
  const client = await new TestClient().start();
  for (const [language, file] of [
    ['lp', generated('facility 25 50 8 2').file],
    ['mps', asMps],
  ] as const) {
    const open = client.open(language, readFileSync(file, 'utf8'));
    await open.diagnostics();
    const milliseconds = [];
    for (let edit = 0; edit < EDITS; edit++) {
      // A mistake is typed and taken back in turn.
      const range = {
        start: { line: 5000, character: 1 },
        end: { line: 5000, character: 1 + 2 * (edit % 2) },
      };
      const started = performance.now();
      await open.edit(range, edit % 2 ? '' : '? ');
      await open.diagnostics();
      milliseconds.push(performance.now() - started);
    }
    printRow([
      language.toUpperCase(),
      sizeOf(file),
      ...[median(milliseconds), Math.max(...milliseconds)].map((time) => `${Math.round(time)} ms`),
    ]);
  }
  client.stop();
}

const sizeOf = (file: string) => `${(statSync(file).size / 1e6).toFixed(1)} MB`;
const describe = ({ seconds, megabytes }: { seconds: number; megabytes: number }) =>
  `${seconds.toFixed(2)} s, ${Math.round(megabytes)} MB`;

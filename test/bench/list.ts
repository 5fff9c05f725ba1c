import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Settings } from './compare';
import { type Measurement, measure } from './measure';
import {
  checkObjectives,
  describeRun,
  formatRatio,
  mean,
  printHeading,
  printRow,
  type Subject,
} from './report';
import { writtenOut } from './written-out';

/** A ratio to HiGHS says little where it is done at once. */
const LEAST_SECONDS_OF_HIGHS = 10;

interface Listed extends Subject {
  readonly flags: string[];
}

/**
 * `auto` on the models of a list, beside another build and plain HiGHS if they are asked for. A run
 * that does not finish counts as its limit.
 */
export async function compareOnList({ list, only, against, methods, limit }: Settings) {
  if (list === undefined) throw new Error('Name the list with --list FILE.');
  const subjects = readList(list, only);
  const hasHighs = methods.includes('highs');
  printHeading(only ?? basename(list), [
    ...['Model', 'auto', 'First solution'],
    ...(against ? ['The other build', 'Other ÷ auto'] : []),
    ...(hasHighs ? ['highs', 'highs ÷ auto'] : []),
  ]);
  const secondsOf = ({ status, seconds }: Measurement) => (status === 'optimal' ? seconds : limit);
  const ratios = { other: [] as number[], highs: [] as number[] };
  let finished = 0;

  for (const subject of subjects) {
    const { file, flags } = subject;
    let own = await measure(file, 'auto', limit, flags);
    const runs: Record<string, Measurement> = { auto: own };
    // Only what Benders has finished counts.
    if (own.isWonByDirect && own.hasRaced)
      runs.alone = own = await measure(file, 'auto', limit, [...flags, '--race', 'off']);
    if (own.status === 'optimal' && !own.isWonByDirect) finished++;
    const cells = [
      subject.name,
      describeRun(own) + (runs.alone ? `; with the race, ${describeRun(runs.auto)}` : ''),
      own.firstSolutionSeconds === undefined ? '-' : `${own.firstSolutionSeconds.toFixed(1)} s`,
    ];
    if (against) {
      runs.other = await measure(file, 'auto', limit, flags, against);
      ratios.other.push(secondsOf(runs.other) / secondsOf(own));
      cells.push(describeRun(runs.other), formatRatio(ratios.other.at(-1)!));
    }
    if (hasHighs) {
      runs.highs = await measure((await writtenOut(file, flags)) ?? file, 'highs', limit);
      const ratio = secondsOf(runs.highs) / secondsOf(own);
      if (secondsOf(runs.highs) > LEAST_SECONDS_OF_HIGHS) ratios.highs.push(ratio);
      cells.push(describeRun(runs.highs), formatRatio(ratio));
    }
    checkObjectives(subject, runs);
    printRow(cells);
  }

  const meanOf = (values: number[]) => formatRatio(Math.exp(mean(values.map(Math.log))));
  console.log(`\nBenders finished ${finished} of ${subjects.length}.`);
  if (against) console.log(`Geometric mean of other ÷ auto: ${meanOf(ratios.other)}.`);
  if (ratios.highs.length > 0)
    console.log(
      `Geometric mean of highs ÷ auto, on the ${ratios.highs.length} that take HiGHS over ${LEAST_SECONDS_OF_HIGHS} s: ${meanOf(ratios.highs)}.`,
    );
}

/**
 * Tab-separated lines under a heading. The column `path` is relative to the list, `expect` has the
 * optimum if it is known, and `flags` are for `benders solve`. Other columns are ignored.
 */
export function readList(list: string, only = ''): Listed[] {
  const [heading, ...lines] = readFileSync(list, 'utf8')
    .split(/\r?\n/)
    .filter(Boolean)
    .map((line) => line.split('\t'));
  if (!heading?.includes('path'))
    throw new Error(`The first line of ${list} names no column "path".`);
  return lines.flatMap((cells) => {
    const [path, expected, flags] = ['path', 'expect', 'flags'].map(
      (name) => cells[heading.indexOf(name)] ?? '',
    );
    if (!path.startsWith(only)) return [];
    const optimum = expected === '' ? NaN : Number(expected);
    return {
      name: [basename(path).replace(/\.(lp|mps|cor)(\.gz)?$/, ''), flags].join(' ').trim(),
      file: resolve(dirname(list), path),
      optimum: Number.isNaN(optimum) ? undefined : optimum,
      flags: flags.split(' ').filter(Boolean),
    };
  });
}

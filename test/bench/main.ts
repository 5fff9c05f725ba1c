import { mkdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { Command } from 'commander';
import { METHODS } from '../../core/run/options';
import { compareCluster } from './cluster';
import { simulateCluster } from './cluster-simulation';
import { compare, compareBuilds, compareOnBaselines, compareRace, type Settings } from './compare';
import { compareFinding } from './finding';
import { compareOnList } from './list';
import { hasCbc, SCRATCH } from './measure';
import { reproducePaper } from './paper';
import { compareReading } from './reading';
import { given, type Subject } from './report';
import { compareSizes, compareThreads } from './scaling';
import { compareSecondSolves } from './second-solve';

const SUITES: Record<string, (settings: Settings, files: Subject[]) => Promise<void>> = {
  reading: (_, files) => compareReading(files),
  finding: (_, files) => compareFinding(files),
  again: (_, files) => compareSecondSolves(files),
  cluster: (_, files) => compareCluster(files),
  simulation: (_, files) => simulateCluster(files),
  baselines: compareOnBaselines,
  builds: compareBuilds,
  race: compareRace,
  list: compareOnList,
  threads: compareThreads,
  scale: compareSizes,
  paper: ({ limit }) => reproducePaper(limit),
};

void new Command('npm run bench --')
  .description(
    'Times whole processes and prints Markdown tables. Exits with 1 if any result is wrong.',
  )
  .argument(
    '[what...]',
    `${Object.keys(SUITES).join(', ')}, or model files, each as FILE or FILE=OPTIMUM`,
    ['baselines'],
  )
  .option('--methods <LIST>', 'separated by commas', (list) => list.split(','), [
    ...Object.keys(METHODS),
    'highs',
    ...(hasCbc() ? ['cbc'] : []),
  ])
  .option('--limit <SECONDS>', 'for every method but highs', Number, 20)
  .option(
    '--highs-limit <SECONDS>',
    'for highs, which is HiGHS untouched: the baseline',
    Number,
    600,
  )
  .option('--against <FOLDER>', 'for builds and list: another clone, built')
  .option(
    '--list <FILE.tsv>',
    'for list and threads: the columns path, expect (the optimum) and flags',
  )
  .option('--only <START>', "only the list's paths that start so")
  .option(
    '--jobs <N>',
    'models at a time, on one thread each: for counting results, not for timing',
    Number,
    1,
  )
  .action(async (what: string[], settings: Settings) => {
    mkdirSync(SCRATCH, { recursive: true });
    console.log(
      `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}`,
    );
    const files = what.filter((word) => !Object.hasOwn(SUITES, word));
    for (const word of what)
      if (!files.includes(word)) await SUITES[word](settings, files.map(given));
    if (
      files.length > 0 &&
      !['reading', 'finding', 'again', 'builds', 'cluster', 'simulation'].some((suite) =>
        what.includes(suite),
      )
    )
      await compare('Model files', files.map(given), settings);
  })
  .parseAsync();

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random, times } from '../support/random';
import { measure, SCRATCH } from './measure';
import { checkObjectives, describeRun, printHeading, printRow } from './report';

const LIMIT = 300;
const PLANTS = 4;
const RANDOM_DEMANDS = 3;

/** The differences of a scenario stay the same while the core grows, so the memory should too. */
export async function compareScenarioCounts() {
  printHeading('Scenarios', ['Variables in a scenario', 'Scenarios', 'Iterations', 'auto']);
  for (const [products, scenarios] of [
    [10, 1000],
    [10, 10_000],
    [10, 100_000],
    [100, 1000],
    [100, 10_000],
  ]) {
    const file = writeCapacityModel(products, scenarios);
    const run = await measure(file, 'auto', LIMIT);
    checkObjectives({ name: file, file }, { auto: run });
    printRow([products * (PLANTS + 1), scenarios, run.iterations, describeRun(run)]);
  }
}

/** Plants are sized first. Then each product's demand is made in them, or bought at a high price. */
function writeCapacityModel(productCount: number, scenarios: number) {
  const random = new Random(1);
  const [plants, products] = [PLANTS, productCount].map((count) => times(count, String));
  const base = join(SCRATCH, `capacity-${productCount}-${scenarios}`);
  const write = (ending: string, lines: string[]) =>
    writeFileSync(base + ending, `${lines.join('\n')}\nENDATA\n`);
  write('.cor', [
    ...[
      'ROWS',
      ' N cost',
      ...plants.map((plant) => ` L use${plant}`),
      ...products.map((product) => ` G need${product}`),
      'COLUMNS',
    ],
    ...plants.map((plant, index) => ` size${plant} cost ${5 + index} use${plant} -1`),
    ...products.flatMap((product) => [
      ...plants.flatMap((plant) => [
        ` make${plant}_${product} cost ${random.integer(100, 900) / 100} use${plant} 1`,
        ` make${plant}_${product} need${product} 1`,
      ]),
      ` buy${product} cost 50 need${product} 1`,
    ]),
    ...['RHS', ...products.map((product) => ` RHS need${product} 5`)],
  ]);
  write('.tim', ['TIME', 'PERIODS', ' size0 cost first', ' make0_0 use0 second']);
  const demands = () =>
    times(
      RANDOM_DEMANDS,
      (product) => ` RHS need${product} ${random.integer(0, 500 * productCount) / 100}`,
    );
  write('.sto', [
    'STOCH',
    'SCENARIOS DISCRETE',
    ...times(scenarios, (index) =>
      [` SC s${index} ROOT ${1 / scenarios} second`, ...demands()].join('\n'),
    ),
  ]);
  return `${base}.cor`;
}

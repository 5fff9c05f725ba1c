import { readProjectFile } from '../../client/cli/load';
import { withCompletePartition } from '../../core/project/complete-partition';
import { summarizePartition } from '../../core/project/describe-partition';
import { describeSplit } from '../../core/run/wording';
import { formatRatio, median, printHeading, printRow, type Subject } from './report';

const REPEATS = 3;

/** What the search finds, and its time beside that of reading. */
export async function compareFinding(subjects: Subject[]) {
  printHeading('Finding', [
    'Model',
    'Partition',
    'Source',
    'Reading',
    'Finding',
    'Finding ÷ reading',
  ]);
  for (const { name, file } of subjects) {
    const [reading, finding]: number[][] = [[], []];
    let summary;
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const started = performance.now();
      const project = await readProjectFile(file, {}, { isModelOnly: true });
      const read = performance.now();
      const completed = withCompletePartition(project);
      finding.push((performance.now() - read) / 1000);
      reading.push((read - started) / 1000);
      summary = summarizePartition(project.reading.model, completed);
    }
    const times = [median(reading), median(finding)];
    printRow([
      name,
      describeSplit(summary!),
      summary!.source,
      ...times.map((time) => `${time.toFixed(2)} s`),
      formatRatio(times[1] / times[0]),
    ]);
  }
}

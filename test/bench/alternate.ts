import { type Measurement, measure } from './measure';
import { checkObjectives, type Subject } from './report';

interface Variant {
  readonly subject: Subject;
  readonly flags?: string[];
  /** The folder of another build. */
  readonly build?: string;
}

/** The runs of `auto` for each variant. They take turns, so that a slow spell of the machine falls on all of them. */
export async function alternate(variants: Variant[], repeats: number, limit: number) {
  const runs = variants.map((): Measurement[] => []);
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [index, { subject, flags, build }] of variants.entries())
      runs[index].push(await measure(subject.file, 'auto', limit, flags, build));
    for (const subject of new Set(variants.map((variant) => variant.subject))) {
      const own = [...variants.keys()].filter((index) => variants[index].subject === subject);
      checkObjectives(
        subject,
        Object.fromEntries(own.map((index) => [`variant ${index + 1}`, runs[index][repeat]])),
      );
    }
  }
  return runs;
}

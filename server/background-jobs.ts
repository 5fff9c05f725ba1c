import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { analyze } from '../core/analysis/analyze';
import { type Conversion, convert } from '../core/formats/convert';
import { locate, type LocatedDiagnostic } from '../core/formats/line-index';
import { type ModelSource, readModel, readSource } from '../core/formats/read-model';
import type { Format, Reading } from '../core/formats/reading';

const JOBS = {
  /** The caller has the text, so it is not sent back. */
  analyze: ({ text, format }: { text: string; format: Format }): Reading => ({
    ...analyze(readModel(text, format)),
    text: '',
  }),

  checkFile: (path: string): LocatedDiagnostic[] => {
    const { text, diagnostics } = analyze(readSource(fromDisk(path)));
    return locate(text, diagnostics);
  },

  /** A string is a path. */
  convert: ({ source, format }: { source: ModelSource | string; format: Format }): Conversion => {
    const loaded = typeof source === 'string' ? fromDisk(source) : source;
    return convert(readSource(loaded), format, loaded.name);
  },
};

export type Jobs = typeof JOBS;

function fromDisk(path: string): ModelSource {
  return { name: basename(path), content: readFileSync(path) };
}

const { name, input } = workerData as { name: keyof Jobs; input: never };
parentPort?.postMessage(JOBS[name](input));

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readProjectFile } from '../../client/cli/load';
import { convertModel, objectiveNameOf } from '../../core/formats/convert';
import type { Format } from '../../core/formats/reading';
import { isTooLongAString } from '../../core/project/write-project';
import { expandTree } from '../../core/stochastic/expand-tree';
import { scenariosOf } from '../../core/stochastic/scenario-tree';
import { SCRATCH } from './measure';

/** HiGHS cannot read SMPS, so it gets the deterministic equivalent of the same sample as MPS, or as LP if that is too long. Nothing for other formats. */
export async function writtenOut(file: string, flags: string[]) {
  const { stochastic, reading, entry } = await readProjectFile(file);
  if (stochastic === undefined) return undefined;
  const valueOf = (flag: string) =>
    flags.includes(flag) ? Number(flags[flags.indexOf(flag) + 1]) : undefined;
  const size = valueOf('--sample');
  const sample = size === undefined ? undefined : { size, seed: valueOf('--seed') ?? 1 };
  const scenarios = scenariosOf(stochastic, sample);
  const { model } = expandTree(reading.model, stochastic, scenarios);
  const write = (format: Format) => {
    const path = join(SCRATCH, `written-out.${format}`);
    writeFileSync(path, convertModel(model, format, entry, objectiveNameOf(reading)).text);
    return path;
  };
  try {
    return write('mps');
  } catch (error) {
    if (!isTooLongAString(error)) throw error;
    return write('lp');
  }
}

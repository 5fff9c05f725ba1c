import { readProjectFile } from '../../client/cli/load';
import { convertModel, objectiveNameOf } from '../../core/formats/convert';
import { expandScenarios } from '../../core/project/whole-model';
import { Scenarios } from '../../core/stochastic/scenarios';

/** HiGHS cannot read SMPS, so it gets the deterministic equivalent of the same sample as MPS. Nothing for other formats. */
export async function writtenOut(file: string, flags: string[]) {
  const { twoStage, reading, entry } = await readProjectFile(file);
  if (twoStage === undefined) return undefined;
  const valueOf = (flag: string) =>
    flags.includes(flag) ? Number(flags[flags.indexOf(flag) + 1]) : undefined;
  const size = valueOf('--sample');
  const sample = size === undefined ? undefined : { size, seed: valueOf('--seed') ?? 1 };
  const { model } = expandScenarios(reading.model, new Scenarios(twoStage, sample));
  return convertModel(model, 'mps', entry, objectiveNameOf(reading), []).text;
}

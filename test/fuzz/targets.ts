import { RunData } from '../../client/webview/convergence/run-data';
import { sampleMoments } from '../../client/webview/convergence/series';
import { exportPartition } from '../../core/decomposition/export-partition';
import { suggestDecompositions } from '../../core/decomposition/find/suggest';
import { unpack, unpackXz } from '../../core/formats/unpack';
import { UnreadableFileError } from '../../core/formats/unreadable';
import { readModel } from '../../core/formats/read-model';
import { hasErrors } from '../../core/formats/reading';
import { tidy } from '../../core/formats/tidy';
import type { Model } from '../../core/model/model';
import { moveVariable } from '../../core/project/move-variable';
import { findObstacles, type Project } from '../../core/project/project';
import { structureOf } from '../../core/project/structure';
import { wholeModelOf } from '../../core/project/whole-model';
import { convertProject, writePart } from '../../core/project/write-project';
import { cutAsAlgebra } from '../../core/run/cut-algebra';
import { diagnose } from '../../core/run/diagnosis';
import { iterationsAsCsv, masterAsLp, solutionAs } from '../../core/run/exports';
import { RunLog } from '../../core/run/log-lines';
import { eventsAsLines } from '../../core/run/exports';
import { readStart } from '../../core/run/read-start';
import { readSavedRun, UnreadableRunError } from '../../core/run/saved-run';
import { tidyCsv } from '../../core/run/tidy-csv';
import { PACKED, PACKED_TEXT } from '../support/packed';
import { type Folder, projectOf, splitOf, withFix } from '../support/projects';
import { Random } from '../support/random';
import { mutate } from './mutate';
import { sampleProject } from './samples';

export const TARGETS = [
  'lp',
  'mps',
  'smps',
  'dec',
  'ann',
  'runs',
  'sol',
  'nl',
  'xpansion',
  'smps-variants',
  'packed',
] as const;
const SOL = '# Objective value = 3\nobjective value: 3\nx 1\nmy y -2.5e1 (obj:4)\nz[1,2] 0\n';

/** Reads one damaged input, uses the result in every way, and gives what is unsound. A throw is a fault too. */
export async function faultsOfMutant(
  target: (typeof TARGETS)[number],
  seed: number,
  savedRun: string,
) {
  const random = new Random(seed);
  if (target === 'sol') return faultsOfSol(mutate(SOL, random), seed);
  if (target === 'packed') return faultsOfArchive(random, seed);
  const [sound, name] =
    target === 'runs' ? [{ run: savedRun }, 'run'] : sampleProject(target, random);
  const folder = { ...sound, [name]: mutate(sound[name], random) };
  const faults = await (
    target === 'runs' ? faultsOfRun(folder.run) : faultsOfProject(folder, random)
  ).catch((error: Error) =>
    target === 'smps-variants' && error instanceof UnreadableFileError ? [] : [error.stack!],
  );
  return faults.map(
    (fault) => `${target} ${seed}: ${fault}\n${JSON.stringify(folder[name].slice(0, 700))}`,
  );
}

async function faultsOfProject(folder: Folder, random: Random) {
  const project = await projectOf(folder);
  const { reading, files } = project;
  const faults: string[] = [];
  for (const { name, diagnostics, mentions = reading.mentions } of files) {
    const spans = diagnostics.flatMap((found) => [
      { ...found, file: name },
      ...(found.related ?? []),
      ...(found.fixes ?? []).flatMap(({ edits, file }) => edits.map((edit) => ({ ...edit, file }))),
    ]);
    if (
      !spans.every(
        ({ start, end, file = name }) => start >= 0 && start <= end && end <= folder[file].length,
      )
    )
      faults.push('a range is outside the text');
    for (const { starts, ends } of [mentions, reading.mentions])
      if (starts.some((start, index) => start < ends[index - 1]))
        faults.push('mentions are out of order');
    for (const fix of diagnostics[0]?.fixes ?? [])
      await projectOf(withFix(folder, { file: name, ...fix }));
  }
  structureOf(project);
  if (files[0].kind === 'model' && !hasErrors(reading)) {
    const once = tidy(reading);
    if (once !== undefined && tidy(readModel(once, reading.format)) !== once)
      faults.push('formatting is not stable');
  }
  return findObstacles(project).length > 0
    ? faults
    : [...faults, ...(await faultsOfSoundProject(folder, project, random))];
}

async function faultsOfSoundProject(folder: Folder, project: Project, random: Random) {
  const { reading, decomposition, stochastic } = project;
  const whole = wholeModelOf(
    project,
    stochastic?.distribution.laws.length ? { size: 4, seed: 1 } : undefined,
  );
  const { model } = typeof whole === 'string' ? reading : whole;
  const faults = hasOnlyNumbers(model) ? [] : ['a number is not one'];
  const format = random.pick(['lp', 'mps'] as const);
  for (const [written, as] of [
    [convertProject(project, format), format],
    [writePart(project, random.integer(0, 2)), 'lp'],
  ] as const)
    if ('text' in written && hasErrors(readModel(written.text, as)))
      faults.push(`what is written as ${as} has errors`);
  if (stochastic || project.origins) return faults;

  suggestDecompositions(model);
  const [name, kind] = [project.files[0].name, random.pick(['dec', 'ann'] as const)];
  const exported = exportPartition(reading, decomposition, kind);
  if (
    'text' in exported &&
    splitOf(
      await projectOf(
        {
          [name]: reading.text,
          ...(reading.format === 'nl' && folder),
          [`m.${kind}`]: exported.text,
        },
        { isPartitionChosen: true },
      ),
    ) !== splitOf(project)
  )
    faults.push(`an exported .${kind} gives another partition`);
  const column = random.integer(0, model.cost.length - 1);
  const move =
    model.cost.length > 0 && reading.format !== 'nl'
      ? moveVariable(project, column, [])
      : undefined;
  const moved = move && (await projectOf(withFix(folder, move)));
  if (
    moved &&
    (findObstacles(moved).length > 0 ||
      !moved.decomposition.partOfColumn[column] === !decomposition.partOfColumn[column])
  )
    faults.push(`${move.title} does not work`);
  return faults;
}

function hasOnlyNumbers({
  columnLower,
  columnUpper,
  rowLower,
  rowUpper,
  cost,
  matrix,
  objectiveConstant,
}: Model) {
  return (
    [columnLower, rowLower].every((sides) => sides.every((side) => side < Infinity)) &&
    [columnUpper, rowUpper].every((sides) => sides.every((side) => side > -Infinity)) &&
    [...cost, ...matrix.values, objectiveConstant].every(Number.isFinite)
  );
}

async function faultsOfRun(text: string) {
  const events = await readSavedRun(text).catch((error) =>
    error instanceof UnreadableRunError ? [] : Promise.reject(error),
  );
  if (events.length === 0) return [];
  const [run, log] = [new RunData(), new RunLog()];
  const shown = events.flatMap((event) => (run.add(event), log.linesFor(event)));
  const { summary, master, details, moments } = run;
  for (const axis of ['iteration', 'seconds'] as const)
    sampleMoments(moments[axis], axis, [1, 3], 2);
  for (const { cuts } of details.values())
    shown.push(...cuts.map((cut) => cutAsAlgebra(cut, master!, summary.isMaximizing)));
  shown.push(
    diagnose(summary)?.message ?? '',
    iterationsAsCsv(events),
    masterAsLp(events, 'm.lp', summary.isMaximizing) ?? '',
  );
  if (summary.final?.type === 'finished')
    shown.push(solutionAs('csv', summary.final) ?? '', tidyCsv(summary.final, 'variables') ?? '');
  const faults = /undefined|NaN/.test(shown.join()) ? ['something is shown that is no value'] : [];
  return eventsAsLines(await readSavedRun(eventsAsLines(events))) === eventsAsLines(events)
    ? faults
    : [...faults, 'saving it again changes it'];
}

async function faultsOfSol(text: string, seed: number) {
  const isSound = await readStart('s.sol', text).then(
    ({ names, values }) =>
      names.split('\n').length === values.length && values.every(Number.isFinite),
    (error) => error instanceof UnreadableFileError,
  );
  return isSound ? [] : [`sol ${seed}: ${JSON.stringify(text.slice(0, 700))}`];
}

/** Damaged data is refused or gives the whole text, unless it no longer looks packed at all. */
async function faultsOfArchive(random: Random, seed: number) {
  const sound = random.pick(Object.values(PACKED));
  const bytes = Buffer.from(mutate(sound.toString('latin1'), random), 'latin1');
  const text = await unpackXz(bytes)
    .then((own) => Buffer.from(unpack(own)))
    .catch((error: Error) => error);
  const isSound =
    text instanceof Error
      ? text instanceof UnreadableFileError
      : text.equals(bytes) ||
        (text.length > 0 && text.toString().replaceAll(PACKED_TEXT, '') === '');
  return isSound
    ? []
    : [`packed ${seed}: ${JSON.stringify(String(text))}\n${bytes.toString('base64')}`];
}

import { basename } from 'node:path';
import { decompose } from '../decomposition/decompose';
import { DiagnosticList, START_OF_FILE } from '../formats/diagnostics';
import { findMasterComments } from '../formats/partition/master-comment';
import { hasErrors, type Reading } from '../formats/reading';
import { readSmps } from '../formats/smps/read-smps';
import { stemOf } from './file-names';
import type { ProjectSource } from './gather';
import type { Project, ProjectFile } from './project';
import type { Texts } from './read-project';
import { listedFiles } from './smps-list';

const PARTS = [
  { kind: 'model', title: 'core', ending: '.cor' },
  { kind: 'time', title: 'time', ending: '.tim' },
  { kind: 'stoch', title: 'stoch', ending: '.sto' },
] as const;

/** Reads the three files of an SMPS model against each other. Its first stage is the master. */
export function readStochastic(
  source: ProjectSource,
  texts: Texts,
  reading: Reading,
): Omit<Project, 'entry' | 'reading'> {
  const { model: core, time, stoch, list } = texts;
  const [inCore, inEntry] = [new DiagnosticList(), new DiagnosticList()];
  checkFiles(source, texts, reading, inEntry);
  const smps =
    core && time && stoch && reading.mps && !hasErrors(reading)
      ? readSmps(reading, time.text, stoch.text, inCore)
      : undefined;
  const title = `the stages of ${basename(time?.name ?? 'the time file')}`;

  const stageOfColumn = smps?.stages?.ofColumn;
  const comment = findMasterComments(reading.text, reading.format).at(0);
  if (comment ?? (source.isPartitionChosen || source.master?.origin === 'flag'))
    inCore.report(
      'unused-partition',
      comment ?? START_OF_FILE,
      `The partition comes from ${title}, so no other is used.`,
    );

  const files: (ProjectFile | undefined)[] = [
    core && { ...core, diagnostics: [...reading.diagnostics, ...inCore.toArray()] },
    ...(['time', 'stoch'] as const).map(
      (kind) =>
        texts[kind] && {
          ...texts[kind],
          diagnostics: smps?.[kind].diagnostics.toArray() ?? [],
          mentions: smps?.[kind].mentions.finish(),
        },
    ),
    list && { ...list, diagnostics: [] },
  ];
  const blamed = list?.name ?? source.entry;
  return {
    files: files
      .filter((file) => file !== undefined)
      .map((file) =>
        file.name === blamed
          ? { ...file, diagnostics: [...file.diagnostics, ...inEntry.toArray()] }
          : file,
      ),
    // Stage 0 is the master, and the rest a declared block.
    decomposition: decompose(reading.model, stageOfColumn?.map(Math.sign)),
    partitionSource: { kind: 'stages', title },
    stochastic: smps?.model,
  };
}

function checkFiles(
  { entry, files }: ProjectSource,
  texts: Texts,
  reading: Reading,
  diagnostics: DiagnosticList,
): void {
  const listed =
    files.list && texts.list ? listedFiles({ ...files.list, content: texts.list.text }) : undefined;
  for (const { kind, title, ending } of PARTS) {
    const [line, ...more] = listed?.filter((file) => file.kind === kind) ?? [];
    for (const extra of more)
      diagnostics.report(
        'unexpected-text',
        extra,
        `This is a second ${title} file. List only one.`,
      );
    if (texts[kind] && (kind !== 'model' || reading.mps)) continue;
    const advice = texts[kind]
      ? 'It must be in MPS.'
      : line
        ? 'There is no such file.'
        : listed
          ? `List one that ends in ${ending}.`
          : `Put ${stemOf(entry)}${ending} beside this file, or list the three in an .smps file.`;
    diagnostics.report(
      'missing-file',
      line ?? START_OF_FILE,
      `An SMPS model needs a ${title} file. ${advice}`,
    );
  }
  for (const other of listed?.filter((file) => PARTS.every(({ kind }) => kind !== file.kind)) ?? [])
    diagnostics.report(
      'unexpected-text',
      other,
      'This name ends in none of .cor, .tim and .sto. Put "*" before a comment.',
    );
}

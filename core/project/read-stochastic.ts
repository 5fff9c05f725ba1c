import { basename } from 'node:path';
import { decompose } from '../decomposition/decompose';
import { DiagnosticList, quote, START_OF_FILE } from '../formats/diagnostics';
import { findMasterComments } from '../formats/partition/master-comment';
import { hasErrors, type Reading } from '../formats/reading';
import { readSmps } from '../formats/smps/read-smps';
import { stemOf } from './file-names';
import type { Project, ProjectFile, Texts } from './project';
import { listedFiles } from './smps-list';
import type { Choice, ProjectSource } from './source';

const MOST_CHOICES_SHOWN = 20;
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
  checkFiles(source, texts, inEntry);
  const smps =
    core && time && stoch && !hasErrors(reading)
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
  { entry, files, choice }: ProjectSource,
  texts: Texts,
  diagnostics: DiagnosticList,
): void {
  if (choice) return reportChoice(choice, diagnostics);
  const listed =
    files.list &&
    texts.list &&
    listedFiles({ ...files.list, content: texts.list.text }).map((file) => ({
      ...file,
      kind: PARTS.find(({ kind }) => texts[kind]?.name === file.name)?.kind ?? file.kind,
    }));
  const names = PARTS.flatMap(({ kind }) => texts[kind]?.name ?? []);
  const stems = new Set(names.map((name) => stemOf(name).toLowerCase()));
  if (!listed && names.length === PARTS.length && stems.size > 1) {
    const [core, time, stoch] = names.map((name) => quote(basename(name)));
    const message = `The model is made of the core ${core}, the time file ${time} and the stoch file ${stoch}. To choose others, list them in an .smps file.`;
    diagnostics.report('guessed-companions', START_OF_FILE, message);
  }
  for (const { kind, title, ending } of PARTS) {
    const [line, ...more] = listed?.filter((file) => file.kind === kind) ?? [];
    for (const extra of more)
      diagnostics.report(
        'unexpected-text',
        extra,
        `This is a second ${title} file. List only one.`,
      );
    if (texts[kind]) continue;
    const advice = line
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

function reportChoice({ kind, names }: Choice, diagnostics: DiagnosticList): void {
  const { title } = PARTS.find((part) => part.kind === kind) ?? PARTS[0];
  const shown = names.slice(0, MOST_CHOICES_SHOWN).map((name) => quote(basename(name)));
  const more = names.length > shown.length ? ` and ${names.length - shown.length} more` : '';
  const remedy = kind === 'stoch' ? 'Solve that file, or list' : 'List';
  diagnostics.report(
    'ambiguous-companions',
    START_OF_FILE,
    `Several ${title} files fit this one: ${shown.join(', ')}${more}. Which do you mean? ${remedy} the three in an .smps file.`,
  );
}

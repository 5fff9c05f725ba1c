import { analyze } from '../analysis/analyze';
import { decompose } from '../decomposition/decompose';
import { type Diagnostic, DiagnosticList, START_OF_FILE } from '../formats/diagnostics';
import { emptyReading, isCoreName, readSource } from '../formats/read-model';
import type { ReadOptions } from '../formats/reading';
import type { FileKind } from './file-names';
import { INTEGERS, type Project, type ProjectFile, type Texts } from './project';
import { readPartitioned } from './read-partitioned';
import { readStochastic } from './read-stochastic';
import { readXpansion } from './read-xpansion';
import { type ProjectSource, textOfMember } from './source';

/** Throws `UnreadableFileError` where there is no text to read; faults in the text are diagnostics. */
export function readProject(source: ProjectSource, options: ReadOptions = {}): Project {
  const { entry, files } = source;
  const texts: Texts = {};
  for (const kind of Object.keys(files) as FileKind[]) {
    const file = files[kind];
    if (file) texts[kind] = { kind, name: file.name, text: textOfMember(file) };
  }

  const project = source.problems
    ? readXpansion(source, texts)
    : readWithCompanions(source, texts, options);
  const sorted = project.files.map((file) => ({
    ...file,
    diagnostics: [...findColourCodes(file), ...file.diagnostics].sort(
      (left, right) => left.start - right.start,
    ),
  }));
  return { ...project, entry, files: sorted };
}

function readWithCompanions(
  source: ProjectSource,
  texts: Texts,
  options: ReadOptions,
): Omit<Project, 'entry'> {
  const { entry, files } = source;
  const isStochastic =
    (files.list ?? files.time ?? files.stoch ?? source.choice) !== undefined || isCoreName(entry);
  let reading = emptyReading();
  if (files.model && texts.model) {
    const names = { columns: texts.columns?.text, rows: texts.rows?.text };
    reading = readSource({ ...files.model, content: texts.model.text }, { ...options, names });
    // A core holds placeholders, so what its rows allow says nothing about the model.
    if (!options.isModelOnly) reading = analyze(reading, !isStochastic);
  }
  return { ...(isStochastic ? readStochastic : readPartitioned)(source, texts, reading), reading };
}

/** Text that was saved from a terminal fails in puzzling ways, so the cause is named before the rest. */
function findColourCodes({ text, diagnostics }: ProjectFile): Diagnostic[] {
  const start = diagnostics.some(({ severity }) => severity === 'error')
    ? text.indexOf('\u001B[')
    : -1;
  const found = new DiagnosticList();
  if (start >= 0)
    found.report(
      'unexpected-character',
      { start, end: start + 2 },
      "This file holds a terminal's colour codes. Write it again with colours turned off.",
    );
  return found.toArray();
}

/** Stands in for a project of which some file cannot be read, so that an editor can show why. */
export function unreadableProject(name: string, text: string, cause: string): Project {
  const reading = emptyReading();
  const diagnostics = new DiagnosticList();
  diagnostics.report(
    'missing-file',
    START_OF_FILE,
    `A file that belongs with this one cannot be read: ${cause}`,
  );
  return {
    entry: name,
    reading,
    files: [{ kind: 'list', name, text, diagnostics: diagnostics.toArray() }],
    decomposition: decompose(reading.model),
    partitionSource: INTEGERS,
    stochastic: undefined,
  };
}

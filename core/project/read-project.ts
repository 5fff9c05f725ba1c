import { analyze } from '../analysis/analyze';
import { decompose } from '../decomposition/decompose';
import { blaming } from '../formats/unreadable';
import { type Diagnostic, DiagnosticList, START_OF_FILE } from '../formats/diagnostics';
import { isCoreName, readModel, readSource, textOf } from '../formats/read-model';
import type { Reading, ReadOptions } from '../formats/reading';
import { INTEGERS, type Project, type ProjectFile } from './project';
import { readPartitioned } from './read-partitioned';
import { readStochastic } from './read-stochastic';
import type { ProjectSource } from './source';

/** The files of a project as text, before they are read against the model. */
export type Texts = Partial<
  Record<ProjectFile['kind'], Pick<ProjectFile, 'kind' | 'name' | 'text'>>
>;

/** Throws `UnreadableFileError` where there is no text to read; faults in the text are diagnostics. */
export function readProject(source: ProjectSource, options: ReadOptions = {}): Project {
  const { entry, files } = source;
  const texts: Texts = {};
  for (const kind of Object.keys(files) as ProjectFile['kind'][]) {
    const file = files[kind];
    try {
      if (file) texts[kind] = { kind, name: file.name, text: textOf(file) };
    } catch (error) {
      throw blaming(file?.name ?? entry, error);
    }
  }

  const isStochastic =
    (files.list ?? files.time ?? files.stoch ?? source.choice) !== undefined || isCoreName(entry);
  let reading = emptyReading();
  if (files.model && texts.model) {
    reading = readSource({ ...files.model, content: texts.model.text }, options);
    // A core holds placeholders, so what its rows allow says nothing about the model.
    if (!options.isModelOnly) reading = analyze(reading, !isStochastic);
  }
  const project = isStochastic
    ? readStochastic(source, texts, reading)
    : readPartitioned(source, texts, reading);
  const sorted = project.files.map((file) => ({
    ...file,
    diagnostics: [...findColourCodes(file), ...file.diagnostics].sort(
      (left, right) => left.start - right.start,
    ),
  }));
  return { ...project, entry, reading, files: sorted };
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

function emptyReading(): Reading {
  return { ...readModel('', 'mps'), diagnostics: [] };
}

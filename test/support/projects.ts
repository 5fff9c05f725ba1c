import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { applyEdits } from '../../core/formats/edits';
import type { Fix } from '../../core/formats/diagnostics';
import type { ModelSource } from '../../core/formats/read-model';
import type { Format } from '../../core/formats/reading';
import { gatherProject } from '../../core/project/gather';
import type { Project } from '../../core/project/project';
import { readProject } from '../../core/project/read-project';

import type { ProjectSource } from '../../core/project/source';
import { convertProject } from '../../core/project/write-project';

export const PLAIN_EXAMPLES = readdirSync('examples').filter((name) => /\.(?:lp|mps)$/.test(name));

export function convertText(content: string, format: Format, target: Format) {
  return convertProject(readProject(alone({ name: 'model', content, format })), target);
}

export type Folder = Record<string, string>;

/** Reads a folder that is held in memory, starting from its first file. */
export async function projectOf(folder: Folder, extra: Partial<ProjectSource> = {}) {
  const [[name, content]] = Object.entries(folder);
  const access = {
    list: async () => Object.keys(folder),
    read: async (wanted: string) => (Object.hasOwn(folder, wanted) ? folder[wanted] : undefined),
  };
  return readProject({ ...(await gatherProject({ name, content }, access)), ...extra });
}

/** Each finding as "file code: the text under it". */
export function findingsOf({ files }: Project) {
  return files.flatMap(({ name, text, diagnostics }) =>
    diagnostics.map(({ code, start, end }) =>
      `${basename(name)} ${code}: ${text.slice(start, end)}`.trimEnd(),
    ),
  );
}

/** The variables of the master and of each block, as in "x | a b | c". */
export function splitOf({ reading, decomposition: { master, blocks } }: Project) {
  return [master, ...blocks]
    .map(({ columns }) => [...columns].map((column) => reading.model.columnNames[column]).join(' '))
    .join(' | ');
}

export function withFix(folder: Folder, { edits, file = Object.keys(folder)[0] }: Fix): Folder {
  return { ...folder, [file]: applyEdits(folder[file], edits) };
}

export function alone(model: ModelSource): ProjectSource {
  return { entry: model.name, files: { model } };
}

import { posix } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { START_BYTES, startOfText } from '../core/formats/decode-text';
import { formatOfDocument } from '../core/formats/read-model';
import { UnreadableFileError } from '../core/formats/unreadable';
import { kindOfFile, kindOfName, pathBeside } from '../core/project/file-names';
import { gatherProject, withSetting } from '../core/project/gather';
import type { FileAccess, ProjectSource } from '../core/project/source';
import type { Settings } from './settings';
import type { StoredFiles } from './stored-files';

const WAIT_MILLISECONDS = 10;
const MOST_WAITS = 300;

/** Gathers a project's files: each from its editor if it is open, saved or not, and otherwise as it is stored. */
export class Sources {
  constructor(
    private readonly documents: TextDocuments<TextDocument>,
    private readonly settings: Settings,
    private readonly stored: StoredFiles,
  ) {}

  /** The names in the result are relative to the folder of `uri`. Throws `UnreadableFileError`. */
  async gather(uri: string): Promise<ProjectSource> {
    const name = nameOf(uri);
    const document = this.documentAt(uri);
    const content = document?.getText() ?? (await this.stored.read(uri));
    if (content === undefined) throw new UnreadableFileError('there is no such file.');
    const format =
      document &&
      (formatOfDocument(document.languageId, name) ?? (kindOfName(name) ? undefined : 'lp'));
    const entry = { name, content, format };
    const [source, patterns] = await Promise.all([
      gatherProject(entry, this.accessBeside(uri)),
      this.settings.masterPatterns(uri),
    ]);
    return withSetting(source, patterns);
  }

  /** The address of the model's own file: for any file of an SMPS model, its core, and for a study its structure file. */
  async modelOf(uri: string): Promise<string> {
    // The first lines are enough to tell, and the model may be very large.
    const start = startOfText(
      this.documentAt(uri)?.getText() ?? (await this.stored.read(uri, START_BYTES)) ?? '',
    );
    if ((kindOfFile(nameOf(uri), start) ?? 'model') === 'model') return uri;
    const { model, structure } = (await this.gather(uri)).files;
    return resolveBeside(uri, (model ?? structure)?.name ?? nameOf(uri));
  }

  /** A request can overtake the message that opens or changes its document. */
  async catchUp(uri: string, version = 0): Promise<void> {
    for (
      let tries = 0;
      tries < MOST_WAITS && (this.documentAt(uri)?.version ?? 0) < version;
      tries++
    )
      await setTimeout(WAIT_MILLISECONDS);
  }

  documentAt(uri: string): TextDocument | undefined {
    return this.documents.get(uri) ?? this.documents.all().find((open) => isSameUri(open.uri, uri));
  }

  private accessBeside(uri: string): FileAccess {
    return {
      list: async (folder) => {
        const address = resolveBeside(uri, folder);
        const open = this.documents
          .all()
          .filter((document) => isSameUri(resolveBeside(document.uri, '.'), address));
        const stored = await this.stored.list(address);
        return [...new Set([...stored, ...open.map((document) => nameOf(document.uri))])];
      },
      read: async (name, mostBytes) => {
        const address = resolveBeside(uri, name);
        return this.documentAt(address)?.getText() ?? this.stored.read(address, mostBytes);
      },
    };
  }
}

export function nameOf(uri: string): string {
  return posix.basename(URI.parse(uri).path);
}

/** The address of a project's file, from its name and the address of the file that was asked for. */
export function resolveBeside(uri: string, name: string): string {
  if (name === nameOf(uri)) return uri;
  const entry = URI.parse(uri);
  return entry.with({ path: pathBeside(entry.path, name) }).toString();
}

/** Editors differ in which characters they escape. */
export function isSameUri(left: string, right: string): boolean {
  return normalUri(left) === normalUri(right);
}

export function normalUri(uri: string): string {
  return URI.parse(uri).toString();
}

import { posix } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { TextDocuments } from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { DISK, readFromDisk } from '../core/files/disk';
import { formatOfDocument } from '../core/formats/read-model';
import { kindOfName, pathBeside } from '../core/project/file-names';
import { gatherProject, withSetting } from '../core/project/gather';
import type { FileAccess, ProjectSource } from '../core/project/source';
import type { Settings } from './settings';

const WAIT_MILLISECONDS = 10;
const MOST_WAITS = 300;

/** Gathers a project's files: each from its editor if it is open, saved or not, and otherwise from disk. */
export class Sources {
  constructor(
    private readonly documents: TextDocuments<TextDocument>,
    private readonly settings: Settings,
  ) {}

  /** The names in the result are relative to the folder of `uri`. Throws `UnreadableFileError`. */
  async gather(uri: string): Promise<ProjectSource> {
    const name = nameOf(uri);
    const document = this.documentAt(uri);
    const entry = document
      ? {
          name,
          content: document.getText(),
          format:
            formatOfDocument(document.languageId, name) ?? (kindOfName(name) ? undefined : 'lp'),
        }
      : { ...(await readFromDisk(URI.parse(uri).fsPath)), name };
    const [source, patterns] = await Promise.all([
      gatherProject(entry, this.accessBeside(uri)),
      this.settings.masterPatterns(uri),
    ]);
    return withSetting(source, patterns);
  }

  /** The address of the model's own file: for any file of an SMPS model, its core. */
  async modelOf(uri: string): Promise<string> {
    const kind = kindOfName(nameOf(uri)) ?? 'model';
    return kind === 'model'
      ? uri
      : resolveBeside(uri, (await this.gather(uri)).files.model?.name ?? nameOf(uri));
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
    const isOnDisk = URI.parse(uri).scheme === 'file';
    return {
      list: async (folder) => {
        const address = resolveBeside(uri, folder);
        const open = this.documents
          .all()
          .filter((document) => isSameUri(resolveBeside(document.uri, '.'), address));
        const stored = isOnDisk ? await DISK.list(URI.parse(address).fsPath) : [];
        return [...new Set([...stored, ...open.map((document) => nameOf(document.uri))])];
      },
      read: async (name) => {
        const address = resolveBeside(uri, name);
        return (
          this.documentAt(address)?.getText() ??
          (isOnDisk ? DISK.read(URI.parse(address).fsPath) : undefined)
        );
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

import type { Connection } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { DISK } from '../core/files/disk';
import type { ClientRequests } from '../core/protocol/server-requests';

/** Files as they are saved: on disk, or in a virtual workspace, which only the editor can reach. */
export class StoredFiles {
  constructor(private readonly connection: Connection) {}

  async list(folder: string): Promise<readonly string[]> {
    const { scheme, fsPath } = URI.parse(folder);
    return scheme === 'file'
      ? DISK.list(fsPath)
      : ((await this.ask('benders/listFolder', folder)) ?? []);
  }

  async read(uri: string, mostBytes?: number): Promise<string | Uint8Array | undefined> {
    const { scheme, fsPath } = URI.parse(uri);
    if (scheme === 'file') return DISK.read(fsPath, mostBytes);
    const packed = await this.ask('benders/readFile', uri, mostBytes);
    return typeof packed === 'string' ? Buffer.from(packed, 'base64') : undefined;
  }

  private async ask<Method extends keyof ClientRequests>(
    method: Method,
    uri: string,
    mostBytes?: number,
  ): Promise<ClientRequests[Method] | undefined> {
    const { scheme, query } = URI.parse(uri);
    // An old version from Git names its file in the query, so any path with that query would give that file.
    if (scheme === 'untitled' || query !== '') return undefined;
    return this.connection
      .sendRequest<ClientRequests[Method]>(method, { uri, mostBytes })
      .catch(() => undefined);
  }
}

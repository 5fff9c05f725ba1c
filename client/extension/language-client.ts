import type * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import type { ServerRequests } from '../../core/run/server-requests';

export const LANGUAGES = [{ language: 'lp' }, { language: 'mps' }];

/** The language server, in a process of its own. */
export class Server {
  private readonly client: LanguageClient;

  constructor(context: vscode.ExtensionContext) {
    const server = {
      module: context.asAbsolutePath('dist/server.js'),
      transport: TransportKind.ipc,
    };
    this.client = new LanguageClient('benders', 'Benders Language Server', server, {
      documentSelector: LANGUAGES,
    });
    // The client tells the user itself if the server does not start.
    this.client.start().catch(() => {});
  }

  /** Gives `null` if a newer request has replaced this one. */
  ask<Method extends keyof ServerRequests>(
    method: Method,
    uri: vscode.Uri,
    parameters: Omit<ServerRequests[Method]['parameters'], 'uri'>,
  ): Promise<ServerRequests[Method]['result'] | null> {
    return this.client.sendRequest(method, {
      ...parameters,
      uri: this.client.code2ProtocolConverter.asUri(uri),
    });
  }

  stop(): Promise<void> {
    return this.client.dispose();
  }
}

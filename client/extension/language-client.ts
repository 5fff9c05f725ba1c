import type * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';

export const LANGUAGES = [{ language: 'lp' }, { language: 'mps' }];

export function startLanguageClient(context: vscode.ExtensionContext): LanguageClient {
  const server = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
  const client = new LanguageClient('benders', 'Benders Language Server', server, {
    documentSelector: LANGUAGES,
  });
  // The client tells the user itself if the server does not start.
  client.start().catch(() => {});
  return client;
}

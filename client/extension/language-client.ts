import * as vscode from 'vscode';
import { LanguageClient, State, TransportKind } from 'vscode-languageclient/node';
import {
  ANALYZED,
  type Analyzed,
  type ClientRequests,
  type ServerRequests,
} from '../../core/protocol/server-requests';
import { documentOf } from './models';
import { listFolder, readStored } from './stored-files';

/** Those that a solve can start from. */
export const SOLVABLE_LANGUAGES = ['lp', 'mps', 'smps', 'smps-list', 'xpansion-structure'].map(
  (language) => ({
    language,
  }),
);

const SERVED_DOCUMENTS = [
  ...SOLVABLE_LANGUAGES,
  { language: 'dec' },
  { language: 'cplex-annotations' },
];
const PROJECT_FILES = [
  '**/*.{lp,mps,qps,cor,core,tim,time,sto,stoch,smps,dec,ann,LP,MPS,COR,TIM,STO,DEC,ANN}{,.gz,.bz2,.xz,.zip}',
  '**/{structure.txt,options.json,*weights*.txt}',
];

/** The language server, in a process of its own. */
export class Server {
  private readonly client: LanguageClient;
  private readonly analyses = new Map<string, Analyzed>();
  private readonly emitter = new vscode.EventEmitter<vscode.Uri>();
  /** The server has read this document anew, after a change to it or to a file that belongs with it. */
  readonly onDidAnalyze = this.emitter.event;

  constructor(context: vscode.ExtensionContext) {
    const server = {
      module: context.asAbsolutePath('dist/server.js'),
      transport: TransportKind.ipc,
    };
    const fileEvents = PROJECT_FILES.map((pattern) =>
      vscode.workspace.createFileSystemWatcher(pattern),
    );
    this.client = new LanguageClient('benders', 'Benders Language Server', server, {
      documentSelector: SERVED_DOCUMENTS,
      synchronize: { fileEvents },
    });
    context.subscriptions.push(
      ...fileEvents,
      this.answer('benders/listFolder', listFolder),
      this.answer('benders/readFile', async (uri, mostBytes) => {
        const content = await readStored(uri, mostBytes);
        return content === undefined ? null : Buffer.from(content).toString('base64');
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.analyses.delete(uri.toString())),
      this.client.onNotification(ANALYZED, (analysis: Analyzed) => {
        const uri = vscode.Uri.parse(analysis.uri);
        this.analyses.set(uri.toString(), analysis);
        this.emitter.fire(uri);
      }),
    );
    // The client tells the user itself if the server does not start.
    this.client.start().catch(() => {});
  }

  /** Also after a crash, from which the client starts it again, with none of what it had been told. */
  onDidStart(listener: () => unknown): vscode.Disposable {
    return this.client.onDidChangeState(({ newState }) => newState === State.Running && listener());
  }

  /** The client gives up by itself after five crashes in three minutes. */
  restart(): Promise<void> {
    return this.client.isRunning() ? this.client.restart() : this.client.start();
  }

  /** The latest that the server has said of an open document. */
  analysisOf(uri: vscode.Uri): Analyzed | undefined {
    return this.analyses.get(uri.toString());
  }

  /** Gives `null` if a newer request has replaced this one. */
  async ask<Method extends keyof ServerRequests>(
    method: Method,
    uri: vscode.Uri,
    parameters: ServerRequests[Method]['parameters'],
  ): Promise<ServerRequests[Method]['result'] | { readonly error: string } | null> {
    const document = documentOf(uri);
    const isServed = document && vscode.languages.match(SERVED_DOCUMENTS, document) > 0;
    const version = isServed ? document.version : undefined;
    try {
      return await this.client.sendRequest(method, {
        ...parameters,
        version,
        uri: this.client.code2ProtocolConverter.asUri(uri),
      });
    } catch (error) {
      return { error: `The language server did not answer: ${(error as Error).message}` };
    }
  }

  stop(): Promise<void> {
    return this.client.dispose();
  }

  private answer<Method extends keyof ClientRequests>(
    method: Method,
    handle: (uri: vscode.Uri, mostBytes?: number) => Promise<ClientRequests[Method]>,
  ): vscode.Disposable {
    return this.client.onRequest(
      method,
      ({ uri, mostBytes }: { uri: string; mostBytes?: number }) =>
        handle(vscode.Uri.parse(uri), mostBytes),
    );
  }
}

import { spawn } from 'node:child_process';
import {
  createMessageConnection,
  type Diagnostic,
  type Position,
  type PublishDiagnosticsParams,
  type Range,
  StreamMessageReader,
  StreamMessageWriter,
  type TextEdit,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

/** Talks to `benders lsp` over its standard streams, as an editor does. */
export class TestClient {
  private readonly server = spawn(process.execPath, ['dist/cli.js', 'lsp'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  readonly connection = createMessageConnection(
    new StreamMessageReader(this.server.stdout),
    new StreamMessageWriter(this.server.stdin),
  );
  readonly published: PublishDiagnosticsParams[] = [];
  private severities = {};
  private wake = () => {};
  private opened = 0;

  async start() {
    const { connection } = this;
    connection.onRequest('workspace/configuration', () => [this.severities]);
    connection.onNotification(
      'textDocument/publishDiagnostics',
      (message: PublishDiagnosticsParams) => {
        this.published.push(message);
        this.wake();
      },
    );
    // Otherwise a server that does not start would leave every test waiting.
    this.server.on('exit', () => connection.dispose());
    connection.listen();
    await connection.sendRequest('initialize', {
      processId: process.pid,
      rootUri: null,
      capabilities: { workspace: { configuration: true } },
    });
    await connection.sendNotification('initialized', {});
    return this;
  }

  /** A "|" in the text marks the cursor. */
  open(
    language: string,
    marked: string,
    uri = `file:///no-such-folder/model${this.opened++}.${language}`,
  ) {
    const text = marked.replace('|', '');
    const document = TextDocument.create(uri, language, 1, text);
    void this.connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri: document.uri, languageId: language, version: 1, text },
    });
    return new OpenDocument(this, document, document.positionAt(Math.max(0, marked.indexOf('|'))));
  }

  /** The first diagnostics, from the `skipped`th message on, that `matches` accepts. */
  async waitFor(matches: (message: PublishDiagnosticsParams) => boolean, skipped = 0) {
    for (;;) {
      const found = this.published.slice(skipped).find(matches);
      if (found) return found.diagnostics;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  setSeverities(severities: Record<string, string>) {
    this.severities = severities;
    return this.connection.sendNotification('workspace/didChangeConfiguration', { settings: null });
  }

  stop() {
    this.connection.dispose();
    this.server.kill();
  }
}

export class OpenDocument {
  constructor(
    private readonly client: TestClient,
    readonly document: TextDocument,
    readonly position: Position,
  ) {}

  /** Sends `textDocument/NAME` about the cursor. */
  ask<Result>(name: string, parameters: object = {}) {
    const { document, position } = this;
    return this.client.connection.sendRequest<Result>(`textDocument/${name}`, {
      textDocument: { uri: document.uri },
      position,
      ...parameters,
    });
  }

  diagnostics(): Promise<Diagnostic[]> {
    const { uri, version } = this.document;
    return this.client.waitFor((message) => message.uri === uri && message.version === version);
  }

  edit(range: Range, text: string) {
    const { uri, version } = this.document;
    TextDocument.update(this.document, [{ range, text }], version + 1);
    return this.client.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri, version: version + 1 },
      contentChanges: [{ range, text }],
    });
  }

  /** "line:text", with lines counted from 1. */
  show(range: Range) {
    return `${range.start.line + 1}:${this.document.getText(range)}`;
  }

  with(edits: TextEdit[]) {
    return TextDocument.applyEdits(this.document, edits);
  }
}

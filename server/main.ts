import {
  createConnection,
  ProposedFeatures,
  TextDocuments,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { findDiagnostics } from './diagnostics';

/** Long enough to skip the keystrokes within a word. */
const TYPING_PAUSE_MILLISECONDS = 40;

const connection = createConnection(ProposedFeatures.all);
const documents = new TextDocuments(TextDocument);
const pendingChecks = new Map<string, NodeJS.Timeout>();

connection.onInitialize(() => ({
  capabilities: { textDocumentSync: TextDocumentSyncKind.Incremental },
  serverInfo: { name: 'Benders Studio' },
}));

documents.onDidChangeContent(({ document }) => {
  const { uri } = document;
  clearTimeout(pendingChecks.get(uri));
  const check = (): void =>
    void connection.sendDiagnostics({
      uri,
      version: document.version,
      diagnostics: findDiagnostics(document),
    });
  pendingChecks.set(uri, setTimeout(check, TYPING_PAUSE_MILLISECONDS));
});

documents.onDidClose(({ document: { uri } }) => {
  clearTimeout(pendingChecks.get(uri));
  pendingChecks.delete(uri);
  void connection.sendDiagnostics({ uri, diagnostics: [] });
});

documents.listen(connection);
connection.listen();

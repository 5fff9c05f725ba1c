import {
  createConnection,
  ProposedFeatures,
  type ServerCapabilities,
  TextDocuments,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Analyses } from './analyses';
import { findQuickFixes } from './code-actions';
import { complete } from './completion';
import { DiagnosticsPublisher } from './diagnostics';
import { serveFileRequests } from './file-requests';
import { findFoldingRanges } from './folding';
import { formatDocument } from './formatting';
import { describeAt } from './hover';
import { findDefinition, findHighlights, findReferences } from './navigation';
import { findOutline } from './outline';
import { prepareRename, rename } from './rename';
import { findSemanticTokens, LEGEND } from './semantic-tokens';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: TextDocumentSyncKind.Incremental,
  codeActionProvider: { codeActionKinds: ['quickfix'] },
  completionProvider: {},
  definitionProvider: true,
  documentFormattingProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  hoverProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  semanticTokensProvider: { legend: LEGEND, full: true, range: true },
};

const connection = createConnection(ProposedFeatures.all);
const documents = new TextDocuments(TextDocument);
const analyses = new Analyses(documents);
const publisher = new DiagnosticsPublisher(connection, documents, analyses);

connection.onInitialize(({ capabilities }) => {
  publisher.adaptTo(capabilities);
  return { capabilities: CAPABILITIES, serverInfo: { name: 'Benders Studio' } };
});

connection.onCodeAction(
  analyses.handler((file, { range }) => findQuickFixes(file, range, publisher.severities)),
);
connection.onCompletion(analyses.handler((file, { position }) => complete(file, position)));
connection.onDefinition(analyses.handler((file, { position }) => findDefinition(file, position)));
connection.onDocumentFormatting(analyses.handler(formatDocument));
connection.onDocumentHighlight(
  analyses.handler((file, { position }) => findHighlights(file, position)),
);
connection.onDocumentSymbol(analyses.handler(findOutline));
connection.onFoldingRanges(analyses.handler(findFoldingRanges));
connection.onHover(analyses.handler((file, { position }) => describeAt(file, position)));
connection.onReferences(
  analyses.handler((file, { position, context }) =>
    findReferences(file, position, context.includeDeclaration),
  ),
);
connection.onPrepareRename(analyses.handler((file, { position }) => prepareRename(file, position)));
connection.onRenameRequest(
  analyses.handler((file, { position, newName }) => rename(file, position, newName)),
);
connection.onRequest(
  'textDocument/semanticTokens/full',
  analyses.handler((file) => findSemanticTokens(file)),
);
connection.languages.semanticTokens.onRange(
  analyses.handler((file, { range }) => findSemanticTokens(file, range) ?? { data: [] }),
);
serveFileRequests(connection, documents, publisher);

documents.listen(connection);
connection.listen();

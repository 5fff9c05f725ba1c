import {
  createConnection,
  ProposedFeatures,
  type SemanticTokensRangeParams,
  type ServerCapabilities,
  TextDocuments,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Analyses } from './analyses';
import { ACTION_KINDS, findCodeActions } from './code-actions';
import { complete } from './completion';
import { DiagnosticsPublisher } from './diagnostics';
import { serveFileRequests } from './file-requests';
import { findFoldingRanges } from './folding';
import { formatDocument } from './formatting';
import { describeAt } from './hover';
import { findInlayHints } from './inlay-hints';
import { findDefinition, findHighlights, findReferences } from './navigation';
import { findOutline } from './outline';
import { prepareRename, rename } from './rename';
import { Results } from './results';
import { findSemanticTokens, LEGEND } from './semantic-tokens';
import { Settings } from './settings';
import { Sources } from './sources';
import { StoredFiles } from './stored-files';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: TextDocumentSyncKind.Incremental,
  codeActionProvider: { codeActionKinds: ACTION_KINDS },
  completionProvider: {},
  definitionProvider: true,
  documentFormattingProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  hoverProvider: true,
  inlayHintProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  semanticTokensProvider: { legend: LEGEND, full: true, range: true },
};

const connection = createConnection(ProposedFeatures.all);
const documents = new TextDocuments(TextDocument);
const settings = new Settings(connection);
const sources = new Sources(documents, settings, new StoredFiles(connection));
const analyses = new Analyses(documents, sources);
const results = new Results();
const publisher = new DiagnosticsPublisher(
  connection,
  documents,
  sources,
  analyses,
  settings,
  results,
);

connection.onInitialize(({ capabilities }) => {
  settings.adaptTo(capabilities);
  // The editor asks for colours and hints again only after an edit of the document itself.
  if (capabilities.workspace?.semanticTokens?.refreshSupport)
    for (const onChange of [analyses.onDidExpire, analyses.onDidSearch])
      onChange(() => void connection.languages.semanticTokens.refresh());
  if (capabilities.workspace?.inlayHint?.refreshSupport)
    for (const onChange of [analyses.onDidExpire, results.onDidChange])
      onChange(() => void connection.languages.inlayHint.refresh());
  return { capabilities: CAPABILITIES, serverInfo: { name: 'Benders Studio' } };
});

connection.onCodeAction(
  analyses.handler((file, { range }) => findCodeActions(file, range, settings.severities)),
);
connection.onCompletion(analyses.modelHandler((file, { position }) => complete(file, position)));
connection.onDefinition(analyses.handler((file, { position }) => findDefinition(file, position)));
connection.onDocumentFormatting(analyses.modelHandler(formatDocument));
connection.onDocumentHighlight(
  analyses.modelHandler((file, { position }) => findHighlights(file, position)),
);
connection.onDocumentSymbol(analyses.modelHandler(findOutline));
connection.onFoldingRanges(analyses.modelHandler(findFoldingRanges));
connection.onHover(
  analyses.handler((file, { position }) => describeAt(file, position, results.of(file))),
);
connection.languages.inlayHint.on(
  analyses.modelHandler((file, { range }) => findInlayHints(file, range, results.of(file))),
);
connection.onReferences(
  analyses.modelHandler((file, { position, context }) =>
    findReferences(file, position, context.includeDeclaration),
  ),
);
connection.onPrepareRename(
  analyses.modelHandler((file, { position }) => prepareRename(file, position)),
);
connection.onRenameRequest(
  analyses.modelHandler((file, { position, newName }) => rename(file, position, newName)),
);
connection.onRequest(
  'textDocument/semanticTokens/full',
  analyses.modelHandler((file) => findSemanticTokens(file)),
);
connection.onRequest(
  'textDocument/semanticTokens/range',
  analyses.modelHandler(
    (file, { range }: SemanticTokensRangeParams) => findSemanticTokens(file, range) ?? { data: [] },
  ),
);
serveFileRequests(connection, sources, analyses, publisher, results);
documents.onDidClose(({ document }) => {
  // The next untitled document gets the same address.
  if (document.uri.startsWith('untitled:')) results.set(document.uri, null);
});

documents.listen(connection);
connection.listen();

import {
  type ClientCapabilities,
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  DidChangeConfigurationNotification,
  type TextDocuments,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic as Finding } from '../core/formats/diagnostics';
import type { LocatedDiagnostic } from '../core/formats/line-index';
import type { Analyses } from './analyses';
import type { ModelFile } from './model-file';

/** The setting `benders.diagnostics.severity`: for a code, a severity or "off". */
export type Severities = Readonly<Record<string, unknown>>;

const PROTOCOL_SEVERITIES = new Map<unknown, DiagnosticSeverity>([
  ['error', DiagnosticSeverity.Error],
  ['warning', DiagnosticSeverity.Warning],
  ['information', DiagnosticSeverity.Information],
  ['hint', DiagnosticSeverity.Hint],
]);

/** Keeps the editor's diagnostics up to date with the documents and the settings. */
export class DiagnosticsPublisher {
  severities: Severities = {};
  private readonly filesOnDisk = new Map<string, readonly LocatedDiagnostic[]>();
  private hasSettings = false;
  private settingsLoaded: Promise<void> = Promise.resolve();

  constructor(
    private readonly connection: Connection,
    private readonly documents: TextDocuments<TextDocument>,
    private readonly analyses: Analyses,
  ) {
    documents.onDidChangeContent(({ document }) => this.publish(document));
    documents.onDidClose(({ document }) => this.publishFile(document.uri, undefined));
    connection.onDidChangeConfiguration(() => this.reloadSettings());
  }

  adaptTo({ workspace }: ClientCapabilities): void {
    this.hasSettings = workspace?.configuration === true;
    this.connection.onInitialized(() => {
      this.reloadSettings();
      if (!workspace?.didChangeConfiguration?.dynamicRegistration) return;
      void this.connection.client.register(DidChangeConfigurationNotification.type);
    });
  }

  /** For a file that no editor holds. With no findings, it is forgotten. */
  publishFile(uri: string, findings: readonly LocatedDiagnostic[] | undefined): void {
    if (findings === undefined) this.filesOnDisk.delete(uri);
    else this.filesOnDisk.set(uri, findings);
    const diagnostics = (findings ?? []).flatMap(
      ({ line, column, endLine, endColumn, ...finding }) => {
        const range = {
          start: { line: line - 1, character: column - 1 },
          end: { line: endLine - 1, character: endColumn - 1 },
        };
        return withSeverity({ range }, finding, this.severities);
      },
    );
    void this.connection.sendDiagnostics({ uri, diagnostics });
  }

  private async publish(document: TextDocument): Promise<void> {
    const { uri, version } = document;
    const [file] = await Promise.all([this.analyses.of(document), this.settingsLoaded]);
    if (file === undefined || document.version !== version) return;
    // A new file is not yet a mistake.
    const findings = /\S/.test(file.reading.text) ? file.reading.diagnostics : [];
    await this.connection.sendDiagnostics({
      uri,
      version,
      diagnostics: findings.flatMap((finding) => toProtocol(file, finding, this.severities)),
    });
  }

  private reloadSettings(): void {
    if (!this.hasSettings) return;
    this.settingsLoaded = this.connection.workspace
      .getConfiguration('benders.diagnostics.severity')
      .then(
        (severities: Severities | null) => void (this.severities = severities ?? {}),
        () => {},
      );
    void this.settingsLoaded.then(() => {
      for (const document of this.documents.all()) void this.publish(document);
      for (const [uri, findings] of this.filesOnDisk) this.publishFile(uri, findings);
    });
  }
}

/** Empty if the finding's code is turned off. */
export function toProtocol(
  file: ModelFile,
  finding: Finding,
  severities: Severities,
): Diagnostic[] {
  const relatedInformation = finding.related?.map((place) => ({
    location: { uri: file.document.uri, range: file.rangeOf(place) },
    message: place.message,
  }));
  return withSeverity({ range: file.rangeOf(finding), relatedInformation }, finding, severities);
}

function withSeverity(
  place: Pick<Diagnostic, 'range' | 'relatedInformation'>,
  { code, message, severity }: Pick<Finding, 'code' | 'message' | 'severity'>,
  severities: Severities,
): Diagnostic[] {
  if (severities[code] === 'off') return [];
  return [
    {
      ...place,
      code,
      message,
      source: 'benders',
      severity: PROTOCOL_SEVERITIES.get(severities[code]) ?? PROTOCOL_SEVERITIES.get(severity),
    },
  ];
}

import {
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  type TextDocuments,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostic as Finding } from '../core/formats/diagnostics';
import type { LocatedDiagnostic } from '../core/formats/line-index';
import { summarizePartition } from '../core/project/describe-partition';
import { isSound } from '../core/project/project';
import { ANALYZED, type Analyzed } from '../core/protocol/server-requests';
import type { Analyses } from './analyses';
import type { ModelFile } from './model-file';
import { findingsOfResult } from './result-findings';
import type { Results } from './results';
import type { Settings, Severities } from './settings';
import { resolveBeside, type Sources } from './sources';

const PROTOCOL_SEVERITIES = new Map<unknown, DiagnosticSeverity>([
  ['error', DiagnosticSeverity.Error],
  ['warning', DiagnosticSeverity.Warning],
  ['information', DiagnosticSeverity.Information],
  ['hint', DiagnosticSeverity.Hint],
]);

/** Keeps the editor's diagnostics up to date with the documents, the files beside them and the settings. */
export class DiagnosticsPublisher {
  private readonly filesOnDisk = new Map<string, readonly LocatedDiagnostic[]>();
  /** For a document or a checked file, what it has found in files that no editor holds. */
  private readonly closedFiles = new Map<string, Map<string, Diagnostic[]>>();

  constructor(
    private readonly connection: Connection,
    documents: TextDocuments<TextDocument>,
    private readonly sources: Sources,
    private readonly analyses: Analyses,
    private readonly settings: Settings,
    private readonly results: Results,
  ) {
    results.onDidChange(() => documents.all().forEach((document) => void this.publish(document)));
    documents.onDidChangeContent(({ document }) => this.publish(document));
    documents.onDidClose(({ document }) => this.publishFile(document.uri, undefined));
    analyses.onDidExpire((document) => this.publish(document));
    analyses.onDidSearch((file) => this.announce(file));
    settings.onDidChange(async () => {
      analyses.expire();
      await settings.loaded;
      for (const [uri, findings] of this.filesOnDisk) this.publishFile(uri, findings);
    });
  }

  hasFile(uri: string): boolean {
    return this.filesOnDisk.has(uri);
  }

  /** For a file that no editor holds. With no findings, it is forgotten. */
  publishFile(uri: string, findings: readonly LocatedDiagnostic[] | undefined): void {
    if (findings === undefined) this.filesOnDisk.delete(uri);
    else this.filesOnDisk.set(uri, findings);
    const byFile = new Map<string, Diagnostic[]>(findings ? [[uri, []]] : []);
    for (const { file, line, column, endLine, endColumn, ...finding } of findings ?? []) {
      const range = {
        start: { line: line - 1, character: column - 1 },
        end: { line: endLine - 1, character: endColumn - 1 },
      };
      const address = file === undefined ? uri : resolveBeside(uri, file);
      byFile.set(address, [
        ...(byFile.get(address) ?? []),
        ...withSeverity({ range }, finding, this.settings.severities),
      ]);
    }
    this.publishClosed(uri, byFile);
  }

  private async publish(document: TextDocument): Promise<void> {
    const { uri, version } = document;
    const [file] = await Promise.all([this.analyses.of(document), this.settings.loaded]);
    if (file === undefined || document.version !== version) return;
    const { own, project } = file;
    const result = this.results.of(file);
    const convert = ({ kind, name, diagnostics }: typeof own): Diagnostic[] =>
      [
        ...diagnostics,
        ...(kind === 'model' && result ? findingsOfResult(file, result) : []),
      ].flatMap((finding) => toProtocol(file, finding, this.settings.severities, name));
    // A new file is not yet a mistake.
    void this.connection.sendDiagnostics({
      uri,
      version,
      diagnostics: /\S/.test(own.text) ? convert(own) : [],
    });
    this.publishClosed(
      uri,
      new Map(
        project.files
          .filter(
            (other) => other !== own && (other.kind !== 'problem' || other.diagnostics.length > 0),
          )
          .map((other) => [resolveBeside(uri, other.name), convert(other)]),
      ),
    );
    this.announce(file);
  }

  private announce(file: ModelFile): void {
    const { project, document, completePartition, isSearching } = file;
    const result = this.results.of(file);
    const analyzed: Analyzed = {
      uri: document.uri,
      version: document.version,
      result: result ? { label: result.shown.label, isStale: result.isStale(project) } : null,
      summary: isSound(project)
        ? (completePartition?.summary ?? summarizePartition(project.reading.model, project))
        : null,
      isSearching,
    };
    void this.connection.sendNotification(ANALYZED, analyzed);
  }

  /** An open file speaks for itself. A closed one keeps its diagnostics while anything that reads it is open. */
  private publishClosed(owner: string, byFile: Map<string, Diagnostic[]>): void {
    const affected = new Set([
      owner,
      ...byFile.keys(),
      ...(this.closedFiles.get(owner)?.keys() ?? []),
    ]);
    if (byFile.size > 0) this.closedFiles.set(owner, byFile);
    else this.closedFiles.delete(owner);
    for (const uri of affected) {
      if (this.sources.documentAt(uri)) continue;
      const diagnostics =
        [byFile, ...this.closedFiles.values()].find((files) => files.has(uri))?.get(uri) ?? [];
      void this.connection.sendDiagnostics({ uri, diagnostics });
    }
  }
}

/** `name` is the file that the finding is in. Empty if its code is turned off. */
export function toProtocol(
  file: ModelFile,
  finding: Finding,
  severities: Severities,
  name = file.own.name,
): Diagnostic[] {
  const relatedInformation = finding.related?.map((place) => ({
    location: file.locationOf(place, place.file ?? name),
    message: place.message,
  }));
  return withSeverity(
    { range: file.locationOf(finding, name).range, relatedInformation },
    finding,
    severities,
  );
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

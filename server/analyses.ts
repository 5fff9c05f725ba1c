import {
  type CancellationToken,
  Emitter,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentIdentifier,
  type TextDocuments,
} from 'vscode-languageserver';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { isPackedName } from '../core/formats/packed-names';
import { mayBeCompleted } from '../core/project/complete-partition';
import { mayBelongTogether } from '../core/project/gather';
import { isSound, type Project } from '../core/project/project';
import { readProject, unreadableProject } from '../core/project/read-project';
import { filesOf, type ProjectSource } from '../core/project/source';
import { runInBackground } from './background';
import { ModelFile } from './model-file';
import { withModelText } from './model-text';
import { isSameUri, nameOf, resolveBeside, type Sources } from './sources';

/** A longer text is read on a thread that an edit can end; a shorter one is read before that could start. */
const LONGEST_QUICK_TEXT = 3_000_000;
/** How much larger a packed file is taken to be when it is unpacked. */
const USUAL_PACKING = 10;
const QUICK_PAUSE_MILLISECONDS = 10;
const TYPING_PAUSE_MILLISECONDS = 250;
const PAUSE_BEFORE_SEARCH_MILLISECONDS = 400;

interface Analysis {
  readonly version: number;
  /** Gives nothing if it was aborted first. */
  readonly result: Promise<ModelFile | undefined>;
  readonly abort: AbortController;
  /** The addresses of the files that it has read. */
  readonly inputs: string[];
}

/** Reads each version of a document at most once, and drops the work for a version that is gone. */
export class Analyses {
  private readonly latest = new Map<string, Analysis>();
  private readonly emitter = new Emitter<TextDocument>();
  /** A document is as it was, but a file or setting that it is read with has changed. */
  readonly onDidExpire = this.emitter.event;
  private readonly searchEmitter = new Emitter<ModelFile>();
  /** The search for a document's partition has ended. */
  readonly onDidSearch = this.searchEmitter.event;

  constructor(
    private readonly documents: TextDocuments<TextDocument>,
    private readonly sources: Sources,
  ) {
    documents.onDidChangeContent(({ document }) => this.expireAround(document.uri));
    documents.onDidClose(({ document }) => {
      this.forget(document.uri);
      this.expireAround(document.uri);
    });
  }

  /** Gives nothing if the document changes or closes before it has been read. */
  async of(document: TextDocument): Promise<ModelFile | undefined> {
    const { uri, version } = document;
    while (document.version === version && this.documents.get(uri) === document) {
      let analysis = this.latest.get(uri);
      if (analysis?.version !== version) {
        this.forget(uri);
        const [abort, inputs] = [new AbortController(), []];
        analysis = {
          version,
          abort,
          inputs,
          result: this.readAfterPause(document, inputs, abort.signal),
        };
        this.latest.set(uri, analysis);
      }
      const file = await analysis.result;
      if (!analysis.abort.signal.aborted) return document.version === version ? file : undefined;
    }
    return undefined;
  }

  /** Expires the documents that a file belongs with, or might now belong with. */
  expireAround(changed: string): void {
    const [name, folder] = [nameOf(changed), resolveBeside(changed, '.')];
    this.expire(
      (uri, { inputs }) =>
        !isSameUri(uri, changed) &&
        (inputs.some((input) => isSameUri(input, changed)) ||
          (isSameUri(resolveBeside(uri, '.'), folder) && mayBelongTogether(name, nameOf(uri)))),
    );
  }

  expire(isAffected: (uri: string, analysis: Analysis) => boolean = () => true): void {
    for (const [uri, analysis] of [...this.latest]) {
      const document = this.documents.get(uri);
      if (document === undefined || !isAffected(uri, analysis)) continue;
      this.forget(uri);
      this.emitter.fire(document);
    }
  }

  /** Makes a request handler of a feature. A request that has become stale is not worked on. */
  handler<Parameters extends { textDocument: TextDocumentIdentifier }, Result>(
    feature: (file: ModelFile, parameters: Parameters) => Result,
  ): (parameters: Parameters, token: CancellationToken) => Promise<Result> {
    return async (parameters, token) => {
      const document = this.documents.get(parameters.textDocument.uri);
      const file = document && (await this.of(document));
      if (token.isCancellationRequested)
        throw new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
      if (file === undefined)
        throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed.');
      return feature(file, parameters);
    };
  }

  /** The same, for a feature that only LP and MPS text has. */
  modelHandler<Parameters extends { textDocument: TextDocumentIdentifier }, Result>(
    feature: (file: ModelFile, parameters: Parameters) => Result,
  ): (parameters: Parameters, token: CancellationToken) => Promise<Result | null> {
    return this.handler((file, parameters: Parameters) =>
      file.isModel ? feature(file, parameters) : null,
    );
  }

  private forget(uri: string): void {
    this.latest.get(uri)?.abort.abort();
    this.latest.delete(uri);
  }

  private async readAfterPause(
    document: TextDocument,
    inputs: string[],
    signal: AbortSignal,
  ): Promise<ModelFile | undefined> {
    const text = document.getText();
    const pause =
      text.length <= LONGEST_QUICK_TEXT ? QUICK_PAUSE_MILLISECONDS : TYPING_PAUSE_MILLISECONDS;
    await new Promise((resolve) => setTimeout(resolve, pause));
    if (signal.aborted) return undefined;
    let source: ProjectSource | undefined;
    let project: Project | undefined;
    try {
      source = await this.sources.gather(document.uri);
      for (const file of filesOf(source)) inputs.push(resolveBeside(document.uri, file.name));
      if (signal.aborted) return undefined;
      project =
        sizeOfSource(source) <= LONGEST_QUICK_TEXT
          ? readProject(source)
          : await readInBackground(source, signal);
    } catch (error) {
      project = unreadableProject(nameOf(document.uri), text, (error as Error).message);
    }
    const file = project && new ModelFile(document, project, source?.master?.patterns ?? []);
    if (file && source && isSound(file.project) && mayBeCompleted(file.project))
      void this.searchPartition(file, source, signal);
    return file;
  }

  /** On a thread that the next edit ends. */
  private async searchPartition(
    file: ModelFile,
    source: ProjectSource,
    signal: AbortSignal,
  ): Promise<void> {
    file.isSearching = true;
    await new Promise((resolve) => setTimeout(resolve, PAUSE_BEFORE_SEARCH_MILLISECONDS));
    // If the thread runs out of memory, the partition stays as it was read.
    file.completePartition = await runInBackground('completePartition', { source }, signal).catch(
      () => undefined,
    );
    file.isSearching = false;
    if (!signal.aborted) this.searchEmitter.fire(file);
  }
}

function sizeOfSource(source: ProjectSource): number {
  return filesOf(source).reduce(
    (size, file) => size + file.content.length * (isPackedName(file.name) ? USUAL_PACKING : 1),
    0,
  );
}

async function readInBackground(
  source: ProjectSource,
  signal: AbortSignal,
): Promise<Project | undefined> {
  const project = await runInBackground('analyze', { source }, signal);
  return project && withModelText(project, source, true);
}

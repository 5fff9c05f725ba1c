import type { Location, Position, Range, WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Fix, Span } from '../core/formats/diagnostics';
import { mentionAt, spanOfMention } from '../core/formats/mentions';
import { ModelNames, SOME_ROW } from '../core/formats/model-names';
import type { Reading } from '../core/formats/reading';
import type { Project, ProjectFile } from '../core/project/project';
import { nameInCore } from '../core/stochastic/expand';
import type { CompletePartition } from './background-jobs';
import { resolveBeside } from './sources';

/** A document with the project that its present text belongs to: what every feature starts from. */
export class ModelFile {
  readonly reading: Reading;
  readonly names: ModelNames;
  /** The document among the project's files. */
  readonly own: ProjectFile;
  /** The partition that a solve would use, once the search has ended. */
  completePartition: CompletePartition | undefined;
  /** A search may still change the partition. */
  isSearching = false;
  private readonly others = new Map<string, TextDocument>();

  constructor(
    readonly document: TextDocument,
    readonly project: Project,
    /** The setting `benders.master`. */
    readonly settingPatterns: readonly string[],
  ) {
    this.reading = project.reading;
    this.names = new ModelNames(project.reading);
    this.own = project.files.find(({ name }) => name === project.entry) ?? project.files[0];
  }

  get partition(): Pick<Project, 'decomposition' | 'partitionSource'> {
    return this.completePartition ?? this.project;
  }

  /** False for a time, stoch or partition file, whose `reading` is of another text. */
  get isModel(): boolean {
    return this.own.kind === 'model';
  }

  rangeOf({ start, end }: Span, document = this.document): Range {
    return { start: document.positionAt(start), end: document.positionAt(end) };
  }

  /** For a span of any of the project's files. */
  locationOf(span: Span, name = this.own.name): Location {
    const document = this.documentOf(name);
    return { uri: document.uri, range: this.rangeOf(span, document) };
  }

  /** `name` is the file that a fix changes unless it says otherwise. */
  editOf(fixes: readonly Omit<Fix, 'title'>[], name = this.own.name): WorkspaceEdit {
    const changes: WorkspaceEdit['changes'] = {};
    for (const { edits, file = name } of fixes) {
      const document = this.documentOf(file);
      changes[document.uri] = (changes[document.uri] ?? []).concat(
        edits.map((edit) => ({ range: this.rangeOf(edit, document), newText: edit.text })),
      );
    }
    return { changes };
  }

  spanOf({ start, end }: Range): Span {
    return { start: this.document.offsetAt(start), end: this.document.offsetAt(end) };
  }

  rangeOfMention(index: number): Range {
    return this.rangeOf(spanOfMention(this.reading.mentions, index));
  }

  /** The model's columns or rows of a name, which may be that in a scenario. In LP, several rows may share one. */
  called(kind: 'column' | 'row', name: string): number[] {
    const { names, reading, project } = this;
    const first = names[kind](name) ?? (project.stochastic && names[kind](nameInCore(name))) ?? -1;
    const isShared =
      kind === 'row' && reading.diagnostics.some(({ code }) => code === 'repeated-row-name');
    if (isShared)
      return reading.model.rowNames.flatMap((other, row) => (other === name ? [row] : []));
    return first < 0 ? [] : [first];
  }

  /** The name at a position: its symbol, as in the model's `Mentions`, and its range. */
  nameAt(position: Position): { symbol: number; range: Range } | undefined {
    const { reading, own } = this;
    const offset = this.document.offsetAt(position);
    for (const mentions of [this.isModel ? reading.mentions : undefined, own.mentions]) {
      const index = mentions ? mentionAt(mentions, offset) : -1;
      if (mentions === undefined || index < 0) continue;
      const span = spanOfMention(mentions, index);
      const [symbol, range] = [mentions.symbols[index], this.rangeOf(span)];
      if (mentions === reading.mentions || symbol !== SOME_ROW) return { symbol, range };
      const declared = reading.declaredRows.indexOf(
        this.names.row(own.text.slice(span.start, span.end)) ?? NaN,
      );
      return declared < 0 ? undefined : { symbol: ~declared, range };
    }
    return undefined;
  }

  private documentOf(name: string): TextDocument {
    if (name === this.own.name) return this.document;
    const text = this.project.files.find((file) => file.name === name)?.text ?? '';
    const document =
      this.others.get(name) ??
      TextDocument.create(resolveBeside(this.document.uri, name), '', 0, text);
    this.others.set(name, document);
    return document;
  }
}

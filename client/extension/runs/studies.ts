import * as vscode from 'vscode';
import { startStudy } from '../../../core/engine/hosts/start-study';
import type { SolveOptions } from '../../../core/run/options';
import { GAP_OF_ASSESSING, type Question, type Reply } from '../../../core/run/study';
import { linesOfReply } from '../../../core/run/study-lines';
import { loadProject } from '../load-project';
import { showError } from '../messages';
import type { OutputLog } from './output-log';
import type { Run } from './run';
import { readOptions, sampleOf } from './solve-command';

/** Asks about stochastic models. A question ends the one before it of the same kind. */
export class Studies implements vscode.Disposable {
  private readonly running = new Map<Question['kind'], AbortController>();

  constructor(
    private readonly runtimeDirectory: string,
    private readonly log: OutputLog,
  ) {}

  /** About a run's plan. Gives nothing if a later question has taken its place. */
  askAbout(run: Run, uri: vscode.Uri, question: Question): Promise<Reply | undefined> {
    const overrides = { ...sampleOf(run), method: 'auto', timeLimit: null } as const;
    return this.ask(uri, question, overrides, () => {}, run.summary.model?.modelHash);
  }

  /** It tells of its steps in a notification, which can stop it, and writes its result to the log. */
  async assess(
    uri: vscode.Uri,
    overrides: Partial<SolveOptions>,
    modelHash?: string,
  ): Promise<Reply | undefined> {
    const { globalValue, workspaceValue, workspaceFolderValue } =
      vscode.workspace.getConfiguration('benders', uri).inspect<number>('gap') ?? {};
    const gap = workspaceFolderValue ?? workspaceValue ?? globalValue ?? GAP_OF_ASSESSING;
    let isStopped = false;
    const reply = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Notification, title: 'Assessing', cancellable: true },
      (progress, token) => {
        token.onCancellationRequested(() => {
          isStopped = true;
          this.running.get('assessment')?.abort();
        });
        return this.ask(
          uri,
          { kind: 'assessment' },
          { ...overrides, method: 'auto', gap },
          (message) => progress.report({ message }),
          modelHash,
        );
      },
    );
    if (reply?.kind === 'assessment')
      this.log.print([`Assessing ${vscode.workspace.asRelativePath(uri)}`, ...linesOfReply(reply)]);
    else if (reply?.kind === 'failure' && !isStopped) void showError(reply.message);
    return reply;
  }

  dispose(): void {
    for (const controller of this.running.values()) controller.abort();
  }

  private async ask(
    uri: vscode.Uri,
    question: Question,
    overrides: Partial<SolveOptions>,
    onNotice: (message: string) => void,
    modelHash?: string,
  ): Promise<Reply | undefined> {
    const controller = new AbortController();
    this.running.get(question.kind)?.abort();
    this.running.set(question.kind, controller);
    const options = readOptions(uri);
    const source = options && (await loadProject(uri));
    if (options === undefined || source === undefined)
      return { kind: 'failure', message: 'The model or the settings could not be read.' };
    const inquiry = { source, options: { ...options, ...overrides }, question, modelHash };
    const reply = await startStudy(inquiry, this.runtimeDirectory, onNotice, controller.signal);
    return this.running.get(question.kind) === controller ? reply : undefined;
  }
}

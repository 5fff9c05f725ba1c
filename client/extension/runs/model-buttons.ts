import * as vscode from 'vscode';
import type { FromRunPage } from '../../../core/protocol/view-messages';
import { diagnose } from '../../../core/run/diagnosis';
import type { Method, SolveOptions } from '../../../core/run/options';
import type { Question, Reply } from '../../../core/run/study';
import type { Server } from '../language-client';
import { showInformation } from '../messages';
import { revealInModel } from '../reveal';
import type { Run } from './run';
import type { Offer, RunActions } from './run-actions';
import type { Runs } from './runs';
import { applyRemedy, continueCommand, sampleOf, takeSuggestion } from './solve-command';
import type { Studies } from './studies';

export interface ButtonParts {
  readonly runs: Runs;
  readonly server: Server;
  readonly studies: Studies;
  readonly actions: RunActions;
  readonly panel: {
    compare(uri: vscode.Uri, methods: readonly Method[], options: Partial<SolveOptions>): unknown;
    showStudy(
      run: Run,
      kind: Question['kind'],
      work: Promise<Reply | undefined>,
    ): Promise<Reply | undefined>;
  };
}

/** The panel's buttons that need the run's model. */
export function pressModelButton(parts: ButtonParts, run: Run, message: FromRunPage): unknown {
  const { runs, server, studies, actions, panel } = parts;
  const take = (
    act: Parameters<RunActions['take']>[3],
    offer: Offer = 'Solve the Edited Text',
  ): Promise<unknown> => actions.take(run, message.type, offer, act);
  switch (message.type) {
    case 'continue':
      return take((uri) => continueCommand(runs, run, uri));
    case 'find-prices':
      return take((uri) => continueCommand(runs, run, uri, { duals: true }));
    case 'compare':
      return take((uri) =>
        panel.compare(uri, message.methods, { ...sampleOf(run), timeLimit: message.timeLimit }),
      );
    case 'assess':
      return take(
        (uri, isOwnText) => assessRun(parts, run, uri, isOwnText),
        'Assess the Edited Text',
      );
    case 'show-structure':
      return take(
        (uri) => vscode.commands.executeCommand('benders.showStructure', uri),
        'Use the Edited Text',
      );
    case 'suggestion':
      return take(
        (uri) => takeSuggestion(runs, run, uri, message.suggestion),
        message.suggestion === 'suggest-decomposition' ? 'Use the Edited Text' : undefined,
      );
    case 'remedy': {
      // The page only says which button was pressed; what it does is worked out here.
      const { remedy } = diagnose(run.summary) ?? {};
      if (remedy?.label !== message.label) return undefined;
      return take((uri) => applyRemedy(runs, run, uri, remedy), 'Use the Edited Text');
    }
    // A name is found in any text.
    case 'reveal':
      return run.uri
        ? revealInModel(server, run.uri, message)
        : showInformation(`${run.summary.started?.file} is not in this workspace.`);
    // The study itself refuses another text, and the tab says so.
    case 'ask-costs':
    case 'ask-scenario': {
      const plan = run.answer?.solution;
      if (!plan || !run.uri) return undefined;
      const question: Question =
        'scenario' in message
          ? { kind: 'scenario', plan, scenario: message.scenario }
          : { kind: 'costs', plan };
      return panel.showStudy(run, question.kind, studies.askAbout(run, run.uri, question));
    }
    default:
      return undefined;
  }
}

/** With the run's sample. The figures of another text go to the log alone, and never under the run. */
export function assessRun(
  { studies, panel }: ButtonParts,
  run: Run,
  uri: vscode.Uri,
  isOwnText: boolean,
): Promise<Reply | undefined> {
  if (!isOwnText) return studies.assess(uri, sampleOf(run));
  const assessing = studies.assess(uri, sampleOf(run), run.summary.model?.modelHash);
  return panel.showStudy(run, 'assessment', assessing);
}

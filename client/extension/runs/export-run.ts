import * as vscode from 'vscode';
import { isTooLongAString, TOO_LONG } from '../../../core/project/write-project';
import { eventsAsLines, iterationsAsCsv, masterAsLp, solutionAs } from '../../../core/run/exports';
import { type Members, tidyCsv } from '../../../core/run/tidy-csv';
import { showError, showInformation } from '../messages';
import { saveFile } from '../save-file';
import type { Run } from './run';

interface ExportKind {
  readonly label: string;
  readonly suffix: string;
  /** Gives nothing if the run has no such thing. */
  readonly content: (
    run: Run,
    drawChart: (run: Run) => Promise<Uint8Array | undefined>,
  ) => string | undefined | Promise<Uint8Array | undefined>;
}

const KINDS = new Map<unknown, ExportKind>([
  [
    'sol',
    {
      label: 'Solution (.sol)',
      suffix: '.sol',
      content: ({ answer }) => answer && solutionAs('sol', answer),
    },
  ],
  [
    'solution-csv',
    {
      label: 'Solution (CSV)',
      suffix: '-solution.csv',
      content: ({ answer }) => answer && solutionAs('csv', answer),
    },
  ],
  [
    'variables-csv',
    {
      label: 'Solution by family (tidy CSV, one column an index)',
      suffix: '-variables.csv',
      content: ({ answer }) => answer && tidyCsv(answer, 'variables'),
    },
  ],
  [
    'rows-csv',
    {
      label: 'Prices of the rows (tidy CSV)',
      suffix: '-rows.csv',
      content: ({ answer }) => answer && tidyCsv(answer, 'rows'),
    },
  ],
  [
    'iterations-csv',
    {
      label: 'Iterations (CSV)',
      suffix: '-iterations.csv',
      content: ({ events }) => iterationsAsCsv(events),
    },
  ],
  [
    'png',
    { label: 'Chart (PNG)', suffix: '-chart.png', content: (run, drawChart) => drawChart(run) },
  ],
  [
    'master',
    {
      label: 'Master with its cuts (LP)',
      suffix: '-master.lp',
      content: ({ events, summary }) =>
        masterAsLp(events, summary.started?.file ?? '', summary.isMaximizing),
    },
  ],
  [
    'run',
    {
      label: 'The whole run (JSON lines)',
      suffix: '-run.jsonl',
      content: ({ savedEvents }) => eventsAsLines(savedEvents),
    },
  ],
]);

/** Asks for the kind and the target where they are not given. Gives where the file went. */
export async function exportRun(
  run: Run,
  drawChart: (run: Run) => Promise<Uint8Array | undefined>,
  kindName: unknown,
  target: unknown,
): Promise<vscode.Uri | undefined> {
  const kind =
    KINDS.get(kindName) ??
    (await vscode.window.showQuickPick([...KINDS.values()], {
      title: 'Export from this run',
      ignoreFocusOut: true,
    }));
  if (kind === undefined) return undefined;
  let content;
  try {
    content = await kind.content(run, drawChart);
  } catch (error) {
    if (!isTooLongAString(error)) throw error;
    return void showError(TOO_LONG);
  }
  if (content === undefined)
    return void showInformation(
      `This run has no ${kind.label.replace(/ \(.*/, '').toLowerCase()} to export${run.isLive ? ' while it is running. Stop it first' : ''}.`,
    );
  return saveFile({ model: modelOf(run), suffix: kind.suffix, target }, content);
}

export async function exportFamily(run: Run, members: Members, label: string): Promise<void> {
  const content = run.answer && tidyCsv(run.answer, members, label);
  const name =
    label
      .match(/[a-z\d]+/gi)
      ?.join('_')
      .slice(0, 60) ?? 'family';
  if (content) await saveFile({ model: modelOf(run), suffix: `-${name}.csv` }, content);
}

function modelOf({ uri }: Run): vscode.Uri {
  return uri ?? vscode.Uri.from({ scheme: 'untitled', path: 'model' });
}

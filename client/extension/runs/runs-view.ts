import * as vscode from 'vscode';
import { countOf } from '../../../core/formats/counts';
import { formatGap, formatNumber, formatSeconds } from '../../../core/run/format-values';
import { describeResult, labelOfResult, STATUS_ICONS } from '../../../core/run/wording';
import type { RunEntry } from './run-entry';
import type { RunStore } from './run-store';

/** A file with its runs, the newest first. */
interface FileRuns {
  readonly runs: readonly RunEntry[];
}

/** `isEdited`: its text differs from that of the file's run before. */
type ListedRun = RunEntry & { readonly isEdited: boolean };

/** The workspace's recent solves by file. What tells two runs apart comes first, since the view is often narrow. */
export class RunsView implements vscode.TreeDataProvider<FileRuns | ListedRun> {
  readonly onDidChangeTreeData: vscode.Event<void>;

  constructor(private readonly store: RunStore) {
    this.onDidChangeTreeData = store.onDidChange;
  }

  async getChildren(parent?: FileRuns | ListedRun): Promise<FileRuns[] | ListedRun[]> {
    if (parent !== undefined)
      return ('runs' in parent ? parent.runs : []).map((entry, at, runs) => ({
        ...entry,
        isEdited: entry.modelHash !== (runs.at(at + 1) ?? entry).modelHash,
      }));
    const byFile = new Map<string, RunEntry[]>();
    for (const entry of await this.store.list())
      byFile.set(keyOf(entry), [...(byFile.get(keyOf(entry)) ?? []), entry]);
    return Array.from(byFile.values(), (runs) => ({ runs }));
  }

  getTreeItem(item: FileRuns | ListedRun): vscode.TreeItem {
    return 'runs' in item ? itemOfFile(item) : itemOfRun(item, this.store.isLive(item.id));
  }
}

export function describeEntry({ result, method, startedAt }: RunEntry, isLive: boolean): string {
  const state = result
    ? `${method} · ${describeResult(result)} · ${formatSeconds(result.seconds)}`
    : `${method} · ${isLive ? 'running' : 'cut short'}`;
  return `${state} · ${new Date(startedAt).toLocaleString(undefined, { dateStyle: 'short', timeStyle: 'medium' })}`;
}

/** The time of day, with the date unless that is today. */
export function describeTime(startedAt: string): string {
  const start = new Date(startedAt);
  const isToday = start.toDateString() === new Date().toDateString();
  return start.toLocaleString(undefined, {
    hourCycle: 'h23',
    hour: '2-digit',
    minute: '2-digit',
    ...(isToday ? { second: '2-digit' } : { month: 'short', day: 'numeric' }),
  });
}

function keyOf({ uri, file }: RunEntry): string {
  return uri ?? file;
}

function itemOfFile({ runs }: FileRuns): vscode.TreeItem {
  const { file, uri } = runs[0];
  const path = uri === undefined ? file : vscode.workspace.asRelativePath(vscode.Uri.parse(uri));
  return {
    id: keyOf(runs[0]),
    label: file,
    // Files of one name differ in their folders.
    description: path.slice(0, Math.max(0, path.lastIndexOf('/'))),
    tooltip: `${path}, ${countOf(runs.length, 'run')}`,
    collapsibleState: vscode.TreeItemCollapsibleState.Expanded,
    contextValue: 'file',
  };
}

function itemOfRun(entry: ListedRun, isLive: boolean): vscode.TreeItem {
  const { id, file, result, method, startedAt, modelHash, isEdited } = entry;
  const state = result ? labelOfResult(result).toLowerCase() : isLive ? 'running' : 'cut short';
  const objective = result?.objective ?? null;
  const gap = result?.status === 'optimal' ? null : (result?.gap ?? null);
  const details = [
    objective !== null && state,
    gap !== null && `gap ${formatGap(gap)}`,
    isEdited && 'after an edit',
    method,
    result && formatSeconds(result.seconds),
  ];
  const icon = isLive ? 'pulse' : result ? STATUS_ICONS[result.status] : 'debug-disconnect';
  return {
    id,
    label: `${describeTime(startedAt)} · ${objective === null ? state : formatNumber(objective)}`,
    description: details.filter(Boolean).join(' · '),
    tooltip: `${file}\n${describeEntry(entry, isLive)}\nModel ${modelHash.slice(0, 12)}`,
    iconPath: new vscode.ThemeIcon(icon),
    contextValue: isLive ? 'live' : 'ended',
    command: { title: 'Open Run', command: 'benders.openRun', arguments: [entry] },
  };
}

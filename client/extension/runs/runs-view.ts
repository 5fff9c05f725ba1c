import * as vscode from 'vscode';
import { formatSeconds } from '../../../core/run/format-values';
import { describeResult, STATUS_ICONS } from '../../../core/run/wording';
import type { RunEntry, RunStore } from './run-store';

/** The list of the workspace's recent solves. */
export class RunsView implements vscode.TreeDataProvider<RunEntry> {
  readonly onDidChangeTreeData: vscode.Event<void>;

  constructor(private readonly store: RunStore) {
    this.onDidChangeTreeData = store.onDidChange;
  }

  getChildren(parent?: RunEntry): Promise<RunEntry[]> {
    return parent ? Promise.resolve([]) : this.store.list();
  }

  getTreeItem(entry: RunEntry): vscode.TreeItem {
    const isLive = this.store.isLive(entry.id);
    const icon = isLive
      ? 'sync~spin'
      : entry.result
        ? STATUS_ICONS[entry.result.status]
        : 'debug-disconnect';
    const description = describeEntry(entry, isLive);
    return {
      id: entry.id,
      label: entry.file,
      description,
      tooltip: `${entry.file}\n${description}\nModel ${entry.modelHash.slice(0, 12)}`,
      iconPath: new vscode.ThemeIcon(icon),
      contextValue: isLive ? 'live' : 'ended',
      command: { title: 'Open Run', command: 'benders.openRun', arguments: [entry] },
    };
  }
}

export function describeEntry({ result, method, startedAt }: RunEntry, isLive: boolean): string {
  const state = result
    ? `${method} · ${describeResult(result)} · ${formatSeconds(result.seconds)}`
    : `${method} · ${isLive ? 'running' : 'cut short'}`;
  return `${state} · ${new Date(startedAt).toLocaleString(undefined, { dateStyle: 'short', timeStyle: 'short' })}`;
}

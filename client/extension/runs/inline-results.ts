import type * as vscode from 'vscode';
import { formatNumber } from '../../../core/run/format-values';
import { describeResult } from '../../../core/run/wording';
import type { Server } from '../language-client';
import type { Run } from './run';

/** Hands a run's result to the language server, which shows it in the model's text. */
export async function showInline(
  server: Server,
  { uri, result, answer, summary }: Run,
): Promise<void> {
  if (uri === undefined || answer === undefined || summary.model === undefined) return;
  const { solution, prices, objective } = answer;
  const { conflict, runaway } = result ?? {};
  const shown = {
    label: result
      ? describeResult(result)
      : `cut short${objective === null ? '' : `, ${formatNumber(objective)}`}${answer.sample ? ' for a sample' : ''}`,
    modelHash: summary.model.modelHash,
    asciiHash: summary.model.asciiHash,
    names: solution?.names.join('\n') ?? '',
    values: packed(solution?.values ?? []),
    prices: prices
      ? {
          rows: prices.duals.names.join('\n'),
          duals: packed(prices.duals.values),
          reducedCosts: packed(prices.reducedCosts),
          areIntegersFixed: prices.areIntegersFixed,
        }
      : undefined,
    conflict,
    runaway,
  };
  await server.ask('benders/showResult', uri, { shown });
}

export async function clearInline(server: Server, uri: vscode.Uri): Promise<void> {
  await server.ask('benders/showResult', uri, { shown: null });
}

function packed(values: readonly number[]): string {
  return Buffer.from(Float64Array.from(values).buffer).toString('base64');
}

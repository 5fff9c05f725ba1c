import { countOf, formatCount, describeScenarios } from '../formats/counts';
import { printable } from '../formats/diagnostics';
import { formatDiagnostic } from '../formats/line-index';
import { describeAnswer, MOST_LISTED } from './answer-lines';
import { describeCluster, describeClusterWork, describeWorker } from './cluster-lines';
import { diagnose, SECONDS_WORTH_A_REMEDY } from './diagnosis';
import type {
  ClusterEvent,
  DecompositionEvent,
  FinishedEvent,
  IterationEvent,
  ModelEvent,
  RaceEvent,
  RunEvent,
} from './events';
import { formatAligned, formatGap, formatNumber, formatSeconds } from './format-values';
import { RunSummary } from './summary';
import {
  describeActivity,
  describeApproximation,
  describeBound,
  describeConflict,
  describeMaster,
  describePrices,
  describeRunaway,
  describeSteps,
  isWonByDirect,
  PROOF_SENTENCES,
  RUNAWAY,
  labelOfResult,
  describeSample,
} from './wording';

const MOST_WARNINGS = 10;
const ROWS_BETWEEN_HEADINGS = 50;
const SECONDS_BETWEEN_RACE_ROWS = 2;
const SECONDS_BETWEEN_CLUSTER_ROWS = 10;
const MOST_NAMED_WORKERS = 8;

/** A negative width aligns to the left. */
type Column = readonly [heading: string, width: number, cell: (event: IterationEvent) => string];

const COLUMNS: readonly Column[] = [
  ['iter', 6, (event) => String(event.iteration)],
  ['phase', -7, (event) => event.phase],
  ['lower bound', 14, (event) => formatAligned(event.lower)],
  ['upper bound', 14, (event) => formatAligned(event.upper)],
  ['gap', 8, (event) => formatGap(event.gap)],
  ['opt', 5, (event) => String(event.optimalityCuts)],
  ['feas', 5, (event) => String(event.feasibilityCuts)],
  ['int', 5, (event) => String(event.integerCuts ?? 0)],
  ['master', 6, (event) => formatSeconds(event.masterSeconds)],
  ['blocks', 6, (event) => formatSeconds(event.blockSeconds)],
  ['time', 6, (event) => formatSeconds(event.seconds)],
];

/** Turns the events of one run into the lines that the output panel and the terminal show. */
export class RunLog {
  private readonly summary = new RunSummary();
  private lastRaceRowAt = -Infinity;
  private lastClusterRowAt = -Infinity;

  linesFor(event: RunEvent): string[] {
    this.summary.add(event);
    return this.describe(event).map(printable);
  }

  private describe(event: RunEvent): string[] {
    switch (event.type) {
      case 'started':
        return [`Solving ${event.file}`];
      case 'model':
        return this.describeModel(event);
      case 'decomposition':
        return describeDecomposition(event);
      case 'notice':
        return [`Note: ${event.message}`];
      case 'activity':
        return [field(formatSeconds(event.seconds), describeActivity(event))];
      case 'master':
      case 'detail':
      case 'detail-limit':
      case 'bounds':
      case 'checkpoint':
        return [];
      case 'iteration':
        return event.steps ? this.describeSteps(event) : tableLines(event, this.columns);
      case 'race':
        return this.describeRace(event);
      case 'cluster':
        return this.describeCluster(event);
      case 'finished':
        return this.describeResult(event);
      case 'refused':
        return [
          ...event.diagnostics.map((found) => formatDiagnostic(this.file, found)),
          event.message,
        ];
    }
  }

  private get file(): string {
    return this.summary.started?.file ?? '';
  }

  private get columns(): readonly Column[] {
    const hasIntegers = this.summary.decomposition?.blockIntegers !== undefined;
    return COLUMNS.filter(([heading]) => hasIntegers || heading !== 'int');
  }

  /** An LP has no bounds to show on its way. */
  private describeSteps({ seconds }: IterationEvent | RaceEvent): string[] {
    return [field(formatSeconds(seconds), `direct: ${describeSteps(this.summary.steps ?? {})}`)];
  }

  private describeRace(event: RaceEvent): string[] {
    const { state, seconds, lower, upper, gap, steps } = event;
    if (
      state !== 'running' ||
      this.summary.method === 'direct' ||
      seconds < this.lastRaceRowAt + SECONDS_BETWEEN_RACE_ROWS
    )
      return [];
    if (steps === undefined && lower === null && upper === null) return [];
    this.lastRaceRowAt = seconds;
    if (steps) return this.describeSteps(event);
    const bounds = [formatAligned(lower), formatAligned(upper), formatGap(gap)];
    const cells = ['', 'direct', ...bounds];
    return [
      asRow(this.columns, ([heading], at) =>
        heading === 'time' ? formatSeconds(seconds) : (cells[at] ?? ''),
      ),
    ];
  }

  private describeCluster(event: ClusterEvent): string[] {
    const { present, seconds } = event;
    const isDue = seconds >= this.lastClusterRowAt + SECONDS_BETWEEN_CLUSTER_ROWS;
    if (!isDue || !present.some(({ load }) => load > 0)) return [];
    this.lastClusterRowAt = seconds;
    const named = present.length <= MOST_NAMED_WORKERS ? present : [];
    return [
      field('Cluster', describeCluster(event)),
      ...named.map((worker) => field('', describeWorker(worker))),
    ];
  }

  private describeModel(model: ModelEvent): string[] {
    const hidden = model.warnings.length - MOST_WARNINGS;
    return [
      ...model.warnings
        .slice(0, MOST_WARNINGS)
        .map((warning) => formatDiagnostic(this.file, warning)),
      ...(hidden > 0 ? [`and ${countOf(hidden, 'more warning')}`] : []),
      field(
        'Model',
        `${model.sense}, ${countOf(model.columns, 'variable')} (${formatCount(model.integers)} integer), ` +
          `${countOf(model.rows, 'row')}, ${countOf(model.nonzeros, 'nonzero')}; read in ${formatSeconds(model.seconds)}`,
      ),
      ...(model.scenarios === undefined
        ? []
        : [
            field(
              'Stochastic',
              `that is the core of ${describeScenarios(model.scenarios)}${model.stages ? ` in ${model.stages} stages` : ''}${model.sample ? `; solving ${describeSample(model.sample)}` : ''}`,
            ),
          ]),
    ];
  }

  private describeResult(result: FinishedEvent): string[] {
    const { masterSeconds, blockSeconds, integerCuts } = this.summary;
    const lines = ['', field('Status', labelOfResult(result))];
    if (result.reason !== null) lines.push(field('Reason', result.reason));
    if (result.status !== 'infeasible' && result.status !== 'unbounded') {
      lines.push(
        field(
          'Objective',
          result.objective === null ? 'no solution found' : formatNumber(result.objective),
        ),
        field('Bound', result.bound === null ? 'none proven' : formatNumber(result.bound)),
      );
    }
    if (result.gap !== null) lines.push(field('Gap', formatGap(result.gap)));
    if (result.proof !== null) lines.push(field('Proof', PROOF_SENTENCES[result.proof]));
    if (result.approximate) {
      const wasGapGiven = this.summary.started?.lpGap === undefined;
      lines.push(field('Values', describeApproximation(result.prices !== null, wasGapGiven)));
    }
    if (result.prices) lines.push(field('Prices', describePrices(result.prices)));
    if (result.method !== 'direct' && this.summary.race && result.finishedBy !== null)
      lines.push(
        field(
          'Finished by',
          isWonByDirect(result)
            ? 'HiGHS on the whole model, before Benders'
            : 'Benders, before HiGHS on the whole model',
        ),
      );
    if (result.method === 'direct') {
      lines.push(
        field('Time', `${formatSeconds(result.seconds)}, solved directly (not decomposed)`),
      );
    } else {
      const cuts = `${formatCount(result.optimalityCuts)} optimality and ${formatCount(result.feasibilityCuts)} feasibility cuts`;
      const ofIntegers =
        integerCuts > 0 ? `, ${formatCount(integerCuts)} of them from the blocks' integers` : '';
      const shares = `master ${formatSeconds(masterSeconds)}, blocks ${formatSeconds(blockSeconds)}`;
      lines.push(
        field('Iterations', `${formatCount(result.iterations)}, with ${cuts}${ofIntegers}`),
        field('Time', `${formatSeconds(result.seconds)} (${shares})`),
      );
    }
    if (result.cluster) lines.push(field('Cluster', describeClusterWork(result.cluster)));
    const diagnosis = result.seconds < SECONDS_WORTH_A_REMEDY ? undefined : diagnose(this.summary);
    if (diagnosis) lines.push(field('Diagnosis', diagnosis.message));
    lines.push(...describeExplanation(result));
    // The result comes last, because the end of the log is what stays in view.
    return [...describeAnswer(result, this.summary.model?.scenarios !== undefined), ...lines];
  }
}

function describeExplanation({ conflict, runaway }: FinishedEvent): string[] {
  const list = (label: string, heading: string, items: readonly string[]): string[] => [
    field(label, heading),
    ...items.slice(0, MOST_LISTED).map((item) => `  ${item}`),
    ...(items.length > MOST_LISTED
      ? [`  and ${formatCount(items.length - MOST_LISTED)} more`]
      : []),
  ];
  if (conflict)
    return list('Conflict', describeConflict(conflict), [
      ...conflict.rows.map((row) => `row ${row}`),
      ...conflict.bounds.map(describeBound),
    ]);
  if (runaway)
    return list(
      'Runaway',
      RUNAWAY,
      runaway.map(({ column, rate }) => `${column} ${describeRunaway(rate)}`),
    );
  return [];
}

function describeDecomposition(event: DecompositionEvent): string[] {
  if (event.method === 'direct')
    return [field('Method', 'direct: HiGHS on the whole model, not decomposed')];
  const largest = `${countOf(event.largestBlockColumns, 'variable')} and ${countOf(event.largestBlockRows, 'row')}`;
  const integers = event.blockIntegers
    ? `; they hold ${countOf(event.blockIntegers, 'integer')}`
    : '';
  return [
    field('Partition', `from ${event.sourceTitle}${event.shape ? `: ${event.shape.counts}` : ''}`),
    ...(event.shape ? [field('', event.shape.names)] : []),
    field('Master', describeMaster(event)),
    field(
      'Blocks',
      `${formatCount(event.blocks)}, ${event.blocks > 1 ? 'the largest ' : ''}with ${largest}${integers}`,
    ),
    field('Method', event.method),
  ];
}

function tableLines(event: IterationEvent, columns: readonly Column[]): string[] {
  const row = asRow(columns, ([, , cell]) => cell(event));
  if (event.iteration % ROWS_BETWEEN_HEADINGS !== 1) return [row];
  return ['', asRow(columns, ([heading]) => heading), row];
}

function asRow(columns: readonly Column[], cellOf: (column: Column, at: number) => string): string {
  return columns
    .map((column, at) => {
      const [cell, width] = [cellOf(column, at), column[1]];
      return width < 0 ? cell.padEnd(-width) : cell.padStart(width);
    })
    .join('  ');
}

export function field(label: string, value: string): string {
  return `${label.padEnd(11)} ${value}`;
}

import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Reading } from '../../formats/reading';
import { objectiveOf } from '../../model/check-solution';
import { NO_BOUNDS } from '../../run/bounds';
import type { RunEvent } from '../../run/events';
import type { OpenBlocks } from '../blocks/block-evaluator';
import { explain } from '../explain/explain';
import { instantiateHighs } from '../lp/highs';
import { areScenariosAsClaimed } from '../methods/check-scenarios';
import type { Engine } from '../methods/engine';
import { solveAndFinish } from '../methods/finishing';
import { outlineOf } from '../plan/outline';
import type { Plan } from '../plan/plan';
import { readForSolving } from '../plan/read-for-solving';
import { CONTRADICTION } from '../progress/ending';
import type { TreeLink } from '../search/tree/sharing';
import { ClusterBlocks } from './cluster-blocks';
import { announce } from './heartbeat';
import {
  type CoordinatorMessage,
  type CoordinatorTask,
  type LaneMessage,
  now,
  Signal,
  Turn,
} from './messages';
import { hasSpareCore, openPartner } from './partner-thread';
import { firstAlgorithmFor } from './race';
import { helpersFor, startEarlyFor, ThreadedBlocks } from './threaded-blocks';
import { WaitingThreads } from './waiting-threads';

/** What a thread that is kept has of its last solve. */
const kept: { reading?: Reading; helpers?: WaitingThreads } = {};

export async function runCoordinator(
  task: CoordinatorTask,
  supervisor: MessagePort,
): Promise<void> {
  const post = (message: CoordinatorMessage): void => supervisor.postMessage(message);
  const emit = (event: RunEvent): void => post({ kind: 'event', event });
  const seconds = (): number => (now() - task.startedAt) / 1000;
  const { signals, board, rivalAlgorithm, isStandIn } = task;
  // Every long step asks this often, so it is also where a solve waits while it is paused.
  const isCancelled = (): boolean => {
    if (rivalAlgorithm && Atomics.load(signals, Signal.Pause) === 1)
      Atomics.wait(signals, Signal.Pause, 1);
    const otherTurn = isStandIn ? Turn.Benders : rivalAlgorithm ? undefined : Turn.StandIn;
    if (otherTurn !== undefined && Atomics.load(signals, Signal.Turn) === Number(otherTurn))
      Atomics.wait(signals, Signal.Turn, otherTurn);
    return Atomics.load(signals, Signal.Cancel) === 1;
  };

  const plan = readForSolving(task, seconds, emit, task.mayBeKept ? kept : {}, () =>
    announce(board, 'partitioning'),
  );
  if (plan === undefined) return post({ kind: 'refused' });
  const isWrittenOut = plan.groups === undefined;
  const threads = task.options.threads ?? availableParallelism();
  const lpAlgorithm = rivalAlgorithm ?? firstAlgorithmFor(plan.model.rowLower.length, threads);
  if (rivalAlgorithm === undefined)
    post({
      kind: 'planned',
      outline: outlineOf(plan),
      isWrittenOut,
      lpAlgorithm,
    });

  if (task.mayBeKept) kept.helpers ??= new WaitingThreads(task.runtime.workerScript, 'helper');
  const helpers = helpersFor(
    task.runtime,
    task.options.method === 'direct' ? 1 : threads,
    kept.helpers,
  );
  if (task.link === undefined) startEarlyFor(plan, helpers);
  const highs = await instantiateHighs(task.runtime.compiledHighs);
  let partner: TreeLink | undefined;
  // A second tree takes the core of one helper, and is the first to rest for a rival.
  const lentThreads = (): number =>
    Atomics.load(signals, Signal.LentThreads) +
    Number(partner?.isBroken === false && hasSpareCore(task));
  const openLocally: OpenBlocks = (blocks, throwIfInterrupted) =>
    new ThreadedBlocks(highs, blocks, throwIfInterrupted, helpers, lentThreads, board);
  const cluster = task.link && new ClusterBlocks(task.link, openLocally);
  let best: Float64Array | undefined;
  const engine: Engine = {
    highs,
    openBlocks: cluster?.open ?? openLocally,
    openPartner: () => (hasSpareCore(task) ? (partner = openPartner(task, plan)) : undefined),
    remember: task.keepsMemory ? (memory) => post({ kind: 'memory', memory }) : undefined,
  };
  const { outcome, prices } = await solveAndFinish(plan, task.options, engine, {
    seconds,
    emit,
    isCancelled,
    announce: (activity) => announce(board, activity),
    emitSolution: (values, event) => {
      best = values.slice(0, plan.original.cost.length);
      post({ kind: 'solution', values: best, event });
    },
    takeSharedSolution: () => latestMessage(supervisor) as Float64Array | undefined,
    reach: (verdict, deadline) => post({ kind: 'reached', outcome: verdict, deadline }),
    settle: (verdict, deadline) => {
      partner?.close();
      post({ kind: 'settled', outcome: verdict, deadline });
      return finalSolution(supervisor);
    },
    lpAlgorithm,
    isRival: rivalAlgorithm !== undefined,
    randomSeed: Number(isStandIn === true),
    skipsDetails: task.skipsDetails,
  });
  partner?.close();

  const { conflictTime, timeLimit } = task.options;
  if (cluster?.hasBeenUsed && !isWrittenOut && best && outcome.status !== 'unbounded') {
    const host = {
      seconds,
      emit,
      isOver: () => isCancelled() || seconds() >= (timeLimit ?? Infinity),
    };
    announce(board, 'blocks');
    const isSound = await areScenariosAsClaimed(plan, best, openLocally, host);
    if (isSound !== undefined) post({ kind: 'rechecked', isSound });
  }
  if ((outcome.status === 'infeasible' || outcome.status === 'unbounded') && conflictTime > 0) {
    post({ kind: 'verdict', outcome });
    announce(board, 'explaining');
    const deadline = Math.min(seconds() + conflictTime, timeLimit ?? Infinity);
    const clock = { secondsLeft: () => (isCancelled() ? 0 : deadline - seconds()) };
    const witness = explain(outcome.status, plan, highs, clock, (explanation) =>
      post({ kind: 'explanation', explanation }),
    );
    if (witness) return reportContradiction(plan, witness, seconds(), post);
  }
  post({ kind: 'outcome', outcome, prices, isLastWord: true });
}

/** The solution takes the place of the run's bounds. Where the scenarios are not written out, the result has no room for it. */
function reportContradiction(
  { original, groups }: Plan,
  values: Float64Array,
  seconds: number,
  post: (message: CoordinatorMessage) => void,
): void {
  const side = original.sense === 'maximize' ? 'lower' : 'upper';
  const event: RunEvent = { type: 'bounds', seconds, ...NO_BOUNDS };
  if (groups) post({ kind: 'event', event });
  else
    post({ kind: 'solution', values, event: { ...event, [side]: objectiveOf(original, values) } });
  post({ kind: 'outcome', outcome: { status: 'failed', reason: CONTRADICTION }, isLastWord: true });
}

/** Solutions of other lanes may still be on their way before it. */
async function finalSolution(supervisor: MessagePort): Promise<Float64Array> {
  for await (const [message] of on(supervisor, 'message') as AsyncIterable<[LaneMessage]>)
    if ('final' in message) return message.final;
  throw new Error('The supervisor has gone.');
}

function latestMessage(port: MessagePort): unknown {
  let latest: unknown;
  for (let received; (received = receiveMessageOnPort(port));) latest = received.message;
  return latest;
}

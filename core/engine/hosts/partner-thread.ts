import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { isSameArray } from '../../model/sparse-matrix';
import { LocalBlocks } from '../blocks/local-blocks';
import { instantiateHighs } from '../lp/highs';
import type { Engine } from '../methods/engine';
import { helpWithTree } from '../methods/partner';
import type { Plan } from '../plan/plan';
import { preparePlan } from '../plan/prepare-plan';
import { readForSolving } from '../plan/read-for-solving';
import type { Letter, TreeLink } from '../search/tree/sharing';
import { type CoordinatorTask, now, type PartnerTask, Signal } from './messages';
import { WaitingThreads } from './waiting-threads';

const PAUSE_MILLISECONDS = 3;

/** Beside the first tree and the rivals that are running. */
export function hasSpareCore({ options, signals }: CoordinatorTask | PartnerTask): boolean {
  const threads = options.threads ?? availableParallelism();
  return threads > 1 + Atomics.load(signals, Signal.RunningRivals);
}

/** Starts a thread for a second tree. It reads the model for itself. */
export function openPartner(task: CoordinatorTask, plan: Plan): TreeLink {
  const { port1, port2 } = new MessageChannel();
  const { partOfColumn } = plan.decomposition;
  const worker = new WaitingThreads(task.runtime.workerScript, 'partner').take(
    { ...task, role: 'partner', link: undefined, port: port2, partOfColumn },
    [port2],
  );
  const link = new PortLink(port1, () => void worker.terminate());
  // Whatever went wrong there, the first tree does the work again, and meets the trouble itself if it is real.
  worker.on('error', () => link.close()).on('exit', () => link.close());
  return link;
}

export async function runPartner(task: PartnerTask): Promise<void> {
  const { signals, runtime } = task;
  const options = { ...task.options, iterationLimit: null };
  const seconds = (): number => (now() - task.startedAt) / 1000;
  const ignore = (): void => {};
  const plan = readForSolving({ ...task, options }, seconds, ignore);
  if (plan === undefined || !isSameArray(plan.decomposition.partOfColumn, task.partOfColumn))
    return;
  const highs = await instantiateHighs(runtime.compiledHighs);
  const engine: Engine = {
    highs,
    openBlocks: (blocks, throwIfInterrupted) => new LocalBlocks(highs, blocks, throwIfInterrupted),
  };
  const host = {
    seconds,
    emit: ignore,
    emitSolution: ignore,
    isCancelled: () => Atomics.load(signals, Signal.Cancel) === 1,
  };
  const isResting = (): boolean => !hasSpareCore(task);
  await helpWithTree(preparePlan(plan), options, engine, host, new PortLink(task.port), isResting);
}

class PortLink implements TreeLink {
  isBroken = false;

  constructor(
    private readonly port: MessagePort,
    private readonly onClose?: () => void,
  ) {}

  send(letter: Letter): void {
    this.port.postMessage(letter);
  }

  receive(): Letter | undefined {
    return receiveMessageOnPort(this.port)?.message as Letter | undefined;
  }

  wait(): Promise<void> {
    return setTimeout(PAUSE_MILLISECONDS);
  }

  close(): void {
    this.isBroken = true;
    this.port.close();
    this.onClose?.();
  }
}

import type { MessagePort } from 'node:worker_threads';
import type {
  BlockAnswer,
  BlockEvaluator,
  BlockRequest,
  OpenBlocks,
} from '../blocks/block-evaluator';
import type { LinkReply, LinkRequest } from './messages';

const MILLISECONDS_BETWEEN_INTERRUPTIONS = 50;

/** The coordinator's end of the link: it asks the cluster about the blocks, and solves here those that come back unanswered. */
export class ClusterBlocks {
  /** Some answer has come from a worker. */
  hasBeenUsed = false;
  private sets = 0;
  private isBroken = false;
  private readonly replies = new Map<number, LinkReply['answers']>();
  private wake = (): void => {};

  constructor(
    private readonly link: MessagePort,
    private readonly openLocally: OpenBlocks,
  ) {
    link
      .on('message', ({ set, answers }: LinkReply) => {
        this.replies.set(set, answers);
        this.wake();
      })
      .once('close', () => (this.isBroken = true));
  }

  readonly open: OpenBlocks = (blocks, throwIfInterrupted) => {
    const set = ++this.sets;
    let local: BlockEvaluator | undefined;
    let isOpen = false;
    return {
      evaluate: async (request) => {
        if (!isOpen) this.post({ kind: 'open', set, blocks });
        isOpen = true;
        const answers = await this.ask(set, request, throwIfInterrupted);
        const rest = request.blocks.filter((_, at) => answers[at] === undefined);
        this.hasBeenUsed ||= rest.length < request.blocks.length;
        if (rest.length === 0) return answers as BlockAnswer[];
        local ??= this.openLocally(blocks, throwIfInterrupted);
        const own = await local.evaluate({ ...request, blocks: rest });
        let next = 0;
        return request.blocks.map((_, at) => answers[at] ?? own[next++]);
      },
      dispose: async () => {
        this.post({ kind: 'close', set });
        await local?.dispose();
      },
    };
  };

  private async ask(
    set: number,
    request: BlockRequest,
    throwIfInterrupted: () => void,
  ): Promise<LinkReply['answers']> {
    const { replies } = this;
    this.post({ kind: 'evaluate', set, request: asPlainData(request) });
    const timer = setInterval(() => this.wake(), MILLISECONDS_BETWEEN_INTERRUPTIONS);
    try {
      while (!replies.has(set) && !this.isBroken) {
        throwIfInterrupted();
        await new Promise<void>((resolve) => (this.wake = resolve));
      }
      return replies.get(set) ?? [];
    } finally {
      clearInterval(timer);
      replies.delete(set);
    }
  }

  private post(request: LinkRequest): void {
    this.link.postMessage(request);
  }
}

/** The master's columns are given as the whole master, which need not travel. */
function asPlainData(request: BlockRequest): BlockRequest {
  if (request.strengthenWithin === undefined) return request;
  const { columnLower, columnUpper, isInteger } = request.strengthenWithin;
  return { ...request, strengthenWithin: { columnLower, columnUpper, isInteger } };
}

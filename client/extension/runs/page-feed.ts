import type { ToRunPage } from '../../../core/protocol/view-messages';
import { eventsMessage, savedAnswerMessage, valuesMessage } from './page-messages';
import type { Run } from './run';

/** How much of a run the page has. */
interface Sent {
  events: number;
  /** With the details that only the shown run needs. */
  isShown: boolean;
  hasValues: boolean;
}

/**
 * Gives the page the events of its runs, no faster than it draws them. A busy page would otherwise
 * fall behind, and say "Running" long after the end.
 */
export class PageFeed {
  private sent = new Map<Run, Sent>();
  private isDrawing = false;

  constructor(private readonly post: (message: ToRunPage) => void) {}

  /** The page has been loaded anew, and has nothing. */
  reset(): void {
    this.sent.clear();
  }

  /** The first is shown, and the others are overlaid. */
  follow(runs: readonly Run[]): void {
    this.sent = new Map(
      runs.map((run, index) => {
        const [sent, isShown] = [this.sent.get(run), index === 0];
        const isEnough = sent !== undefined && (sent.isShown || !isShown);
        return [run, isEnough ? { ...sent, isShown } : { events: 0, isShown, hasValues: false }];
      }),
    );
    this.sendEvents();
  }

  /** A run's end never waits. */
  update(run: Run): void {
    if (this.sent.has(run) && !(this.isDrawing && run.isLive)) this.sendEvents();
  }

  /** The page has drawn what it was given. The values are large, so they follow only when it shows the end. */
  drawn(): void {
    this.isDrawing = false;
    this.sendEvents();
    for (const [run, sent] of this.sent) {
      if (!sent.isShown || sent.hasValues || run.isLive) continue;
      sent.hasValues = true;
      const message = valuesMessage(run);
      if (message) this.post(message);
    }
  }

  private sendEvents(): void {
    for (const [run, sent] of this.sent) {
      if (sent.events === run.events.length) continue;
      this.post(eventsMessage(run, run.events.slice(sent.events), sent.isShown));
      if (run.isCutShort) this.post(savedAnswerMessage(run));
      sent.events = run.events.length;
      this.isDrawing = true;
    }
  }
}

import { closeSync, openSync, writeFileSync } from 'node:fs';
import { causeOf } from '../../core/files/disk';
import { UnwritableFileError } from '../../core/files/write-whole';
import type { RunEvent } from '../../core/run/events';
import { eventsAsLines } from '../../core/run/exports';

/** The file of `--events`. A disk that fills up does not cost the result: that fault is thrown only on closing. */
export class EventsFile {
  private readonly descriptor: number;
  private fault: UnwritableFileError | undefined;

  constructor(private readonly path: string) {
    try {
      this.descriptor = openSync(path, 'w');
    } catch (error) {
      throw new UnwritableFileError(path, causeOf(error));
    }
  }

  append(event: RunEvent): void {
    try {
      if (this.fault === undefined) writeFileSync(this.descriptor, eventsAsLines([event]));
    } catch (error) {
      this.fault = new UnwritableFileError(this.path, causeOf(error));
    }
  }

  close(): void {
    closeSync(this.descriptor);
    if (this.fault) throw this.fault;
  }
}

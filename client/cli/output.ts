import { closeSync, fstatSync, statSync, writeFileSync } from 'node:fs';
import { isatty } from 'node:tty';
import { causeOf } from '../../core/files/disk';

/** The reader has gone: one that has seen enough, such as `head`, or a terminal that was closed. That is no fault. */
const GONE = ['EPIPE', 'ECONNRESET', 'EOF'];

/** Standard output or standard error. Writing never throws, so that a solve outlives its log. */
class Output {
  /** Resolves when nothing that is written here can reach anyone. */
  readonly lost: Promise<void>;
  /** Some text could not be written, though it had a reader. */
  hasFailed = false;
  private isGone = false;
  private onLost = (): void => {};
  private readonly isFile: boolean;

  constructor(
    private readonly name: string,
    private readonly stream: NodeJS.WriteStream & { fd: number },
    /** Takes over after a fault. */
    private readonly spare?: Output,
  ) {
    this.lost = new Promise((resolve) => (this.onLost = resolve));
    const found = fstatSync(stream.fd);
    this.isFile = found.isFile() || (found.isCharacterDevice() && !stream.isTTY);
    stream.on('error', (error: Error) => this.fail(error));
  }

  readonly print = (line: string): void => this.write(`${line}\n`);

  readonly write = (text: string): void => {
    if (this.hasFailed) return this.spare?.write(text);
    if (this.isGone) return;
    try {
      // Node's stream does not notice when a disk takes only a part of the text.
      if (this.isFile) writeFileSync(this.stream.fd, text);
      else this.stream.write(text);
    } catch (error) {
      this.fail(error as Error);
      this.write(text);
    }
  };

  /** The shell has sent this output to that file, so to open it again would destroy what is there. */
  goesTo(path: string): boolean {
    try {
      const own = fstatSync(this.stream.fd, { bigint: true });
      const other = statSync(path, { bigint: true });
      return own.isFile() && own.ino === other.ino && own.dev === other.dev;
    } catch {
      return false;
    }
  }

  private fail(error: NodeJS.ErrnoException): void {
    if (this.isGone || this.hasFailed) return;
    this.isGone = this.stream.isTTY || GONE.includes(error.code ?? '');
    this.hasFailed = !this.isGone;
    if (this.isGone || this.spare === undefined) return this.onLost();
    this.spare.print(
      `error: Cannot write ${this.name}: ${causeOf(error)} The rest goes to ${this.spare.name}.`,
    );
    void this.spare.lost.then(this.onLost);
  }
}

export const stderr = new Output('standard error', process.stderr);
export const stdout = new Output('standard output', process.stdout, stderr);

// As it exits, Node restores the settings of its terminal, and aborts if that has gone. It passes over a closed descriptor.
const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
process.on('exit', () => {
  for (const descriptor of terminals) if (!isatty(descriptor)) closeSync(descriptor);
});

export function outputAt(path: string): Output | undefined {
  return [stdout, stderr].find((output) => output.goesTo(path));
}

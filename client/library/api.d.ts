// All that the library promises. It is shipped as it is, so it imports nothing.

/** The path of a file or of an Xpansion study's folder, or the text of an LP or MPS model. */
export type Input = string | { text: string; format?: 'lp' | 'mps'; name?: string };

export interface CheckOptions {
  /** Patterns for the master's variables, as in `build_*,line_*`. */
  master?: string;
  /** The path of a `.dec` or `.ann` file. */
  partition?: string;
}

/** Those of `benders solve`, with its defaults. */
export interface SolveOptions extends CheckOptions {
  method?: 'auto' | 'classic' | 'first-feasible' | 'tree' | 'direct';
  cuts?: 'per-block' | 'aggregated';
  race?: 'on' | 'off';
  /** If it is not given it is 1e-4, and an LP is then finished to 1e-8. */
  gap?: number;
  absoluteGap?: number;
  /** In seconds. */
  timeLimit?: number;
  iterationLimit?: number;
  threads?: number;
  /** In GiB, for the whole process. */
  memoryLimit?: number;
  conflictTime?: number;
  sample?: number;
  seed?: number;
  duals?: boolean;
  /** If it throws, the solve is stopped, and rejects with that. */
  onEvent?: (event: RunEvent) => void;
  /** Stops the solve within a second. It then resolves with the status `cancelled` and its best solution. */
  signal?: AbortSignal;
}

/** What `--events` writes, but for the master and the cuts. Later versions may add types. */
export interface RunEvent {
  readonly type: string;
  readonly seconds?: number;
  /** Of `iteration` and `bounds`, in the model's own sense. */
  readonly lower?: number | null;
  readonly upper?: number | null;
  readonly gap?: number | null;
  /** Of `notice`. */
  readonly message?: string;
  readonly [field: string]: unknown;
}

/** What `benders solve --json` prints. What is unknown or infinite is null. */
export interface SolveResult {
  status:
    | 'optimal'
    | 'infeasible'
    | 'unbounded'
    | 'time-limit'
    | 'iteration-limit'
    | 'cancelled'
    | 'failed';
  reason: string | null;
  objective: number | null;
  bound: number | null;
  gap: number | null;
  /** Whose word the bound or the status is. */
  proof: 'checked' | 'highs' | null;
  /** The status is HiGHS's word on risky numbers, and could not be confirmed. */
  unconfirmed: boolean;
  /** The objective is within the gap, but single values and prices may be further off. */
  approximate: boolean;
  finishedBy: 'benders' | 'direct' | null;
  iterations: number;
  blocks: number;
  seconds: number;
  /** Not null if the whole result is that of a sample of the scenarios. */
  sample: { size: number; seed: number } | null;
  /** Places where the model may not mean what was intended. */
  warnings: readonly Diagnostic[];
  /** By name. For SMPS, it is the first stage. */
  solution: Record<string, number> | null;
  decisions: Record<string, number> | null;
  duals: Record<string, number> | null;
  reducedCosts: Record<string, number> | null;
  [field: string]: unknown;
}

/** What `benders check --json` prints. */
export interface CheckResult {
  rows: number;
  columns: number;
  integers: number;
  nonzeros: number;
  diagnostics: readonly Diagnostic[];
}

/** Lines and columns count from 1. */
export interface Diagnostic {
  /** Present if it is in another file than the one that was named. */
  readonly file?: string;
  readonly severity: 'error' | 'warning' | 'information' | 'hint';
  readonly code: string;
  readonly message: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** The model cannot be read, has errors, or has parts that are not supported. */
export class ModelError extends Error {
  constructor(message: string, diagnostics?: readonly Diagnostic[]);
  readonly diagnostics: readonly Diagnostic[];
}

/** Solves on worker threads. It rejects with `ModelError`, or with `TypeError` for a wrong option. */
export function solve(model: Input, options?: SolveOptions): Promise<SolveResult>;

/** Reads on the calling thread. A model's errors are in the result; only one that cannot be read rejects. */
export function check(model: Input, options?: CheckOptions): Promise<CheckResult>;

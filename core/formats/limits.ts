/** Limits on what is read, each well above real use. docs/formats.md lists them. */
export const LIMITS = {
  xmlDepth: 32,
  /** Beyond this, a stochastic model is solved only as a sample. */
  scenarios: 100_000,
  /** The numbers in which all the outcomes of a stoch file differ from the core, inherited ones included. */
  differences: 20_000_000,
  /** The columns, rows and nonzeros of a deterministic equivalent, together. */
  expandedSize: 20_000_000,
} as const;

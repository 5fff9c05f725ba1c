/** Limits on what is read, each well above real use. docs/formats.md lists them. */
export const LIMITS = {
  /** Of a file, and of what it unpacks to. It is just below the longest string that JavaScript can hold. */
  textMebibytes: 500,
  /** Of all the problems of an Xpansion study. */
  studyMebibytes: 2000,
  nameLength: 10_000,
  xmlDepth: 32,
  expressionDepth: 1000,
  /** The characters that matching all the patterns of a partition may have to compare. */
  patternSteps: 1e9,
  /** Beyond this, a stochastic model is solved only as a sample. */
  scenarios: 10_000_000,
  stages: 1000,
  /** The numbers in which all the outcomes of a stoch file differ from the core, inherited ones included. */
  differences: 20_000_000,
  /** The columns, rows and nonzeros of a deterministic equivalent, together. */
  expandedSize: 20_000_000,
} as const;

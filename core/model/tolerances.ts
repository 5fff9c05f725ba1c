/** The tolerances on which a result's correctness rests. What only steers a search stands beside that search. */
export const TOLERANCES = {
  /** A bound or right-hand side of this size or more is infinite, as in HiGHS, CPLEX and SCIP. */
  infiniteBound: 1e20,
  /** HiGHS refuses a coefficient of this size or more. */
  largestCoefficient: 1e15,
  /** HiGHS takes a coefficient of this size or less for zero. */
  smallestCoefficient: 1e-9,
  /** The lowest that HiGHS lets the limit above be set. */
  smallestCoefficientAtBest: 1e-12,

  /** A reported solution may miss a row or bound by this, */
  feasibility: 1e-6,
  /** or by this share of the row's largest continuous term. */
  relativeFeasibility: 1e-9,
  /** Among reported prices, a reduced cost below this share of its terms is 0. */
  dualFeasibility: 1e-8,
  /** Of a price and its slack, one must be below this share of the numbers around it. */
  complementarity: 1e-6,
  /** In a scaled model, a value this near its bound is at it. */
  dust: 1e-10,
  /** A value this near a whole number counts as whole. */
  integrality: 1e-6,
  /** What HiGHS works to on an LP, for primal and dual values alike. */
  linearSolver: 1e-7,
  /** What HiGHS is asked for after its ordinary tolerances have let a bad point through. */
  strictSolver: 1e-9,
  /** A sum below this share of its terms is rounding noise. */
  cancellation: 1e-12,
  /** What a proof gives up for its own rounding, as a share of its terms: a few units in the last digit. */
  rounding: 4 * Number.EPSILON,
  /** In a scaled model, a bound this large only stands in for infinity, and would magnify noise as that does. */
  farBound: 1e7,
  /** On a variable with no bound, a reduced cost below this share of its terms is 0, */
  reducedCostNoise: 1e-14,
  /** and so is one below this share, as a large LP leaves them, */
  largeReducedCostNoise: 1e-11,
  /** if it is also below this share of the smallest cost. */
  negligibleCost: 1e-8,

  /** In a proof of infeasibility, a reduced cost below this share of its terms is 0 on any variable. */
  rayNoise: 1e-13,

  /** A value this small is shown as 0. Exports keep it. */
  shownAsZero: 1e-11,

  /** A cut that is violated by less than this share of its terms is not worth adding. */
  cutViolation: 1e-9,
  /** Along a direction of length 1, a fall below this share of the terms is no fall. */
  descent: 1e-7,

  /** A smaller relative gap than this is never asked of the search, so a gap of 0 ends. */
  smallestGap: 1e-9,
  /** When the search can do no better, a relative gap this small is rounding, not a stall. */
  roundingGap: 1e-6,
  /** A bound beyond a checked solution by this share means that something was computed wrongly. */
  boundCrossing: 1e-5,
  /** Keeps the relative gap defined when the best objective is 0. */
  gapDenominator: 1e-10,
} as const;

import { isSameArray, isSameMatrix } from '../../../model/sparse-matrix';
import { Expander } from '../../../stochastic/expand';
import { Scenarios } from '../../../stochastic/scenarios';
import { sizeOfScenario } from '../../../stochastic/two-stage';
import { type ScenarioGroups, scenariosOfGroup } from '../../plan/scenario-groups';
import { cheapestCost, cheapestWithin } from '../block-data';
import { type Piece, writePiece } from './piece';
import { Template } from './template';

/** A thread keeps written pieces with up to this many columns, rows and nonzeros in all. */
const LARGEST_KEPT_SIZE = 6_000_000;

/**
 * Gives each scenario as a piece, the quickest way. Most come from the template. With integers, preparing
 * may change a scenario in its own way, so each is written out once to see, and kept if it was changed.
 */
export class Pieces {
  readonly scenarios: Scenarios;
  readonly template: Template;
  /** Of the scenario that was entered last. */
  probability = 0;
  isFromTemplate = false;
  private readonly expander: Expander;
  private readonly isPlain: Uint8Array | undefined;
  private readonly kept = new Map<number, Piece>();
  private readonly mostKept: number;
  private latest: Piece | undefined;

  constructor(private readonly groups: ScenarioGroups) {
    this.scenarios = new Scenarios(groups.model, groups.sample);
    this.expander = new Expander(this.scenarios);
    this.template = new Template(groups);
    this.isPlain = groups.integers.length > 0 ? new Uint8Array(this.scenarios.count) : undefined;
    this.mostKept = LARGEST_KEPT_SIZE / sizeOfScenario(groups.model);
  }

  /** The piece may last only until the next call. */
  enter(scenario: number): Piece {
    const { scenarios, template, isPlain, kept } = this;
    this.probability = scenarios.enter(scenario);
    const mayBePlain = template.isUsable && this.probability > 0;
    this.isFromTemplate = mayBePlain && (isPlain === undefined || isPlain[scenario] === 1);
    if (this.isFromTemplate) return template.fill(scenarios.numbers);
    const known = kept.get(scenario);
    if (known !== undefined) return known;

    const piece = this.write(scenario);
    if (isPlain && mayBePlain && isAlike(piece, template.fill(scenarios.numbers))) {
      isPlain[scenario] = 1;
      return this.enter(scenario);
    }
    if (kept.size < this.mostKept) kept.set(scenario, piece);
    return piece;
  }

  /** For each group, its probability, and a lower bound on its cost or -inf. */
  survey(
    masterLower: Float64Array,
    masterUpper: Float64Array,
    throwIfInterrupted: () => void,
  ): { probabilities: Float64Array; cheapestCosts: Float64Array } {
    const { groups, scenarios } = this;
    const costOf = this.cheapestCosts(masterLower, masterUpper);
    const probabilities = new Float64Array(groups.count);
    const cheapestCosts = probabilities.map((sum, group) => {
      throwIfInterrupted();
      const { from, to } = scenariosOfGroup(groups, group, scenarios.count);
      for (let scenario = from; scenario < to; scenario++) {
        const probability = scenarios.enter(scenario);
        if (probability === 0) continue;
        probabilities[group] += probability;
        if (sum > -Infinity) sum += probability * costOf(scenario);
      }
      return sum;
    });
    return { probabilities, cheapestCosts };
  }

  /** A lower bound on the cost of the scenario that was entered last. Where it can, one bound serves all. */
  private cheapestCosts(lower: Float64Array, upper: Float64Array): (scenario: number) => number {
    const { groups, scenarios, template } = this;
    const ofScenario = (scenario: number): number => {
      const { block } = template.isUsable ? template.fill(scenarios.numbers) : this.write(scenario);
      return cheapestCost(block, lower, upper);
    };
    if (template.hasRandomColumns) return ofScenario;
    if (template.isUsable && !template.hasRandomBoundRows) {
      let ofFirst: number | undefined;
      return (scenario) => (ofFirst ??= ofScenario(scenario));
    }
    const withoutBoundRows = cheapestWithin(template.fill(groups.model.numbers).block);
    return withoutBoundRows > -Infinity ? () => withoutBoundRows : ofScenario;
  }

  /** Equal matrices become one object, so that a solver can keep its factors. */
  private write(scenario: number): Piece {
    const piece = writePiece(this.groups, this.expander, scenario);
    const { program } = piece.block;
    const matrix = this.latest?.block.program.matrix;
    return (this.latest =
      matrix && isSameMatrix(matrix, program.matrix)
        ? { ...piece, block: { ...piece.block, program: { ...program, matrix } } }
        : piece);
  }
}

function isAlike(written: Piece, filled: Piece): boolean {
  const [left, right] = [written.prepared.problem, filled.prepared.problem];
  const nonzeros = ({ matrix }: typeof left): Float64Array =>
    matrix.values.filter((value) => value !== 0);
  return (
    written.block.boundRows.columns.length === filled.block.boundRows.columns.length &&
    isSameArray(left.rowLower, right.rowLower) &&
    isSameArray(left.rowUpper, right.rowUpper) &&
    isSameArray(nonzeros(left), nonzeros(right))
  );
}

import { TOLERANCES } from '../../model/tolerances';
import { isLawName, type Law, LAWS } from '../../stochastic/laws';
import type { Distribution } from '../../stochastic/two-stage';
import { quote } from '../diagnostics';
import type { CoreNumbers } from './core-numbers';
import { DistributionBuilder } from './distribution-builder';
import { COMBINATIONS, RandomEntries, REPLACE } from './random-entries';
import type { Stages } from './read-time';
import { type SmpsReader, withSingleSpaces } from './smps-reader';

const OTHER_SECTIONS = new Set([
  'NODES',
  'CHANCE',
  'ICC',
  'SIMPLE',
  'ROBUST',
  'PLINQUAD',
  'DISTRIB',
]);
const ROOT = /^(['"]?)ROOT\1$/i;

/**
 * stoch-file = "STOCH" [name] {section} "ENDATA"
 * section    = (("INDEP" | "BLOCKS" | "SCENARIOS") ["DISCRETE"] | "INDEP" law) ["REPLACE" | "ADD" | "MULTIPLY"] {line}
 */
export function readStoch(
  reader: SmpsReader,
  numbers: CoreNumbers,
  stages: Stages | undefined,
): Distribution {
  return new StochParser(reader, numbers, stages).parse();
}

class StochParser {
  private readonly entries: RandomEntries;
  private readonly builder: DistributionBuilder;
  private readonly spacedPeriods: readonly string[];
  private readonly scenarios = new Map<string, number>();

  constructor(
    private readonly reader: SmpsReader,
    numbers: CoreNumbers,
    private readonly stages: Stages | undefined,
  ) {
    this.entries = new RandomEntries(reader, numbers, stages);
    this.builder = new DistributionBuilder(numbers, reader.diagnostics, stages?.periods ?? []);
    this.spacedPeriods = stages?.periods.filter((period) => period.includes(' ')) ?? [];
  }

  parse(): Distribution {
    this.reader.readSections('SCENARIOS DISCRETE', (word) => this.openSection(word));
    const distribution = this.builder.finish();
    const isListed = this.scenarios.size === distribution.probabilities.length;
    return isListed ? { ...distribution, names: [...this.scenarios.keys()] } : distribution;
  }

  private openSection(word: string): (() => void) | undefined {
    const { reader, entries } = this;
    if (entries.startsWithEntry) return undefined;
    if (word === 'STOCH' || word === 'NAME')
      return () =>
        reader.report('missing-section', 0, 'Put INDEP, BLOCKS or SCENARIOS above this line.');
    if (OTHER_SECTIONS.has(word))
      return this.refuse(0, `The section ${word}`, 'INDEP, BLOCKS and SCENARIOS are');
    let parseLine = new Map([
      ['INDEP', () => this.parseIndependent()],
      ['BLOCKS', () => (this.startsWith('BL') ? this.parseBlock() : this.parseEntries('BL'))],
      ['SCENARIOS', () => (this.startsWith('SC') ? this.parseScenario() : this.parseEntries('SC'))],
    ]).get(word);
    if (parseLine === undefined) return undefined;

    this.builder.closeOutcome();
    entries.combination = REPLACE;
    for (let field = 1; field < reader.line.count; field++) {
      const option = reader.line.field(field).toUpperCase();
      const combination = COMBINATIONS.get(option);
      if (combination) entries.combination = combination;
      else if (word === 'INDEP' && isLawName(option))
        parseLine = () => this.parseContinuous(option);
      else if (option !== 'DISCRETE' && !(word === 'SCENARIOS' && /^\d+$/.test(option)))
        return this.refuse(
          field,
          `The distribution ${quote(option)}`,
          `DISCRETE ones are, and under INDEP also ${Object.keys(LAWS).join(', ')}`,
        );
    }
    return parseLine;
  }

  private refuse(field: number, what: string, supported: string): () => void {
    this.reader.report(
      'unsupported-distribution',
      field,
      `${what} is not supported: only ${supported}. Draw scenarios from it, and list those.`,
    );
    return () => {};
  }

  private startsWith(keyword: string): boolean {
    return this.reader.line.field(0).toUpperCase() === keyword && !this.entries.startsWithEntry;
  }

  /** independent = entry [period] probability */
  private parseIndependent(): void {
    const { reader, builder } = this;
    const { line } = reader;
    const { valueField } = this.entries;
    reader.joinName(valueField + 1, this.spacedPeriods);
    if (line.count !== valueField + 2 && line.count !== valueField + 3)
      return reader.reportFieldCount(
        'a column, a row, a value, the period if you like, and a probability',
      );
    const changes = this.entries.parse([valueField]);
    const stage = line.count === valueField + 3 ? this.stageAt(valueField + 1) : undefined;
    const probability = this.probabilityAt(line.count - 1);
    if (changes === undefined || changes.length === 0) return;
    const title = quote(`${line.field(0)} ${line.field(valueField - 1)}`);
    builder.openOutcome(
      builder.factor(`entry ${changes.map(({ slot }) => slot).join()}`, title, line.span),
      { probability, stage },
    );
    builder.add(changes);
  }

  /** continuous = entry [period] number. The entry's number is the law's first parameter. */
  private parseContinuous(name: Law['name']): void {
    const { reader, builder } = this;
    const { line } = reader;
    const { valueField } = this.entries;
    const { parameters, allows, rule, mean: meanOf } = LAWS[name];
    reader.joinName(valueField + 1, this.spacedPeriods);
    if (line.count !== valueField + 2 && line.count !== valueField + 3)
      return reader.reportFieldCount(
        `a column, a row, ${parameters[0]}, the period if you like, and ${parameters[1]}`,
      );
    const [first, second] = [reader.numberAt(valueField), reader.numberAt(line.count - 1)];
    if (Number.isNaN(first) || Number.isNaN(second)) return;
    const mean = meanOf(first, second);
    const isModest = [first, second, mean].every(
      (value) => Math.abs(value) < TOLERANCES.largestCoefficient,
    );
    if (!allows(first, second) || !isModest)
      return reader.report(
        'invalid-distribution',
        line.count - 1,
        allows(first, second) ? 'The parameters and the mean must be below 1e15.' : rule,
      );
    const changes = this.entries.parseDrawn(valueField, mean);
    const stage = line.count === valueField + 3 ? this.stageAt(valueField + 1) : undefined;
    if (changes === undefined || changes.length === 0) return;
    if (changes[0].stage === 0 && !changes[0].isCost)
      return this.entries.reportFirstStage(valueField);
    const title = quote(`${line.field(0)} ${line.field(valueField - 1)}`);
    builder.openOutcome(builder.factor(`law ${line.starts[0]}`, title, line.span), {
      probability: 1,
      stage,
    });
    builder.addLaw({ name, first, second }, mean, changes);
  }

  /** block = "BL" name [period] probability. Its later outcomes start from its first. */
  private parseBlock(): void {
    const { reader, builder } = this;
    const { line } = reader;
    reader.joinName(2, this.spacedPeriods);
    if (line.count !== 3 && line.count !== 4)
      return this.skipOutcome('"BL", the name of the block, its period and a probability');
    const stage = line.count === 4 ? this.stageAt(2) : undefined;
    const factor = builder.factor(
      `block ${line.field(1)}`,
      `the block ${quote(line.field(1))}`,
      line.span,
    );
    builder.openOutcome(factor, {
      probability: this.probabilityAt(line.count - 1),
      parent: factor.outcomes.at(0),
      stage,
    });
  }

  /** scenario = "SC" name parent probability [period [cost-bound]]. SCIP's bound is a hint, and is not relied on. */
  private parseScenario(): void {
    const { reader, builder, scenarios } = this;
    const { line } = reader;
    reader.joinName(4, this.spacedPeriods);
    if (line.count < 4 || line.count > 6)
      return this.skipOutcome(
        '"SC", the name of the scenario, its parent or ROOT, its probability and its period',
      );
    const [name, parent] = [line.field(1), line.field(2)];
    if (scenarios.has(name))
      reader.report(
        'duplicate-entry',
        1,
        `An earlier scenario is also called ${quote(name)}. Rename one.`,
      );
    if (!scenarios.has(parent) && !ROOT.test(parent))
      reader.report(
        'unknown-name',
        2,
        `There is no earlier scenario ${quote(parent)}. Name one, or write ROOT.`,
      );
    const stage = line.count > 4 ? this.stageAt(4) : undefined;
    const factor = builder.factor('scenarios', 'the scenarios', line.span, true);
    scenarios.set(
      name,
      builder.openOutcome(factor, {
        probability: this.probabilityAt(3),
        parent: scenarios.get(parent),
        stage,
      }),
    );
  }

  /** The entries below a faulty line are still checked, and cause no further errors. */
  private skipOutcome(form: string): void {
    this.reader.reportFieldCount(form);
    this.builder.closeOutcome();
  }

  /** entries = entry [row number] */
  private parseEntries(keyword: string): void {
    const { reader, entries, builder } = this;
    const { count } = reader.line;
    const { valueField } = entries;
    const hasPair = count === 5 && entries.boundSides === undefined;
    if (count !== valueField + 1 && !hasPair)
      return reader.reportFieldCount(
        'a column, then one or two pairs of a row and a number; or as an LO, UP or FX bound',
      );
    if (!builder.hasOpenOutcome && reader.diagnostics.errorCount === 0)
      reader.report(
        'missing-section',
        0,
        `Put an ${keyword} line above this one, to say which outcome it belongs to.`,
      );
    builder.add(entries.parse(hasPair ? [2, 4] : [valueField]) ?? []);
  }

  private probabilityAt(field: number): number {
    const probability = this.reader.numberAt(field);
    if (probability < 0 || probability > 1)
      this.reader.report('invalid-probability', field, 'A probability is between 0 and 1.');
    return probability;
  }

  private stageAt(field: number): number | undefined {
    const { reader, stages } = this;
    const name = withSingleSpaces(reader.line.field(field));
    const stage = stages?.periods.indexOf(name);
    if (stages === undefined || stage !== -1) return stage;
    const taken =
      stages.periods.length > 2
        ? 'The earliest stage of its entries'
        : `The second stage, ${quote(stages.periods[1])},`;
    const message = `The time file has no period ${quote(name)}. ${taken} is taken.`;
    reader.diagnostics.reportOnce('unknown-period', reader.line.fieldSpan(field), message);
    return undefined;
  }
}

import type { Constructs } from '../model/constructs';
import { Float64List, MatrixBuilder } from '../model/growing-arrays';
import type { Model } from '../model/model';
import { nameInScenario } from './expand';
import type { Scenarios } from './scenarios';
import { sizeOfStage, slotsOf, type Stage, type StochasticModel } from './two-stage';

/** A deterministic equivalent, whose columns and rows go by stage, and then by node. */
export interface ExpandedTree {
  readonly model: Model;
  /** For each column: the node of this stage that it lies in or below, counted from 1. It is 0 in an earlier stage. */
  readonly subtreesAt: (stage: number) => Int32Array;
  /** For each of the core's columns, its copy on the path of the scenario that was entered last. */
  readonly columnsOnPath: () => Int32Array;
}

/** The columns, rows and nonzeros of `expandTree`, together. */
export function sizeOfTree(model: StochasticModel, scenarios: Scenarios): number {
  return model.stages.reduce(
    (size, stage, at) => size + scenarios.countNodes(at) * sizeOfStage(model, stage),
    0,
  );
}

/** Writes each node out once, so that the scenarios through it share its decisions (non-anticipativity). */
export function expandTree(
  core: Model,
  model: StochasticModel,
  scenarios: Scenarios,
): ExpandedTree {
  return new TreeWriter(core, model, scenarios).write();
}

/** Where the copies of the core's columns or rows go. */
class Layout {
  readonly stageOf: Int32Array;
  readonly size: number;
  private readonly positions: Int32Array;
  private readonly starts = [0];

  constructor(
    private readonly members: readonly Int32Array[],
    scenarios: Scenarios,
  ) {
    this.stageOf = new Int32Array(members.reduce((sum, { length }) => sum + length, 0));
    this.positions = this.stageOf.slice();
    members.forEach((own, stage) => {
      own.forEach((member, position) => {
        this.stageOf[member] = stage;
        this.positions[member] = position;
      });
      this.starts.push(this.starts[stage] + own.length * scenarios.countNodes(stage));
    });
    this.size = this.starts[members.length];
  }

  /** `path` has a node for each stage. */
  placeOf(member: number, path: readonly number[]): number {
    const stage = this.stageOf[member];
    return this.starts[stage] + path[stage] * this.members[stage].length + this.positions[member];
  }
}

class TreeWriter {
  private readonly columns: Layout;
  private readonly rows: Layout;
  /** For each stage and node, a scenario through it, and the probability of all those. */
  private readonly visitors: Int32Array[];
  private readonly weights: Float64Array[];
  private readonly cost: Float64Array;

  constructor(
    private readonly core: Model,
    private readonly model: StochasticModel,
    private readonly scenarios: Scenarios,
  ) {
    const { stages } = model;
    const layOut = (kind: keyof Stage): Layout =>
      new Layout(
        stages.map((stage) => stage[kind]),
        scenarios,
      );
    [this.columns, this.rows] = [layOut('columns'), layOut('rows')];
    this.visitors = stages.map((_, stage) => new Int32Array(scenarios.countNodes(stage)));
    this.weights = this.visitors.map(({ length }) => new Float64Array(length));
    this.cost = new Float64Array(this.columns.size);
  }

  write(): ExpandedTree {
    const { core, model, scenarios, cost, columns } = this;
    const { starts, indices, slots: slotsOfEntries } = model.pattern;
    const { numbers } = scenarios;
    const slots = slotsOf(core.cost.length, core.rowLower.length);
    const [columnLower, columnUpper, rowLower, rowUpper] = [0, 1, 2, 3].map(
      () => new Float64List(),
    );
    const [columnNames, rowNames]: string[][] = [[], []];
    const isInteger = new Uint8Array(cost.length);
    const matrix = new MatrixBuilder();
    this.weigh();
    this.forEachNode((stage, path) => {
      const named = (name: string): string =>
        stage === 0 ? name : nameInScenario(name, path[stage]);
      // As with two stages, the first counts once even if the probabilities do not sum to 1.
      const weight = stage === 0 ? 1 : this.weights[stage][path[stage]];
      for (const column of model.stages[stage].columns) {
        cost[columnNames.length] += weight * core.cost[column];
        isInteger[columnNames.length] = core.isInteger[column];
        columnNames.push(named(core.columnNames[column]));
        columnLower.push(numbers[slots.columnLower + column]);
        columnUpper.push(numbers[slots.columnUpper + column]);
      }
      for (const row of model.stages[stage].rows) {
        rowNames.push(named(core.rowNames[row]));
        rowLower.push(numbers[slots.rowLower + row]);
        rowUpper.push(numbers[slots.rowUpper + row]);
        for (let entry = starts[row]; entry < starts[row + 1]; entry++)
          matrix.add(columns.placeOf(indices[entry], path), numbers[slotsOfEntries[entry]]);
        matrix.endLine();
      }
    });
    const constant = slots.objectiveConstant;
    return {
      model: {
        sense: core.sense,
        objectiveConstant: scenarios.expectedCostsOf((slot) => slot === constant)[constant],
        columnNames,
        rowNames,
        isInteger,
        cost,
        columnLower: columnLower.toArray(),
        columnUpper: columnUpper.toArray(),
        rowLower: rowLower.toArray(),
        rowUpper: rowUpper.toArray(),
        matrix: matrix.toMatrix(),
        ...(core.constructs && { constructs: this.copyConstructs(core.constructs) }),
      },
      subtreesAt: (split) => this.subtreesAt(split),
      columnsOnPath: () => {
        const { path } = this;
        return columns.stageOf.map((_, column) => columns.placeOf(column, path));
      },
    };
  }

  /** Also gives the costs what the scenarios add to the core's. A cost may become known after its column's stage. */
  private weigh(): void {
    const { core, model, scenarios, cost, columns } = this;
    const randomCosts = new Set(
      model.distribution.changeSlots.filter((slot) => slot < core.cost.length),
    );
    for (let scenario = 0; scenario < scenarios.count; scenario++) {
      const probability = scenarios.enter(scenario);
      const path = this.path;
      path.forEach((node, stage) => {
        this.visitors[stage][node] = scenario;
        this.weights[stage][node] += probability;
      });
      for (const column of randomCosts)
        cost[columns.placeOf(column, path)] +=
          probability * (scenarios.numbers[column] - core.cost[column]);
    }
  }

  /** Each goes to every node of the latest stage that it touches. */
  private copyConstructs({ sets, indicators, semiContinuous }: Constructs): Constructs {
    const { columns, rows } = this;
    const copies = <Item>(
      items: readonly Item[],
      stageOf: (item: Item) => number,
      copy: (item: Item, path: readonly number[], stage: number) => Item,
    ): Item[] => {
      const stages = items.map(stageOf);
      const all: Item[] = [];
      this.forEachNode((stage, path) =>
        items.forEach((item, at) => stages[at] === stage && all.push(copy(item, path, stage))),
      );
      return all;
    };
    return {
      sets: copies(
        sets,
        (set) =>
          set.columns.reduce((latest, column) => Math.max(latest, columns.stageOf[column]), 0),
        (set, path, stage) => ({
          ...set,
          name: stage === 0 ? set.name : nameInScenario(set.name, path[stage]),
          columns: set.columns.map((column) => columns.placeOf(column, path)),
        }),
      ),
      indicators: copies(
        indicators,
        ({ row, binary }) => Math.max(rows.stageOf[row], columns.stageOf[binary]),
        ({ row, binary, value }, path) => ({
          row: rows.placeOf(row, path),
          binary: columns.placeOf(binary, path),
          value,
        }),
      ),
      semiContinuous: copies(
        semiContinuous,
        (column) => columns.stageOf[column],
        (column, path) => columns.placeOf(column, path),
      ),
    };
  }

  private subtreesAt(split: number): Int32Array {
    const subtrees = new Int32Array(this.columns.size);
    let end = 0;
    this.forEachNode((stage, path) => {
      const start = end;
      end += this.model.stages[stage].columns.length;
      if (stage >= split) subtrees.fill(1 + path[split], start, end);
    });
    return subtrees;
  }

  private get path(): number[] {
    return this.model.stages.map((_, stage) => this.scenarios.nodeAt(stage));
  }

  /** With one of the node's scenarios entered. */
  private forEachNode(visit: (stage: number, path: readonly number[]) => void): void {
    this.visitors.forEach((own, stage) =>
      own.forEach((scenario) => {
        this.scenarios.enter(scenario);
        visit(stage, this.path);
      }),
    );
  }
}

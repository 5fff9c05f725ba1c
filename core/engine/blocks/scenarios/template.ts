import { shortLivedCopy } from '../../../model/short-lived';
import { type SparseMatrix, withoutZeros } from '../../../model/sparse-matrix';
import { Expander } from '../../../stochastic/expand';
import { Scenarios } from '../../../stochastic/scenarios';
import { slotsOf, type TwoStageModel } from '../../../stochastic/two-stage';
import type { ScenarioGroups } from '../../plan/scenario-groups';
import { type Piece, writePiece } from './piece';

/** target[at] = factor × the number in the slot. */
interface Patch {
  readonly slot: number;
  readonly target: Float64Array;
  readonly at: number;
  readonly factor: number;
}

/** One piece that becomes any scenario, by changing only its random numbers. It is scaled, but not tightened. */
export class Template {
  /** Those of the second stage that are random. */
  readonly slots: Int32Array;
  /** False if a row that has become a bound has a random divisor, which no patch can follow. */
  isUsable = true;
  /** Some bound of a column is random, or its cost. */
  hasRandomColumns = false;
  hasRandomBoundRows = false;
  private hasRandomCosts = false;
  private hasRandomEntries = false;
  private readonly piece: Piece;
  private readonly patches: Patch[] = [];

  constructor(private readonly groups: ScenarioGroups) {
    const { model } = groups;
    const standIn = new Expander(new Scenarios(withLargestNumbers(model)));
    const piece = writePiece({ ...groups, integers: new Int32Array(0) }, standIn, 0);
    const first = model.firstStage.columns.length;
    const integers = groups.integers.filter((at) => at >= first).map((at) => at - first);
    this.piece = { ...piece, block: { ...piece.block, integers } };
    for (const column of groups.integers) this.piece.original.isInteger[column] = 1;
    const isRandom = new Uint8Array(model.numbers.length);
    for (const slot of model.distribution.changeSlots) isRandom[slot] = 1;
    this.findColumnPatches(isRandom);
    this.findRowPatches(isRandom);
    this.slots = Int32Array.from(new Set(this.patches.map(({ slot }) => slot)));
  }

  /** With fixed costs and a fixed matrix of its own, a scenario's cost is convex in its random numbers. */
  get isConvex(): boolean {
    return !this.hasRandomCosts && !this.hasRandomEntries;
  }

  get hasIntegers(): boolean {
    return this.piece.block.integers.length > 0;
  }

  /** The piece lasts until the next call. */
  fill(numbers: Float64Array): Piece {
    const { patches, piece } = this;
    for (let index = 0; index < patches.length; index++) {
      const { slot, target, at, factor } = patches[index];
      target[at] = factor * numbers[slot];
    }
    if (this.isConvex) return piece;
    // A solver sees by their identity that costs or entries have changed.
    const { program } = piece.block;
    const cost = this.hasRandomCosts ? shortLivedCopy(program.cost) : program.cost;
    const matrix = this.hasRandomEntries ? withoutZeros(program.matrix) : program.matrix;
    return { ...piece, block: { ...piece.block, program: { ...program, cost, matrix } } };
  }

  private findColumnPatches(isRandom: Uint8Array): void {
    const { model, scale, costFactor } = this.groups;
    const { block, original, prepared } = this.piece;
    const slots = slotsOfModel(model);
    model.secondStage.columns.forEach((column, position) => {
      const at = model.firstStage.columns.length + position;
      const unit = scale?.columnUnits[at] ?? 1;
      if (isRandom[slots.cost + column]) {
        const factor = costFactor * unit * block.costScale;
        this.add(slots.cost + column, block.program.cost, position, factor);
        this.hasRandomCosts = this.hasRandomColumns = true;
      }
      for (const side of ['columnLower', 'columnUpper'] as const) {
        const slot = slots[side] + column;
        if (!isRandom[slot]) continue;
        this.add(slot, original[side], at, 1);
        if (scale) this.add(slot, prepared.problem[side], at, 1 / unit);
        this.add(slot, block.program[side], position, 1 / unit);
        this.hasRandomColumns = true;
      }
    });
  }

  private findRowPatches(isRandom: Uint8Array): void {
    const { firstStage, secondStage, pattern } = this.groups.model;
    const { block } = this.piece;
    const columnsInPiece = new Int32Array(firstStage.columns.length + secondStage.columns.length);
    [...firstStage.columns, ...secondStage.columns].forEach(
      (column, at) => (columnsInPiece[column] = at),
    );
    const visit = (row: number, line: number, isBound: boolean): void => {
      const inCore = secondStage.rows[row];
      const patchesBefore = this.patches.length;
      const divisor = isBound ? this.divisorOf(row) : undefined;
      this.findSidePatches(isRandom, row, line, divisor);
      for (let entry = pattern.starts[inCore]; entry < pattern.starts[inCore + 1]; entry++) {
        const slot = pattern.slots[entry];
        if (isRandom[slot])
          this.findEntryPatches(slot, columnsInPiece[pattern.indices[entry]], row, line, divisor);
      }
      if (isBound && this.patches.length > patchesBefore) this.hasRandomBoundRows = true;
    };
    block.modelRows.forEach((row, line) => visit(row, line, false));
    block.boundRows.modelRows.forEach((row, line) => visit(row, line, true));
  }

  /** The coefficient of the scenario's one column in a row that has become a bound. */
  private divisorOf(row: number): number {
    const { starts, indices, values } = this.piece.prepared.problem.matrix;
    let entry = starts[row];
    while (indices[entry] < this.groups.model.firstStage.columns.length) entry++;
    return values[entry];
  }

  /** `line` is the row's number among the block's rows, or among its bound rows if it has a `divisor`. */
  private findSidePatches(
    isRandom: Uint8Array,
    row: number,
    line: number,
    divisor: number | undefined,
  ): void {
    const { model, scale } = this.groups;
    const { block, original, prepared } = this.piece;
    const factor = scale?.rowFactors[row] ?? 1;
    for (const side of ['rowLower', 'rowUpper'] as const) {
      const slot = slotsOfModel(model)[side] + model.secondStage.rows[row];
      if (!isRandom[slot]) continue;
      this.add(slot, original[side], row, 1);
      if (scale) this.add(slot, prepared.problem[side], row, factor);
      if (divisor === undefined) this.add(slot, block.program[side], line, factor);
      else {
        const bounds = (side === 'rowLower') === divisor > 0 ? 'lower' : 'upper';
        this.add(slot, block.boundRows[bounds], line, factor / divisor);
      }
    }
  }

  private findEntryPatches(
    slot: number,
    column: number,
    row: number,
    line: number,
    divisor: number | undefined,
  ): void {
    const { model, scale } = this.groups;
    const { block, original, prepared } = this.piece;
    const at = placeOfEntry(original.matrix, row, column);
    // It is 0 in every scenario.
    if (at < 0) return;
    const factor = (scale?.rowFactors[row] ?? 1) * (scale?.columnUnits[column] ?? 1);
    this.add(slot, original.matrix.values, at, 1);
    if (scale) this.add(slot, prepared.problem.matrix.values, at, factor);

    const position = column - model.firstStage.columns.length;
    if (position < 0) {
      const { linking } = divisor === undefined ? block : block.boundRows;
      const inBlock = placeOfEntry(linking, line, block.linked.indexOf(column));
      this.add(slot, linking.values, inBlock, factor / (divisor ?? 1));
    } else if (divisor === undefined) {
      const { matrix } = block.program;
      this.add(slot, matrix.values, placeOfEntry(matrix, line, position), factor);
      this.hasRandomEntries = true;
    } else {
      this.isUsable = false;
    }
  }

  private add(slot: number, target: Float64Array, at: number, factor: number): void {
    this.patches.push({ slot, target, at, factor });
  }
}

/** A model with one scenario, in which each random number is the largest that it can be. So no entry is 0 that is not always 0. */
function withLargestNumbers(model: TwoStageModel): TwoStageModel {
  const { changeSlots, changeValues, laws } = model.distribution;
  const numbers = model.numbers.slice();
  for (const { slot, rate } of laws.flatMap(({ changes }) => changes)) numbers[slot] ||= rate;
  changeSlots.forEach((slot, change) => {
    if (Math.abs(changeValues[change]) > Math.abs(numbers[slot]))
      numbers[slot] = changeValues[change];
  });
  return {
    ...model,
    numbers,
    distribution: { ...model.distribution, factorStarts: Int32Array.of(0), laws: [] },
  };
}

function slotsOfModel({
  firstStage,
  secondStage,
  pattern,
}: TwoStageModel): ReturnType<typeof slotsOf> {
  return slotsOf(firstStage.columns.length + secondStage.columns.length, pattern.starts.length - 1);
}

function placeOfEntry({ starts, indices }: SparseMatrix, line: number, index: number): number {
  const offset = indices.subarray(starts[line], starts[line + 1]).indexOf(index);
  return offset < 0 ? offset : starts[line] + offset;
}

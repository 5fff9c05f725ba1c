import { MatrixBuilder } from '../../model/growing-arrays';
import { type Columns, integerBounds } from '../../model/model';
import { joined, pick, type SparseMatrix } from '../../model/sparse-matrix';
import { padded } from '../../model/submodel';
import { BranchAndBound } from '../lp/branching/branch-and-bound';
import type { IntegerProgram } from '../lp/branching/integer-program';
import type { Highs } from '../lp/highs';
import { WarmLp } from '../lp/warm-lp';
import type { BlockData } from './block-data';
import { type Cut, safeConstant } from './cut';

/** The bound of a search that is cut short holds too. A large block gets fewer nodes, with this many nonzeros in all. */
const MOST_NODES = 200;
const MOST_NONZEROS = 100_000;

/**
 * A strengthened Benders cut (Zou, Ahmed and Sun 2019). It keeps the slope g of the LP's cut. With a
 * copy z of the master's variables, its constant is the Lagrangian bound
 *
 *   min d y - g z   over the block's rows, with y and z whole where they must be.
 */
export function strengthened(cut: Cut, block: BlockData, master: Columns, highs: Highs): Cut {
  const program = withCopyOfMaster(block, master);
  const first = block.program.cost.length;
  cut.slope.indices.forEach((column, entry) => {
    program.cost[first + block.linked.indexOf(column)] = -cut.slope.values[entry] * block.costScale;
  });
  const lp = new WarmLp(highs, program);
  try {
    const search = new BranchAndBound(lp, program, 0);
    const mostNodes = Math.min(MOST_NODES, MOST_NONZEROS / program.matrix.values.length);
    search.run(() => search.nodes >= mostNodes);
    const constant = search.bound / block.costScale;
    return constant > safeConstant(cut) && constant < Infinity
      ? { ...cut, constant, uncertainty: 0 }
      : cut;
  } finally {
    lp.dispose();
  }
}

function withCopyOfMaster(block: BlockData, master: Columns): IntegerProgram {
  const { program, linked, linking, boundRows, integers } = block;
  const first = program.cost.length;
  const matrix = new MatrixBuilder();
  const addLine = (
    { starts, indices, values }: SparseMatrix,
    line: number,
    offset: number,
  ): void => {
    for (let entry = starts[line]; entry < starts[line + 1]; entry++)
      matrix.add(offset + indices[entry], values[entry]);
  };
  program.rowLower.forEach((_, row) => {
    addLine(program.matrix, row, 0);
    addLine(linking, row, first);
    matrix.endLine();
  });
  boundRows.columns.forEach((column, row) => {
    matrix.add(column, 1);
    addLine(boundRows.linking, row, first);
    matrix.endLine();
  });
  const isInteger = new Uint8Array(first + linked.length);
  for (const column of integers) isInteger[column] = 1;
  linked.forEach((column, at) => (isInteger[first + at] = master.isInteger[column]));
  return {
    ...integerBounds({
      isInteger,
      columnLower: joined(program.columnLower, pick(master.columnLower, linked)),
      columnUpper: joined(program.columnUpper, pick(master.columnUpper, linked)),
    }),
    isInteger,
    cost: padded(program.cost, linked.length, 0),
    rowLower: joined(program.rowLower, boundRows.lower),
    rowUpper: joined(program.rowUpper, boundRows.upper),
    matrix: matrix.toMatrix(),
  };
}

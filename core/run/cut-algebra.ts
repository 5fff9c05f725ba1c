import { withoutLeadingPlus } from '../formats/lp/algebra';
import { numberOfBlock } from '../model/parts';
import type { CutDetail, MasterEvent } from './events';
import { formatNumber } from './format-values';

const DIGITS = 7;

/** The master's variable for the cost of a block, a scenario or a group; for its value when maximising. */
export function nameOfEstimate(
  { estimated, blockNumbers }: MasterEvent,
  block: number,
  isMaximizing: boolean,
): string {
  return `${isMaximizing ? 'value' : 'cost'}_of_${estimated}_${numberOfBlock(block, blockNumbers)}`;
}

/** "cost_of_block_2 >= 40 - 3 open_a", or for a feasibility cut "8 open_a >= 5". Numbers are rounded for reading. */
export function cutAsAlgebra(cut: CutDetail, master: MasterEvent, isMaximizing: boolean): string {
  const terms = (sign: number): string[] =>
    cut.values.map((value, entry) => {
      const size = formatNumber(Math.abs(value), DIGITS);
      return `${sign * value < 0 ? '-' : '+'} ${size === '1' ? '' : `${size} `}${master.columnNames[cut.columns[entry]]}`;
    });
  const constant = formatNumber(cut.constant, DIGITS);
  if (cut.kind === 'feasibility')
    return `${withoutLeadingPlus(terms(-1)).join(' ') || '0'} >= ${constant}`;
  return [
    nameOfEstimate(master, cut.block, isMaximizing),
    isMaximizing ? '<=' : '>=',
    constant,
    ...terms(1),
  ].join(' ');
}

import { breaksSwitch, type Switch } from '../../../model/constructs';
import { TOLERANCES } from '../../../model/tolerances';
import type { Limits } from '../../lp/branching/node';
import type { MasterNode } from './branching';

/** Shuts the columns whose binaries are fixed so. The master must be the whole model. Gives nothing if that leaves one no value. */
export function withSwitchesShut(limits: Limits, switches: readonly Switch[]): Limits | undefined {
  const { lower, upper } = limits;
  for (const { binary, value, column, way } of switches) {
    if (lower[binary] !== value || upper[binary] !== value) continue;
    if (way > 0) upper[column] = Math.min(upper[column], 0);
    else lower[column] = Math.max(lower[column], 0);
    if (lower[column] > upper[column]) return undefined;
  }
  return limits;
}

/** Branches on the binary of the switch that the point breaks most, which the LP does not see. Gives nothing if it breaks none. */
export function splitOnSwitch(
  node: MasterNode,
  point: Float64Array,
  switches: readonly Switch[],
): MasterNode[] | undefined {
  let worst: Switch | undefined;
  for (const own of switches) {
    const least = worst ? Math.abs(point[worst.column]) : TOLERANCES.dust;
    if (breaksSwitch(own, point, least)) worst = own;
  }
  if (worst === undefined) return undefined;
  const { binary, value } = worst;
  return [1 - value, value].map((fixed) => ({
    parent: node,
    depth: node.depth + 1,
    bound: node.bound,
    changes: [{ column: binary, lower: fixed, upper: fixed }],
  }));
}

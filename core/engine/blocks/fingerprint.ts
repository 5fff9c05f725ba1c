import { createHash, type Hash } from 'node:crypto';
import { slotsOf } from '../../stochastic/two-stage';
import type { ScenarioGroups } from '../plan/scenario-groups';
import type { Blocks } from './block-evaluator';

/**
 * For each block, a hash of all the numbers that its cuts rest on. A cut is a theorem about those alone, with the
 * master's variables in the block's own order. So it holds for any block with the same hash, whatever else has changed.
 */
export function fingerprintsOf(blocks: Blocks): string[] {
  if ('model' in blocks) {
    const ofAll = hashOf(withoutFirstStage(blocks));
    return Array.from({ length: blocks.count }, (_, group) => `${ofAll} ${group}`);
  }
  return blocks.map(({ program, costScale, linking, boundRows }) =>
    hashOf([program, costScale, linking, { ...boundRows, modelRows: undefined }]),
  );
}

/** No scenario sees the first stage's costs or rows. It sees its bounds only through the rows that are tightened for integers. */
function withoutFirstStage(groups: ScenarioGroups): object {
  const { model, integers } = groups;
  const { firstStage, secondStage, pattern, distribution } = model;
  const slots = slotsOf(
    firstStage.columns.length + secondStage.columns.length,
    pattern.starts.length - 1,
  );
  const numbers = model.numbers.slice();
  const isLp = integers.length === 0;
  for (const column of firstStage.columns) {
    numbers[slots.cost + column] = 0;
    if (isLp) numbers[slots.columnLower + column] = numbers[slots.columnUpper + column] = 0;
  }
  for (const row of firstStage.rows)
    numbers[slots.rowLower + row] = numbers[slots.rowUpper + row] = 0;
  return {
    ...groups,
    model: { numbers, firstStage, secondStage, pattern, distribution },
    firstStageBounds: isLp ? undefined : groups.firstStageBounds,
  };
}

function hashOf(data: unknown): string {
  const hash = createHash('sha256');
  feed(hash, data);
  return hash.digest('base64');
}

function feed(hash: Hash, data: unknown): void {
  if (ArrayBuffer.isView(data)) {
    hash.update(`${data.byteLength}:`);
    hash.update(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
  } else if (typeof data === 'object' && data !== null) {
    for (const [key, item] of Object.entries(data)) feed(hash.update(`${key}{`), item);
  } else {
    hash.update(String(data));
  }
  hash.update('}');
}

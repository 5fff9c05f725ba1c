import { findFamilies } from '../model/families';
import type { RunAnswer } from './checkpoint';
import { csvText } from './exports';

export type Members = 'variables' | 'rows';

type Column = readonly [heading: string, values: readonly (number | null)[]];

/** One line for each variable or row, and one column for each index. With `label`, only that family. Gives nothing if the run has none. */
export function tidyCsv(
  { solution, prices, sample }: RunAnswer,
  members: Members,
  label?: string,
): string | undefined {
  const named = members === 'rows' ? prices?.duals : solution;
  if (!named) return undefined;
  const inSample = sample ? ' in a sample' : '';
  const ofPrice = (heading: string): string =>
    heading + inSample + (prices?.areIntegersFixed ? ' with integers fixed' : '');
  const columns: Column[] =
    members === 'rows'
      ? [
          [ofPrice('dual'), named.values],
          [`slack${inSample}`, prices?.slacks ?? []],
        ]
      : [
          [`value${inSample}`, named.values],
          ...(prices ? [[ofPrice('reduced cost'), prices.reducedCosts] as const] : []),
        ];
  const families = findFamilies(named.names).filter(
    (family) => (label ?? family.label) === family.label,
  );
  const width = families.reduce((most, { indices }) => Math.max(most, indices.length), 0);
  const lines = [
    [
      'family',
      ...Array.from({ length: width }, (_, index) => `index${index + 1}`),
      members === 'rows' ? 'row' : 'variable',
      ...columns.map(([heading]) => heading),
    ].join(),
  ];
  for (const { label: own, members: all, indices } of families) {
    const texts = indices.map(({ labels }) =>
      labels.map((text) => (/^-\d+$/.test(text) ? text : csvText(text))),
    );
    const [start, padding] = [csvText(own), ','.repeat(width - indices.length)];
    all.forEach((member, at) => {
      const cells = indices.map(({ codes }, index) => `,${texts[index][codes[at]]}`).join('');
      lines.push(
        `${start}${cells}${padding},${csvText(named.names[member])},${columns.map(([, values]) => values[member]).join()}`,
      );
    });
  }
  return `${lines.join('\r\n')}\r\n`;
}

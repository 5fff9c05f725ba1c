import { expect, it } from 'vitest';
import { readModel } from '../../../core/formats/read-model';
import { tidy } from '../../../core/formats/tidy';

const written = (name: string, header = '\\* plan *\\\n') =>
  readModel(
    `${header}Minimize\nOBJ: ${name} + 3 buy\nSubject To\nneed: 2 ${name} + buy >= 7\nBounds\n ${name} <= 5\nGenerals\n${name}\nEnd\n`,
    'lp',
  );

it.each(['2030_cap', '1_2', '7_(a,_b)'])("%s is a name under PuLP's header", (name) => {
  const { model, diagnostics } = written(name);
  expect(model.columnNames).toEqual([name, 'buy']);
  expect([[...model.cost], [...model.matrix.values], model.columnUpper[0]]).toEqual([
    [1, 3],
    [2, 1],
    5,
  ]);
  expect(diagnostics.map(({ code }) => code)).toEqual(['unportable-name']);
  expect(tidy(written(name))).toContain(`2 ${name} + buy`);
  expect(written(name, '').model.columnNames).not.toContain(name);
});

it("another word that starts with a digit is doubted under PuLP's header", () => {
  expect(written('380kV').diagnostics[0].message).toMatch(
    /^"380kV" is read as a number times "kV"/,
  );
});

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { legalNames } from '../../../core/formats/legal-names';
import { writeLp } from '../../../core/formats/lp/write-lp';
import { rowForm, writeMps } from '../../../core/formats/mps/write-mps';
import { readModel, readSource } from '../../../core/formats/read-model';
import type { Format } from '../../../core/formats/reading';
import { tidy } from '../../../core/formats/tidy';
import { findProgram } from '../../../scripts/find-program';
import { convertText, PLAIN_EXAMPLES } from '../../support/projects';
import { describeModel, lpText } from '../../support/findings';
import { ModelDraft } from '../../support/model-draft';
import { badlyScaledModel, randomModel } from '../../support/random-models';
import { solveWithHighs } from '../../support/reference';
import { highs, modelOf } from '../../support/solve-here';

const FORMATS = ['lp', 'mps'] as const;

function converted(text: string, from: Format, to: Format) {
  const conversion = convertText(text, from, to);
  if ('obstacles' in conversion) throw new Error(conversion.obstacles[0].message);
  if ('error' in conversion) throw new Error(conversion.error);
  return conversion.text;
}

describe.each(FORMATS)('writing %s and reading it back', (format) => {
  const write = (draft: ModelDraft) =>
    format === 'lp'
      ? writeLp(draft.toModel(), 'objective')
      : writeMps(draft.toModel(), 'objective', 'T');
  /** LP numbers its variables by first use, so their order is left out. */
  const meaningOf = (model: ReturnType<ModelDraft['toModel']>) => {
    const order = [...model.columnNames.keys()].sort((left, right) =>
      model.columnNames[left] < model.columnNames[right] ? -1 : 1,
    );
    const { starts, indices, values } = model.matrix;
    return {
      objective: [model.sense, model.objectiveConstant + 0],
      columns: order.map((column) => [
        model.columnNames[column],
        model.cost[column] + 0,
        model.columnLower[column] + 0,
        model.columnUpper[column] + 0,
        model.isInteger[column],
      ]),
      rows: model.rowNames.map((name, row) => {
        const terms = [...values.subarray(starts[row], starts[row + 1])].map((value, entry) => [
          model.columnNames[indices[starts[row] + entry]],
          value,
        ]);
        return [name, model.rowLower[row] + 0, model.rowUpper[row] + 0, Object.fromEntries(terms)];
      }),
    };
  };

  it('keeps every number of a random model', () => {
    for (let seed = 0; seed < 300; seed++) {
      const draft = seed % 2 ? randomModel(seed) : badlyScaledModel(seed).draft;
      if (
        draft.columns.length === 0 ||
        !draft.rows.every(({ lower, upper }) => rowForm(lower, upper))
      )
        continue;
      expect(meaningOf(modelOf(write(draft), format)), `seed ${seed}`).toEqual(
        meaningOf(draft.toModel()),
      );
    }
  });

  it('keeps any double and, once it is made legal, any name', () => {
    const double = fc.double({ min: -1e14, max: 1e14, noNaN: true });
    const awkward = fc.constantFrom(
      'end',
      'st',
      'free',
      'inf',
      'nano',
      'RHS',
      'RHS1',
      'x[1]',
      'x(1)',
      '1x',
      '.',
      'é',
      'e',
      '',
      '$a',
      "'MARKER'",
    );
    const names = fc.array(fc.oneof(awkward, fc.string({ unit: 'binary', maxLength: 4 })), {
      minLength: 1,
      maxLength: 6,
    });
    const property = fc.property(names, double, double, (written, first, second) => {
      const draft = new ModelDraft();
      for (const name of legalNames(written, format)) {
        const column = draft.addColumn(
          name,
          first,
          Math.min(first, second),
          Math.max(first, second),
          name.length % 2 === 0,
        );
        draft.addRow(name, second, [[column, first]], Infinity);
      }
      expect(meaningOf(modelOf(write(draft), format))).toEqual(meaningOf(draft.toModel()));
      expect(write(draft)).not.toMatch(/-0(?![.\d])/);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('a converted model', () => {
  const folder = mkdtempSync(join(tmpdir(), 'benders-convert-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const run = (program: string, ...command: string[]) =>
    spawnSync(program, command, { cwd: folder, encoding: 'utf8' }).stdout;

  /** Each gives the optimum that a solver finds in a file. */
  const SOLVERS = {
    highs: (text: string, format: Format) =>
      highs.withModel({ format, data: text }, (model) => {
        model.options.set({ output_flag: false, mip_rel_gap: 0 });
        model.run();
        return model.getObjectiveValue();
      }),
    cbc: (text: string, format: Format) => {
      const sense = text.includes('OBJSENSE\n') ? ['-max'] : [];
      run(
        'cbc',
        `model.${format}`,
        '-preprocess',
        'off',
        ...sense,
        '-solve',
        '-solution',
        'answer.txt',
      );
      return Number(
        /^Optimal - objective value (\S+)/.exec(
          readFileSync(join(folder, 'answer.txt'), 'utf8'),
        )?.[1],
      );
    },
    // GLPK cannot be told in an MPS file to maximise.
    glpsol: (text: string, format: Format) => {
      writeFileSync(join(folder, `model.${format}`), text.replace('OBJSENSE\n    MAX\n', ''));
      run(
        'glpsol',
        format === 'lp' ? '--lp' : '--freemps',
        ...(text.includes('OBJSENSE\n') ? ['--max'] : []),
        `model.${format}`,
        '-o',
        'answer.txt',
      );
      return Number(
        /^Objective: .* = (\S+) \(/m.exec(readFileSync(join(folder, 'answer.txt'), 'utf8'))?.[1],
      );
    },
  };

  const AWKWARD = [
    'max / 3 x[1] + inflow + 2 été - 7 / st / 1 <= x[1] + inflow <= 4.5 / c1: été - x[1] <= 0.1 / bounds / x[1] <= 2.5 / -3 <= inflow <= -1 / general / x[1]',
    'max / x / st / c: x <= 5 / bounds / x <= 0 / binary / x',
    'min / x - y / bounds / -2 <= x / -inf <= y <= -1 / general / x y',
  ].map(lpText);
  const bounded = Array.from({ length: 60 }, (_, seed) => randomModel(seed)).filter(
    ({ columns }) =>
      columns.length > 0 &&
      columns.every(({ isInteger, lower, upper }) => !isInteger || upper - lower < Infinity),
  );

  describe.each(Object.keys(SOLVERS) as (keyof typeof SOLVERS)[])(
    'has its optimum in %s',
    (solver) => {
      // CI installs CBC and GLPK, and must not pass without them.
      it
        .runIf(solver === 'highs' || findProgram(solver) || process.env.CI === 'true')
        .each(FORMATS)('as %s', (format) => {
        for (const source of [...AWKWARD, ...bounded.map((draft) => draft.toLp())]) {
          const reference = solveWithHighs(modelOf(source));
          if (reference.status !== 'optimal') continue;
          const text = converted(source, 'lp', format);
          rmSync(join(folder, 'answer.txt'), { force: true });
          writeFileSync(join(folder, `model.${format}`), text);
          expect(SOLVERS[solver](text, format), text).toBeCloseTo(reference.objective, 4);
        }
      });
    },
  );

  it('is the same after going there and back', () => {
    const { text, model } = readSource({
      name: 'a.lp',
      content: readFileSync('examples/generation-expansion.lp'),
    });
    expect(
      describeModel(modelOf(converted(text, 'lp', 'mps'), 'mps')).slice(-model.cost.length),
    ).toEqual(describeModel(model).slice(-model.cost.length));
    expect(solveWithHighs(modelOf(converted(converted(text, 'lp', 'mps'), 'mps', 'lp')))).toEqual({
      status: 'optimal',
      objective: expect.closeTo(614247.28, 4),
    });
  });

  it('says what was changed, and is refused where something would be lost', () => {
    expect(converted(AWKWARD[0], 'lp', 'lp')).toMatch(
      /^\\ The objective's constant.*\n\\ Ranges written.*\n\\ Integers whose bounds.*\n\\ Names made legal or unique: 3/,
    );
    expect(() => converted(lpText('min / [ x ^ 2 ]/2'), 'lp', 'mps')).toThrow('Quadratic');
  });
});

describe('formatting', () => {
  const tidied = (text: string, format: Format) => tidy(readModel(text, format));
  const commentsOf = (text: string) => text.match(/\\.*\S|^\*.*\S|\$.*\S/gm);

  it('keeps comments that start with //', () =>
    expect(tidied('// top\nmin x+y // a+b\nst\nx>=1\ny>=1\nend', 'lp')).toBe(
      '// top\nMinimize\n x + y // a+b\nSubject To\n x >= 1\n y >= 1\nEnd\n',
    ));

  it('evens out an LP file, and keeps its comments and line breaks', () => {
    const before =
      '\\ top\r\nmax 3x+2y \\ gain\r\n\r\n\r\ns.t.\r\n  \\ limits\r\nc :x-  y=<-4 d: x\r\n+y>1\r\nbounds\r\n- 3<=x<=+ inf\r\nsos\r\ns:S1::x:1 y: 2\r\nend';
    const after = [
      '\\ top',
      'Maximize',
      ' 3 x + 2 y \\ gain',
      '',
      'Subject To',
      ' \\ limits',
      ' c: x - y <= -4',
      ' d: x',
      '   + y >= 1',
      'Bounds',
      ' -3 <= x <= +inf',
      'SOS',
      ' s: S1:: x:1 y:2',
      'End',
      '',
    ];
    expect(tidied(before, 'lp')).toBe(after.join('\r\n'));
  });

  it('lines up an MPS file, and keeps its comments', () => {
    const before =
      '* top\nrows\n n obj $ why\ncolumns\n* here\n x obj 1\nrhs\n obj 2\nbounds\n up x 4\nendata';
    const after = [
      '* top',
      'ROWS',
      ' N  obj $ why',
      'COLUMNS',
      '* here',
      '    x         obj                  1',
      'RHS',
      '              obj                  2',
      'BOUNDS',
      ' UP           x                    4',
      'ENDATA',
      '',
    ];
    expect(tidied(before, 'mps')).toBe(after.join('\n'));
  });

  it('wraps a long line', () => {
    const lines = tidied(
      lpText(`min / ${Array.from({ length: 500 }, (_, index) => `v${index}`).join('+')}`),
      'lp',
    )!.split('\n');
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThan(100);
  });

  it('keeps the model and the comments, and is stable', () => {
    const examples = PLAIN_EXAMPLES.map((name) =>
      readSource({ name, content: readFileSync(`examples/${name}`) }),
    );
    const drafts = Array.from({ length: 100 }, (_, seed) => randomModel(seed)).filter(
      ({ columns }) => columns.length > 0,
    );
    const generated = drafts.flatMap((draft) => [
      readModel(draft.toLp(), 'lp'),
      readModel(converted(draft.toLp(), 'lp', 'mps').replace(/ +/g, ' '), 'mps'),
    ]);
    for (const { text, format, model } of [...examples, ...generated]) {
      const once = tidied(text, format)!;
      expect(describeModel(modelOf(once, format))).toEqual(describeModel(model));
      expect(commentsOf(once)).toEqual(commentsOf(text));
      expect(tidied(once, format)).toBe(once);
    }
  });
});

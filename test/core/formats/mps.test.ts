import { describe, expect, it } from 'vitest';
import { readMps } from '../../../core/formats/mps/read-mps';
import { describeModel, findings, MARKED, mpsText } from '../../support/findings';

const read = (text: string) => describeModel(readMps(text).model);

describe('reading MPS', () => {
  it('reads a free file', () => {
    expect(findings(mpsText(), 'mps')).toEqual([]);
    expect(read(mpsText())).toEqual(['minimize -1 x', 'r: 1 x in [-inf, 50]', 'x in [0, inf]']);
  });

  it('reads a fixed file with spaces in names, blank names and comments', () => {
    const text = [
      'NAME          FIXED',
      'ROWS',
      ' N  COST      $ the objective',
      ' G  MIN LOAD',
      'COLUMNS',
      '    GAS 1     COST               2.5',
      '              MIN LOAD             1',
      'RHS',
      '              MIN LOAD            40',
      'BOUNDS',
      ' UP           GAS 1               90',
      'ENDATA',
    ].join('\r\n');
    expect(findings(text, 'mps')).toEqual([]);
    expect(read(text)).toEqual([
      'minimize 2.5 GAS 1',
      'MIN LOAD: 1 GAS 1 in [40, inf]',
      'GAS 1 in [0, 90]',
    ]);
  });

  it.each(['OBJSENSE /  MAX', 'OBJSENSE MAXIMIZE', 'objsense / max'])(
    'takes the sense from "%s"',
    (top) => expect(read(mpsText({ top }))[0]).toBe('maximize -1 x'),
  );

  it('takes a right-hand side on the objective as minus its constant, and none from other free rows', () => {
    const text = mpsText({
      top: 'OBJNAME /  b',
      rows: ' N a /  N b',
      columns: ' x a 1 b 2',
      rhs: ' B a 5 b 7',
    });
    expect(read(text)).toEqual(['minimize 2 x + -7', 'x in [0, inf]']);
    expect(findings(text, 'mps')).toEqual([
      'objective-name «b»',
      'free-row «a»',
      'free-row-value «5»',
      'objective-constant «7»',
    ]);
  });

  it.each([
    ['G', -3, '[50, 53]'],
    ['L', 3, '[47, 50]'],
    ['E', 3, '[50, 53]'],
    ['E', -3, '[47, 50]'],
  ])('gives a row of type %s with range %d the sides %s', (type, range, sides) =>
    expect(read(mpsText({ rows: ` N obj /  ${type} r`, rest: `RANGES /  r ${range}` }))[1]).toBe(
      `r: 1 x in ${sides}`,
    ),
  );

  it.each([
    ['LO B x 2', 'x in [2, inf]'],
    ['UP x 2', 'x in [0, 2]'],
    ['UP B x -3', 'x in [-inf, -3]'],
    ['UP B x 1e20', 'x in [0, inf]'],
    ['FX B x 2', 'x in [2, 2]'],
    ['FR x', 'x in [-inf, inf]'],
    ['MI B x', 'x in [-inf, inf]'],
    ['BV B x 1', 'x integer in [0, 1]'],
    ['LI B x 2', 'x integer in [2, inf]'],
    ['UI B x 7', 'x integer in [0, 7]'],
  ])('reads the bound "%s"', (bound, meaning) =>
    expect(read(mpsText({ rest: `BOUNDS /  ${bound}` }))[2]).toBe(meaning),
  );

  it('makes a marked integer binary only if it has no bound at all', () => {
    expect(read(mpsText({ columns: MARKED }))[2]).toBe('x integer in [0, 1]');
    expect(read(mpsText({ columns: MARKED, rest: 'BOUNDS /  LO B x 0' }))[2]).toBe(
      'x integer in [0, inf]',
    );
  });

  it('lets a column be called RHS', () =>
    expect(read(mpsText({ columns: ' RHS obj 1' }))[0]).toBe('minimize 1 RHS'));
});

describe('one mistake in an MPS file gives one finding', () => {
  it.each([
    [{ rows: ' N obj /  X r' }, 'invalid-row-type «X»'],
    [{ rows: ' N obj /  L r /  G r' }, 'duplicate-row «r»'],
    [{ rows: ' L r /  L obj' }, 'no-objective «ROWS»'],
    [{ columns: ' x obj -1 s 1' }, 'unknown-row «s»'],
    [{ columns: ' x obj -1 r' }, 'wrong-field-count «x obj -1 r»'],
    [{ columns: ' x obj 1,5' }, 'invalid-number «1,5»'],
    [{ columns: ' x obj nan' }, 'invalid-number «nan»'],
    [{ columns: ' x r 1.5D1' }, 'unportable-syntax «1.5D1»'],
    [{ columns: ' x r 1e308' }, 'number-too-large «1e308»'],
    [{ columns: ' x r 1 r 2' }, 'duplicate-entry «r»'],
    [{ columns: ' x r 1 /  y r 1 /  x obj 1' }, 'split-column «x»'],
    [{ columns: " M 'MARKER' 'INTBEG' /  x r 1" }, "invalid-marker «'INTBEG'»"],
    [{ columns: MARKED }, 'implicit-binary «x»'],
    [{ rhs: ' B r 50 /  C r 60' }, 'ignored-set «C»'],
    [{ rhs: ' B r 50 /  B r 60' }, 'repeated-value «r»'],
    [{ top: 'OBJSENSE /  UP' }, 'invalid-sense «UP»'],
    [{ top: '*SENSE:Maximize' }, 'sense-in-comment «*SENSE:Maximize»'],
    [{ rest: 'BOUND /  UP B x 1' }, 'unknown-section «BOUND»'],
    [{ rest: 'BOUNDS /  UB B x 1' }, 'invalid-bound «UB»'],
    [{ rest: 'BOUNDS /  UP B x' }, 'wrong-field-count «UP B x»'],
    [{ rest: 'BOUNDS /  UP B z 1' }, 'unused-variable «z»'],
    [{ rest: 'BOUNDS /  UP B x -3' }, 'negative-upper-bound «UP B x -3»'],
    [{ rest: 'ROWS /  L s' }, 'misplaced-section «ROWS»'],
    [{ end: '' }, 'missing-endata «B»'],
  ])('in %j', (parts, finding) => expect(findings(mpsText(parts), 'mps')).toEqual([finding]));
});

describe('parts of an MPS file that are not linear are named', () => {
  it.each([
    ['QUADOBJ /  x x 2', 'unsupported-quadratic «QUADOBJ»'],
    ['QCMATRIX r /  x x 2', 'unsupported-quadratic «QCMATRIX»'],
    ['CSECTION k 0 QUAD /  x', 'unsupported-conic «CSECTION»'],
    ['SOS /  S3 SOS s 1 /  x 1', 'unsupported-sos «S3»'],
    ['INDICATORS /  IF r x 1', 'unsupported-indicator «IF r x 1»'],
    ['BOUNDS /  LO B x -1 /  SC B x 0', 'unsupported-semi-continuous «0»'],
  ])('in "%s"', (rest, finding) => expect(findings(mpsText({ rest }), 'mps')).toEqual([finding]));

  it('even after ENDATA', () => {
    expect(
      findings(mpsText({ end: 'ENDATA / NAME T / QUADOBJ /  x x 2 / ENDATA' }), 'mps'),
    ).toContain('unsupported-quadratic «QUADOBJ»');
  });
});

it.each([
  'SOS /  S2 SOS s 1 /  s y 2 /  s x 1',
  'SOS /  S2 s /  y 2 /  x 1',
  'SOS /  S2 SOS s 1 /  s y:2 /  s x:1',
  'SOS /  S2 s /  x /  y',
  'SETS /  S2 s /  S1 other /  s y 2 /  s x 1',
])('the set of "%s" is read', (rest) => {
  const { model, diagnostics } = readMps(mpsText({ columns: ' x r 1 /  y r 1', rest }));
  expect([diagnostics, model.constructs?.sets]).toEqual([
    [],
    [{ name: 's', order: 2, columns: [0, 1], weights: [1, 2] }],
  ]);
});

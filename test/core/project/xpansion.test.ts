import { describe, expect, it } from 'vitest';
import { readModel } from '../../../core/formats/read-model';
import { convertProject } from '../../../core/project/write-project';
import { findingsOf, type Folder, projectOf, splitOf, withFix } from '../../support/projects';
import { solveWithHighs } from '../../support/reference';
import { solve } from '../../support/solve-folder';
import { STUDY, WEIGHTED_STUDY } from '../../support/xpansion-study';

const changed = (name: keyof typeof WEIGHTED_STUDY, from: string, to: string): Folder => ({
  ...WEIGHTED_STUDY,
  [name]: WEIGHTED_STUDY[name].replace(from, to),
});
/** 4 × 2 + 3/4 × 2 + 1/4 × (2 + 10 × 4) */
const WEIGHTED_OPTIMUM = 20;

describe('an Xpansion study', () => {
  it('has its master, and a block for each problem in the order of their numbers', async () => {
    const project = await projectOf(STUDY);
    expect(splitOf(project)).toBe('plant | run@1 short@1 | run@2 short@2');
    expect([...project.reading.model.rowLower]).toEqual([-Infinity, 2, -Infinity, 6]);
    expect(findingsOf(project)).toEqual(['structure.txt assumed-weights:']);
  });

  it.each<[string, Folder, number]>([
    ['no options', STUDY, 24 + 8],
    ['UNIFORM', { ...STUDY, 'options.json': '{"SLAVE_WEIGHT": "UNIFORM"}' }, 24 + 4],
    ['CONSTANT', { ...STUDY, 'options.json': '{"SLAVE_WEIGHT_VALUE": 4}' }, 8 + 44 / 4],
    ['a file of weights', WEIGHTED_STUDY, WEIGHTED_OPTIMUM],
    [
      'options of another name',
      { 'o.json': WEIGHTED_STUDY['options.json'], ...WEIGHTED_STUDY, 'options.json': '{}' },
      WEIGHTED_OPTIMUM,
    ],
    [
      'a cost on a copy',
      changed('week-10.mps', 'plant room -1', 'plant room -1 cost 2'),
      WEIGHTED_OPTIMUM + 1,
    ],
    ['a constant', changed('week-10.mps', 'R need 6', 'R need 6 cost -8'), WEIGHTED_OPTIMUM + 2],
    [
      'a copy of another name',
      changed(
        'week-10.mps',
        'plant room -1\nRHS\n R need 6\nBOUNDS\n FR B plant',
        'C7 room -1\nRHS\n R need 6',
      ),
      WEIGHTED_OPTIMUM,
    ],
    [
      'a construct',
      changed('week-10.mps', 'FR B plant', 'FR B plant\n LO B short 5\n SC B short 9'),
      WEIGHTED_OPTIMUM + 9 / 4,
    ],
  ])('is solved with %s', async (_, folder, optimum) => {
    expect((await solve(folder)).objective).toBeCloseTo(optimum, 3);
  });

  it('lies where its options say, or else beside them', async () => {
    const inside = Object.fromEntries(
      Object.entries(STUDY).map(([name, text]) => [
        `lp/${name.replace('structure', 's').replace('master', 'm')}`,
        text.replace('master', 'm'),
      ]),
    );
    const options = '{"INPUTROOT": "lp", "STRUCTURE_FILE": "s.txt", "MASTER_NAME": "m"}';
    expect((await solve({ 'o.json': options, ...inside })).objective).toBeCloseTo(32, 3);
    expect((await solve({ 'o.json': '{"INPUTROOT": "/gone"}', ...STUDY })).objective).toBeCloseTo(
      32,
      3,
    );
  });

  it('is converted with its partition', async () => {
    const { text } = convertProject(await projectOf(WEIGHTED_STUDY), 'lp') as { text: string };
    expect(splitOf(await projectOf({ 'm.lp': text }))).toMatch(/^plant \|.*\|/);
    expect((await solveWithHighs(readModel(text, 'lp').model)).objective).toBeCloseTo(
      WEIGHTED_OPTIMUM,
    );
  });

  it.each<[keyof typeof WEIGHTED_STUDY, string, string, string]>([
    [
      'structure.txt',
      'week-10 plant 2',
      'week-10 plant 2\nweek-10 2',
      'structure.txt wrong-field-count: week-10 2',
    ],
    [
      'structure.txt',
      'mps plant 2',
      'mps plant 2\nmaster b -1',
      'structure.txt invalid-number: -1',
    ],
    ['structure.txt', 'mps plant 2', 'mps plant 1', 'structure.txt invalid-partition: 1'],
    [
      'structure.txt',
      'master plant 0',
      'master plant 0\nmaster b 1',
      'structure.txt invalid-partition: 1',
    ],
    ['structure.txt', 'mps plant 2', 'mps other 2', 'structure.txt unknown-name: other'],
    [
      'structure.txt',
      'mps plant 2',
      'mps plant 2\nweek-9 plant 2',
      'structure.txt duplicate-entry: plant',
    ],
    ['week-9.mps', 'FR B plant', 'UP B plant 1', 'structure.txt narrower-copy: plant'],
    ['week-9.mps', 'ROWS', 'OBJSENSE MAX\nROWS', 'structure.txt invalid-sense: week-9.mps'],
    ['week-9.mps', 'run need', 'run nead', 'week-9.mps unknown-row: nead'],
    ['weights.txt', 'week-9 3\n', '', 'weights.txt missing-number:'],
    ['weights.txt', 'WEIGHT_SUM 4', '', 'weights.txt missing-number:'],
    ['weights.txt', ' 3', ' -3', 'weights.txt invalid-number: -3'],
    ['weights.txt', 'SUM 4', 'SUM 1e-30', 'structure.txt number-too-large:'],
    ['options.json', 'weights.txt', 'w.txt', 'options.json missing-file: "SLAVE_WEIGHT"'],
    ['options.json', '}', ', "STRUCTURE_FILE": "s.txt"}', 'structure.txt other-structure:'],
    ['options.json', 'MASTER_NAME', 'master_name', 'options.json misspelt-option: "master_name"'],
    ['options.json', '}', ',}', 'options.json unexpected-text:'],
    ['options.json', '}', ', "RELATIVE_GAP": 0}', 'options.json unused-option: "RELATIVE_GAP"'],
  ])('finds the fault where %s has %j as %j', async (name, from, to, finding) => {
    expect(findingsOf(await projectOf(changed(name, from, to)))).toEqual([finding]);
  });

  it('names a problem that has no file, and corrects the number of a column', async () => {
    const { 'week-10.mps': _, ...rest } = WEIGHTED_STUDY;
    expect(findingsOf(await projectOf(rest))).toEqual(['structure.txt missing-file: week-10']);
    const folder = changed('structure.txt', 'mps plant 2', 'mps plant 3');
    const [fix] = (await projectOf(folder)).files[0].diagnostics[0].fixes!;
    expect(withFix(folder, fix)).toEqual(WEIGHTED_STUDY);
  });

  it('warns of a candidate or a problem that the structure file has lost', async () => {
    const folder = {
      ...changed('master.mps', 'plant cost 4', 'plant cost 4\n short cost 1'),
      'structure.txt': `${STUDY['structure.txt']}master short 1\nweek-9 short 1\n`,
      'problem-1-3.mps': '',
    };
    expect(findingsOf(await projectOf(folder))).toEqual([
      'structure.txt unlisted-problem:',
      'structure.txt unlinked-candidate: week-10',
    ]);
  });

  it('is pointed out to one of its problems', async () => {
    const project = await projectOf({ 'master.mps': '', ...STUDY });
    expect(findingsOf(project)).toEqual(['master.mps part-of-model:']);
  });
});

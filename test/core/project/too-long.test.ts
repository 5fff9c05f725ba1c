import { expect, it, vi } from 'vitest';
import { convertProject } from '../../../core/project/write-project';
import { projectOf } from '../../support/projects';

vi.mock('../../../core/formats/mps/write-mps', () => ({ writeMps: () => 'x'.repeat(2 ** 30) }));

it('a converted model that no string can hold is refused, with the way out', async () => {
  const project = await projectOf({ 'm.lp': 'min\n x\nst\n c: x >= 1\nend' });
  expect(convertProject(project, 'mps')).toEqual({
    error: expect.stringMatching(/512 MiB.*An LP file/),
  });
  expect(convertProject(project, 'lp')).toHaveProperty('text');
});

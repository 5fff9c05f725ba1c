import type { Project } from '../core/project/project';
import type { ProjectSource } from '../core/project/source';

/** A thread does not send back a model's text that it was given. It leaves the text out, and the server puts it in again. */
export function withModelText(project: Project, source: ProjectSource, isKept: boolean): Project {
  const given = source.files.model?.content;
  if (typeof given !== 'string') return project;
  const text = isKept ? given : '';
  const [model, ...others] = project.files;
  return {
    ...project,
    reading: { ...project.reading, text },
    files: [{ ...model, text }, ...others],
  };
}

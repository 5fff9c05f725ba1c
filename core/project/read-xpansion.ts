import { basename } from 'node:path';
import { decompose } from '../decomposition/decompose';
import { DiagnosticList, preventsSolving, quote, START_OF_FILE } from '../formats/diagnostics';
import { MentionList, Role } from '../formats/mentions';
import { checkNameCount } from '../formats/name-limit';
import { coefficientFault } from '../formats/numbers';
import { unpackedName } from '../formats/packed-names';
import { emptyReading, formatOfName, readModel } from '../formats/read-model';
import type { Reading } from '../formats/reading';
import {
  hasWeightsFile,
  readOptions,
  type XpansionOptions,
} from '../formats/xpansion/read-options';
import { keyOfProblem, type Link, readStructure } from '../formats/xpansion/read-structure';
import { readWeights } from '../formats/xpansion/read-weights';
import { joinModels, type Subproblem } from '../model/join-models';
import { checkSizeOfStudy } from './gather-xpansion';
import { findCandidates, linkCopies } from './link-candidates';
import type { Origin, Project, ProjectFile, Texts } from './project';
import { type ProjectSource, textOfMember } from './source';

interface Problem {
  readonly name: string;
  readonly reading: Reading;
}

/** Reads an Antares-Xpansion study as one model, with a block for each subproblem. */
export function readXpansion(source: ProjectSource, texts: Texts): Omit<Project, 'entry'> {
  const options = readOptions(texts.options?.text);
  const { links, diagnostics } = readStructure(texts.structure?.text ?? '');
  const linksOf = new Map<string, Link[]>([[keyOfProblem(options.master), []]]);
  for (const link of links) {
    const key = keyOfProblem(link.problem.text);
    if (linksOf.get(key)?.push(link) === undefined) linksOf.set(key, [link]);
  }
  const [masterKey, ...keys] = linksOf.keys();
  // So that week 10 comes after week 9.
  keys.sort(new Intl.Collator('en', { numeric: true }).compare);
  const problems = readProblems(source);
  checkFiles(source, options, linksOf, problems, texts.structure ? diagnostics : undefined);
  if (
    texts.structure &&
    texts.options &&
    basename(texts.structure.name) !== basename(options.structure)
  )
    diagnostics.report(
      'other-structure',
      START_OF_FILE,
      `The options name another structure file, ${quote(options.structure)}. For that one, solve ${basename(texts.options.name)}.`,
    );
  const weighed = weigh(source, texts, options, keys, diagnostics);

  const soundModel = (key: string): Reading['model'] | undefined => {
    const reading = problems.get(key)?.reading;
    return reading?.diagnostics.some(preventsSolving) ? undefined : reading?.model;
  };
  const model = soundModel(masterKey);
  const master = model && {
    model,
    candidates: findCandidates(model, linksOf.get(masterKey) ?? [], diagnostics),
  };
  const subproblems = keys.flatMap((key, at): Subproblem[] => {
    const [own, ownLinks = []] = [soundModel(key), linksOf.get(key)];
    if (master === undefined || own === undefined) return [];
    if (own.sense !== master.model.sense)
      diagnostics.report(
        'invalid-sense',
        ownLinks[0].problem,
        `This problem is to ${own.sense}, and the master to ${master.model.sense}. Give them one sense.`,
      );
    const copies = linkCopies(master, own, ownLinks, diagnostics);
    return [{ model: own, weight: weighed.weights[at], copies }];
  });

  const isWhole =
    master !== undefined &&
    subproblems.length === keys.length &&
    [diagnostics, options.diagnostics, weighed.diagnostics].every((list) => !list?.errorCount);
  const joined = isWhole ? joinModels(master.model, subproblems) : undefined;
  const isTooLarge = (cost: number): boolean => coefficientFault(cost, true) !== undefined;
  if (joined && (joined.model.cost.some(isTooLarge) || isTooLarge(joined.model.objectiveConstant)))
    diagnostics.report(
      'number-too-large',
      START_OF_FILE,
      'With these weights, a cost is too large to compute with.',
    );
  const mentions = new MentionList(true);
  for (const { candidate } of joined ? links : [])
    mentions.add(
      candidate.start,
      candidate.end,
      master?.candidates.get(candidate.text) as number,
      Role.Other,
    );

  const inOrder = [masterKey, ...keys].flatMap((key) => problems.get(key) ?? []);
  const files: (ProjectFile | undefined)[] = [
    texts.structure && {
      ...texts.structure,
      diagnostics: diagnostics.toArray(),
      mentions: mentions.finish(),
    },
    texts.options && { ...texts.options, diagnostics: options.diagnostics.toArray() },
    texts.weights && { ...texts.weights, diagnostics: weighed.diagnostics?.toArray() ?? [] },
    ...inOrder.map(fileOfProblem),
  ];
  const reading = { ...emptyReading(), ...(joined && { model: joined.model }) };
  return {
    reading,
    files: files.filter((file) => file !== undefined),
    decomposition: decompose(reading.model, joined?.partOfColumn),
    partitionSource: {
      kind: 'xpansion',
      title: basename(texts.structure?.name ?? options.structure),
    },
    stochastic: undefined,
    origins:
      joined && inOrder.map((problem, at) => originOf(problem, weighed.weights[at - 1] ?? 1)),
  };
}

function readProblems({ problems = [] }: ProjectSource): Map<string, Problem> {
  const read = new Map<string, Problem>();
  let [size, names] = [0, 0];
  for (const { problem, ...file } of problems) {
    const text = textOfMember(file);
    checkSizeOfStudy((size += text.length));
    const reading = readModel(text, formatOfName(file.name) ?? 'mps', { isModelOnly: true });
    checkNameCount((names += reading.model.cost.length + reading.model.rowLower.length));
    read.set(problem, { name: file.name, reading });
  }
  return read;
}

/** `inStructure` is absent if there is no structure file. */
function checkFiles(
  { master, isPartitionChosen, listing = [] }: ProjectSource,
  options: XpansionOptions,
  linksOf: ReadonlyMap<string, readonly Link[]>,
  problems: ReadonlyMap<string, Problem>,
  inStructure: DiagnosticList | undefined,
): void {
  if (inStructure === undefined) {
    const message = `A study needs its structure file, and there is no ${quote(options.structure)} here or under INPUTROOT.`;
    return options.diagnostics.report('missing-file', options.spanOf('STRUCTURE_FILE'), message);
  }
  for (const [key, [first]] of linksOf)
    if (!problems.has(key))
      inStructure.report(
        'missing-file',
        first?.problem ?? START_OF_FILE,
        `There is no file ${quote(`${key}.mps`)}.`,
      );
  for (const name of listing)
    if (
      /^problem-.*\.mps$/.test(unpackedName(name)) &&
      !linksOf.has(keyOfProblem(unpackedName(name)))
    )
      inStructure.reportOnce(
        'unlisted-problem',
        START_OF_FILE,
        `No line names ${quote(name)}, so it is not part of the study.`,
      );
  if (linksOf.size === 1)
    inStructure.report(
      'invalid-partition',
      START_OF_FILE,
      'No line names a subproblem, so the study is incomplete.',
    );
  if (isPartitionChosen || master?.origin === 'flag')
    inStructure.report(
      'unused-partition',
      START_OF_FILE,
      "The partition is the study's own, so no other is used.",
    );
}

function weigh(
  { listing = [] }: ProjectSource,
  texts: Texts,
  options: XpansionOptions,
  keys: readonly string[],
  inStructure: DiagnosticList,
): { weights: number[]; diagnostics?: DiagnosticList } {
  if (texts.weights) return readWeights(texts.weights.text, keys);
  if (hasWeightsFile(options))
    options.diagnostics.report(
      'missing-file',
      options.spanOf('SLAVE_WEIGHT'),
      `There is no file ${quote(options.weighting)}. Name a file of weights, UNIFORM or CONSTANT.`,
    );
  if (texts.options === undefined) {
    const otherOptions = listing.filter((name) => /^options.*\.json$/i.test(name)).sort();
    const advice =
      otherOptions.length > 0
        ? `To use ${otherOptions.slice(0, 5).map(quote).join(' or ')}, solve that file.`
        : 'For the mean of N years, write {"SLAVE_WEIGHT": "CONSTANT", "SLAVE_WEIGHT_VALUE": N} into one.';
    const message = `There is no options.json, so each subproblem's costs have the weight 1. ${advice}`;
    inStructure.report('assumed-weights', START_OF_FILE, message);
  }
  const divisor = options.weighting === 'UNIFORM' ? keys.length : options.divisor;
  return { weights: keys.map(() => 1 / divisor) };
}

/** A hundred files of one writer would repeat each of its habits, so the hints are left to a file that is opened. */
function fileOfProblem({ name, reading }: Problem): ProjectFile {
  const diagnostics = reading.diagnostics.filter(
    (found) => found.severity === 'warning' || preventsSolving(found),
  );
  return { kind: 'problem', name, text: reading.text, diagnostics };
}

function originOf({ name, reading }: Problem, weight: number): Origin {
  return { name, weight, column: reading.columnPositions, row: reading.rowPositions };
}

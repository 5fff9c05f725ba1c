import { basename } from 'node:path';
import { checkPartition } from '../decomposition/check-partition';
import {
  decomposeByRule,
  type PartitionRule,
  ruleOfAnn,
  ruleOfDec,
  ruleOfPatterns,
  ruleOfSuffix,
} from '../decomposition/partition-rule';
import { DiagnosticList, quote, START_OF_FILE } from '../formats/diagnostics';
import { findMasterComments } from '../formats/partition/master-comment';
import { readAnn } from '../formats/partition/read-ann';
import { readDec } from '../formats/partition/read-dec';
import { hasErrors, type NlDetails, type Reading } from '../formats/reading';
import { MASTER } from '../model/parts';
import { stemOf } from './file-names';
import {
  INTEGERS,
  type PartitionSource,
  type Project,
  type ProjectFile,
  type Texts,
} from './project';
import type { ProjectSource } from './source';

type Kind = Exclude<PartitionSource['kind'], 'stages' | 'found' | 'xpansion'>;

/** Splits an LP or MPS model by the first source of a partition that it has. */
export function readPartitioned(
  source: ProjectSource,
  texts: Texts,
  reading: Reading,
): Omit<Project, 'entry' | 'reading'> {
  const comments = findMasterComments(reading.text, reading.format);
  const [kind, ...unused] = sourcesInOrder(
    source,
    texts,
    reading.nl ? ['suffix'] : comments.length > 0 ? ['comment'] : [],
  );
  const title = titleOf(kind, texts);
  const file = kind === 'dec' || kind === 'ann' ? texts[kind] : undefined;
  const findings = new DiagnosticList();
  const rule = readRule(kind, reading, file?.text, source.master?.patterns, findings);
  const decomposition = decomposeByRule(reading.model, rule);

  // A model with errors is only a guess, and so would be anything said about its partition.
  const isSound = texts.model !== undefined && !hasErrors(reading);
  const span = comments.at(0) ?? START_OF_FILE;
  if (isSound && kind !== 'integers' && rule.diagnostics.errorCount === 0)
    checkPartition({ reading, rule, decomposition, file: file?.name, title, span }, findings);
  const overridden = (other: Kind): string =>
    `The partition comes from ${title}, so ${titleOf(other, texts)} is not used.`;
  for (const other of unused)
    if (other !== 'integers' && other !== 'setting')
      findings.report('unused-partition', span, overridden(other));

  if (source.bystander) reportBystander(source.bystander, findings);

  const files: ProjectFile[] = [];
  if (texts.model) {
    const diagnostics = [...reading.diagnostics, ...(isSound ? findings.toArray() : [])];
    files.push({ ...texts.model, diagnostics, mentions: file ? undefined : rule.mentions });
  }
  for (const names of [texts.columns, texts.rows])
    if (names) files.push({ ...names, diagnostics: [] });
  for (const companion of [texts.dec, texts.ann]) {
    if (companion === undefined || (companion !== file && companion.name !== source.entry))
      continue;
    const isRead = companion === file && isSound;
    const { diagnostics } = isRead
      ? rule
      : (companion.kind === 'dec' ? readDec : readAnn)(companion.text);
    if (companion !== file)
      diagnostics.report('unused-partition', START_OF_FILE, overridden(companion.kind as Kind));
    if (texts.model === undefined)
      diagnostics.report(
        'unused-partition',
        START_OF_FILE,
        `There is no ${stemOf(companion.name)}.lp or .mps beside this file, so its names are not checked.`,
      );
    files.push({
      ...companion,
      diagnostics: diagnostics.toArray(),
      mentions: isRead ? rule.mentions : undefined,
    });
  }
  const declared = rule.labels.length > 1 && {
    declaredNumbers: Float64Array.from(rule.assignment, (part) =>
      part > MASTER ? Number(rule.labels[part]) : -1,
    ),
  };
  return {
    files,
    decomposition,
    partitionSource: { kind, title, ...declared },
    stochastic: undefined,
  };
}

function reportBystander(
  { kind, name }: NonNullable<ProjectSource['bystander']>,
  findings: DiagnosticList,
): void {
  findings.report(
    'part-of-model',
    START_OF_FILE,
    kind === 'structure'
      ? `This is one problem of an Xpansion study, and is read by itself. For the whole study, solve ${basename(name)}.`
      : `The stoch file ${quote(basename(name))} lies beside this one, but no time file does. So this is read as a plain model, with nothing random.`,
  );
}

/** `text` is that of a `.dec` or `.ann` file, and `patterns` those of a flag or setting. */
export function readRule(
  kind: Kind,
  reading: Reading,
  text = '',
  patterns: readonly string[] = [],
  findings = new DiagnosticList(),
): PartitionRule {
  switch (kind) {
    case 'dec':
      return ruleOfDec(reading, text);
    case 'ann':
      return ruleOfAnn(reading, text);
    case 'suffix':
      return ruleOfSuffix(reading.nl as NlDetails, findings);
    case 'comment':
      return ruleOfPatterns(reading, findMasterComments(reading.text, reading.format), findings);
    default:
      return ruleOfPatterns(reading, { patterns, origin: titleOf(kind, {}) }, findings);
  }
}

/** The order of precedence: what was asked for in this run, what the model says, what lies beside it, the setting. */
function sourcesInOrder(
  { master, isPartitionChosen }: ProjectSource,
  texts: Texts,
  inModel: readonly Kind[],
): Kind[] {
  const files = (['dec', 'ann'] as const).filter((kind) => texts[kind]);
  const hasPatterns = master !== undefined && master.patterns.length > 0;
  return [
    ...(isPartitionChosen ? files : []),
    ...(hasPatterns && master.origin === 'flag' ? (['flag'] as const) : []),
    ...inModel,
    ...(isPartitionChosen ? [] : files),
    ...(hasPatterns && master.origin === 'setting' ? (['setting'] as const) : []),
    'integers',
  ];
}

function titleOf(kind: Kind, texts: Texts): string {
  if (kind === 'dec' || kind === 'ann') return basename(texts[kind]?.name ?? '');
  return {
    flag: '--master',
    comment: 'the @master comment',
    suffix: 'the suffix benders',
    setting: 'the setting benders.master',
    integers: INTEGERS.title,
  }[kind];
}

import { preventsSolving } from '../formats/diagnostics';
import { hasErrors, type Reading } from '../formats/reading';
import { relaxConstructs } from '../model/relax-constructs';
import { Findings } from './findings';
import { checkMeaning } from './meaning';
import { checkNumerics } from './numerics';

/** Adds to a reading what can be told from its whole model. A model with errors is only a guess, so gets nothing. */
export function analyze(reading: Reading, hasRealNumbers = true): Reading {
  if (hasErrors(reading)) return reading;
  const findings = new Findings(reading);
  // What a row allows cannot be told while parts that are not linear are left out of it.
  const isWhole = hasRealNumbers && !reading.diagnostics.some(preventsSolving);
  const model = relaxConstructs(reading.model);
  if (isWhole) checkMeaning(model, findings, reading.model.constructs);
  checkNumerics(model, findings, isWhole);
  const diagnostics = [...reading.diagnostics, ...findings.toArray()].sort(
    (left, right) => left.start - right.start,
  );
  return { ...reading, diagnostics };
}

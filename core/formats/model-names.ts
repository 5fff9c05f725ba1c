import { type Describe, quote, type Span } from './diagnostics';
import { replacement } from './edits';
import { namesAt } from './name-table';
import { OBJECTIVE, type Reading } from './reading';
import { likelyName, MOST_COMPARISONS } from './spelling';

/** The symbol of every row in the `Mentions` of another file than the model. Its text says which row. */
export const SOME_ROW = -1;

/** Finds a model's columns and rows by the names that other files give. */
export class ModelNames {
  private columns: Map<string, number> | undefined;
  private rows: Map<string, number> | undefined;
  private comparisons = 0;

  constructor(private readonly reading: Reading) {}

  column(name: string): number | undefined {
    return (this.columns ??= numbered(this.reading.model.columnNames)).get(name);
  }

  /** A row of the model; or `OBJECTIVE`, or in MPS `NOT_IN_MODEL`. */
  row(name: string): number | undefined {
    const { mps, text, model, declaredRows, objectiveLabel } = this.reading;
    this.rows ??= mps
      ? numbered(namesAt(text, mps.declaredNames), declaredRows)
      : numbered(model.rowNames);
    return this.rows.get(name) ?? (name === objectiveLabel ? OBJECTIVE : undefined);
  }

  /** "Did you mean ...?" for an unknown name. `spell` gives a name as that file would write it. */
  guess(
    kind: 'column' | 'row',
    word: string,
    span: Span,
    spell = (name: string): string => name,
  ): ReturnType<Describe> {
    const names = this.reading.model[`${kind}Names`];
    const name =
      (this.comparisons += names.length) > MOST_COMPARISONS ? undefined : likelyName(word, names);
    if (name === undefined) return {};
    return { question: `Did you mean ${quote(name)}?`, fixes: [replacement(span, spell(name))] };
  }
}

/** Of equal names, the first counts. */
function numbered(names: readonly string[], numbers?: Int32Array): Map<string, number> {
  const map = new Map<string, number>();
  for (let index = names.length - 1; index >= 0; index--)
    map.set(names[index], numbers ? numbers[index] : index);
  return map;
}

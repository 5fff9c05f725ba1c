import { SaxesParser } from 'saxes';
import { Int32List } from '../../model/growing-arrays';
import { MASTER } from '../../model/parts';
import { DiagnosticList, quote, type Span, START_OF_FILE } from '../diagnostics';
import { LIMITS } from '../limits';
import { BlockLabels, Listing, type PartitionFile } from './listing';

export interface AnnFile extends PartitionFile {
  /** For each entry of `columns`, its `index`, or -1. An entry with no `name` has an empty one. */
  readonly indices: Int32List;
  /** Where each entry's `value` is written. */
  readonly values: Listing;
  /** The part of the columns that are not listed. */
  readonly defaultPart: number;
  /** Where one more entry can go, if there is a list of columns. */
  readonly endOfColumns: number | undefined;
}

export const ANNOTATION_NAME = 'cpxBendersPartition';
const COLUMN_OBJECTS = '1';

type Attribute = Span & { readonly value: string };

class GivenUp extends Error {}

/**
 * ann-file = <CPLEXAnnotations> {<CPLEXAnnotation name default> {<object type> {<anno name index value/>}}}
 *
 * The parser knows only XML's five entities, and a file that declares others is refused.
 */
export function readAnn(text: string): AnnFile {
  return new AnnParser(text).parse();
}

class AnnParser {
  private readonly diagnostics = new DiagnosticList();
  private readonly columns = new Listing();
  private readonly values = new Listing();
  private readonly indices = new Int32List();
  private readonly labels = new BlockLabels();
  private readonly xml = new SaxesParser({ position: false });
  private readonly attributes = new Map<string, Attribute>();
  /** For each open element, whether it leads to the partition's columns. */
  private readonly path: boolean[] = [];
  private defaultPart: number | undefined;
  private endOfColumns: number | undefined;

  constructor(private readonly text: string) {}

  parse(): AnnFile {
    const { xml, text, diagnostics, columns, values, indices } = this;
    xml.on('attribute', ({ name, value }) => {
      const end = xml.position - 1;
      this.attributes.set(name, { value, start: text.lastIndexOf(text[end], end - 1) + 1, end });
    });
    xml.on('opentag', ({ name }) => this.open(name));
    xml.on('closetag', ({ isSelfClosing }) => {
      if (this.path.pop() && this.path.length === 2 && !isSelfClosing)
        this.endOfColumns = this.tagSpan.start;
    });
    xml.on('doctype', (declaration) => {
      if (declaration.includes('<!ENTITY'))
        this.giveUp('Entities are not resolved here. Remove their declarations.');
    });
    xml.on('error', ({ message }) =>
      this.giveUp(`This is not well-formed XML: ${message.slice(0, 200)}`),
    );
    try {
      // The parser throws on half of a surrogate pair at the very end.
      xml.write(`${text}\n`).close();
    } catch (error) {
      if (!(error instanceof GivenUp)) throw error;
    }

    if (diagnostics.errorCount === 0 && this.defaultPart === undefined) {
      diagnostics.report(
        'invalid-partition',
        START_OF_FILE,
        `This file has no CPLEXAnnotation named "${ANNOTATION_NAME}", so it holds no partition.`,
      );
    } else if (diagnostics.errorCount === 0 && this.labels.count === 0) {
      diagnostics.report(
        'empty-partition',
        START_OF_FILE,
        'This file puts no variable in a block. Give those of each block a value of 1 or more.',
      );
    }
    const { defaultPart = MASTER, endOfColumns } = this;
    return {
      diagnostics,
      columns,
      values,
      indices,
      labels: this.labels.all,
      defaultPart,
      endOfColumns,
    };
  }

  private get tagSpan(): Span {
    const end = Math.min(this.xml.position, this.text.length);
    return { start: Math.max(0, this.text.lastIndexOf('<', end - 1)), end };
  }

  private open(name: string): void {
    const { path, attributes } = this;
    if (path.length >= LIMITS.xmlDepth)
      this.giveUp(
        `Elements are nested more than ${LIMITS.xmlDepth} deep, which is the limit.`,
        'limit-exceeded',
      );
    const isWanted =
      path.at(-1) !== false &&
      [
        name === 'CPLEXAnnotations',
        name === 'CPLEXAnnotation' && attributes.get('name')?.value === ANNOTATION_NAME,
        name === 'object' && attributes.get('type')?.value === COLUMN_OBJECTS,
        name === 'anno',
      ][path.length] === true;
    if (isWanted && name === 'CPLEXAnnotation') {
      const given = attributes.get('default');
      this.defaultPart = given ? this.partOf(given) : MASTER;
    }
    if (isWanted && name === 'anno') this.addEntry();
    path.push(isWanted);
    attributes.clear();
  }

  private addEntry(): void {
    const [name, index, value] = ['name', 'index', 'value'].map((key) => this.attributes.get(key));
    const place = name ?? index;
    if (value === undefined || place === undefined || (index && !/^\d{1,9}$/.test(index.value))) {
      const message = 'An entry needs a "value", and a "name" or a whole number as its "index".';
      return this.diagnostics.report('invalid-partition', this.tagSpan, message);
    }
    const part = this.partOf(value);
    this.columns.add(name?.value ?? '', place, part);
    this.values.add('', value, part);
    this.indices.push(index ? Number(index.value) : -1);
  }

  private partOf(attribute: Attribute): number {
    const digits = attribute.value.trim();
    if (/^\+?\d{1,19}$/.test(digits))
      return Number(digits) === 0 ? MASTER : this.labels.partOf(digits);
    const message = `${quote(digits)} names no part. Write 0 for the master, or 1 or more for a block.`;
    this.diagnostics.report('invalid-partition', attribute, message);
    return MASTER;
  }

  private giveUp(
    message: string,
    code: 'invalid-partition' | 'limit-exceeded' = 'invalid-partition',
  ): never {
    this.diagnostics.report(code, this.tagSpan, message);
    throw new GivenUp();
  }
}

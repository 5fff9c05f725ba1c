import { formatCount } from '../../../core/formats/counts';
import { MASTER, numberOfBlock } from '../../../core/model/parts';
import type { PartSize } from '../../../core/decomposition/part-sizes';
import type { Structure } from '../../../core/project/structure';
import type { FromStructurePage, ToStructurePage } from '../../../core/protocol/view-messages';
import { describeSplit } from '../../../core/run/wording';
import { button, element } from '../shared/dom';
import { Table } from '../shared/table';
import { asWritten, byParts, unpackMatrix } from './matrix';
import { MatrixView } from './matrix-view';

const SIZES = [
  ['Variables', 'columns'],
  ['Rows', 'rows'],
  ['Nonzeros', 'nonzeros'],
  ['Linked', 'linked'],
] as const;

const editor = acquireVsCodeApi<{ uri: string }>();
const send = (message: FromStructurePage): void => editor.postMessage(message);

let parts: readonly PartSize[] = [];
let blockNumbers: readonly number[] | undefined;
let isStochastic = false;
let compare = (left: number, right: number): number => left - right;

const title = element('h1', '', 'Reading the model…');
const description = element('p', 'description');
const names = element('p', 'description names');
const warning = element('p', 'callout');
const suggest = button('lightbulb', 'Suggest a decomposition', () => send({ type: 'suggest' }));
const save = button('save', 'Save this partition', () => send({ type: 'save' }));
const exports = (['dec', 'ann'] as const).map((format) =>
  button('export', `.${format}`, () => send({ type: 'export', format }), 'secondary'),
);
exports.forEach(
  (made) => (made.title = made.ariaLabel = `Export the partition as ${made.textContent}`),
);
const reveal = (row: string, column: string): void => send({ type: 'reveal', row, column });
const written = new MatrixView('As written', 'written', reveal);
const reordered = new MatrixView('Master and blocks', 'reordered', reveal);
const budgetKey = element('span', 'budget', 'Budgets');
const legend = element(
  'p',
  'key',
  element('span', 'master', "Master's variables"),
  budgetKey,
  element('span', 'block', "Blocks' variables"),
  element('span', 'dim', 'Scroll to zoom, drag to move, click for the source.'),
);
const matrices = element(
  'div',
  '',
  element('div', 'matrices', written.root, reordered.root),
  legend,
);

const open = (part: number): void =>
  send({ type: 'open-part', part: isStochastic && part !== MASTER ? undefined : part });
const openButton = button(
  'go-to-file',
  'Open as LP',
  () => open(table.selected ?? MASTER),
  'secondary',
);
const clearButton = button('clear-all', 'Show all parts', () => select(undefined), 'secondary');
const table = new Table({
  label: 'The sizes of the master and the blocks',
  className: 'parts',
  columns: [
    { title: 'Part', width: 11, isText: true, text: nameOfPart },
    ...SIZES.map(([heading, key]) => ({
      title: heading,
      width: heading.length + 2,
      text: (part: number) =>
        key === 'linked' && part === MASTER ? '' : formatCount(parts[part][key]),
    })),
  ],
  onSelect: select,
  onOpen: open,
  onSort: (column, isDescending) => {
    const keyOf = (part: number): number =>
      column === 0 ? numberOfBlock(part, blockNumbers) : parts[part][SIZES[column - 1][1]];
    compare = (left, right) => (isDescending ? -1 : 1) * (keyOf(left) - keyOf(right));
    showParts();
  },
});
const sizes = element(
  'section',
  'sizes',
  element(
    'div',
    'bar',
    element('h2', '', 'Sizes'),
    element('div', 'actions', clearButton, openButton),
  ),
  table.root,
);
const actions = element('div', 'actions', save, suggest, ...exports);
document.body.append(
  element('header', '', element('div', 'bar', title, actions), description, names, warning),
  matrices,
  sizes,
);
matrices.hidden = sizes.hidden = actions.hidden = true;

window.addEventListener('message', ({ data }: MessageEvent<ToStructurePage | undefined>) => {
  if (data?.type === 'error') warning.textContent = data.message;
  if (data?.type !== 'structure') return;
  if (editor.getState()?.uri !== data.uri) table.selected = undefined;
  editor.setState({ uri: data.uri });
  show(data.structure);
});
send({ type: 'ready' });

function show({ file, summary, hasErrors, matrix: packed, parts: sizesOfParts }: Structure): void {
  parts = sizesOfParts;
  ({ blockNumbers } = summary);
  isStochastic = summary.source === 'stages';
  title.textContent = file;
  description.textContent = `${describeSplit(summary)} · the partition comes from ${summary.sourceTitle}`;
  warning.textContent = hasErrors
    ? 'The model has errors, so this is only what could be read of it.'
    : packed
      ? ''
      : 'The matrix has too many nonzeros to draw.';
  names.textContent = summary.shape?.names.replace(/^./, (first) => first.toUpperCase()) ?? '';
  save.hidden = summary.source !== 'found';
  budgetKey.hidden = summary.budgets === 0;
  suggest.hidden = isStochastic || summary.source === 'xpansion';
  suggest.className = summary.isSplit ? 'secondary' : '';
  sizes.hidden = actions.hidden = false;
  matrices.hidden = packed === undefined;
  showParts();
  if (packed) {
    const matrix = { ...unpackMatrix(packed, summary.budgets), blockNumbers };
    written.show(matrix, asWritten(matrix.partOfRow), asWritten(matrix.partOfColumn));
    reordered.show(
      matrix,
      byParts(matrix.partOfRow, parts.length),
      byParts(matrix.partOfColumn, parts.length),
    );
  }
  select((table.selected ?? Infinity) < parts.length ? table.selected : undefined);
}

function showParts(): void {
  const order = [MASTER, ...[...parts.keys()].slice(1).sort(compare)];
  table.show(order.length, (position) => order[position]);
}

function select(part: number | undefined): void {
  if (part === undefined) table.select(-1);
  written.select(part);
  reordered.select(part);
  clearButton.hidden = part === undefined;
  const name =
    part === undefined || part === MASTER
      ? 'the master'
      : isStochastic
        ? 'a scenario'
        : `block ${formatCount(numberOfBlock(part, blockNumbers))}`;
  openButton.lastChild?.replaceWith(`Open ${name} as LP`);
}

function nameOfPart(part: number): string {
  return part === MASTER
    ? 'Master'
    : isStochastic
      ? 'A scenario'
      : `Block ${formatCount(numberOfBlock(part, blockNumbers))}`;
}

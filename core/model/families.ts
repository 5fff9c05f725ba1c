/** Variables or rows whose names follow one pattern. */
export interface Family {
  /** The pattern, with * for each index: `gas_*_*`, `flow(*,*,*)`. What all its names share is written out. */
  readonly label: string;
  readonly members: readonly number[];
  readonly indices: readonly FamilyIndex[];
}

export interface FamilyIndex {
  /** Rising if they are numbers, and otherwise in the order of the model. */
  readonly labels: readonly string[];
  /** For each member, the position of its label. */
  readonly codes: Int32Array;
}

interface Draft {
  readonly pieces: readonly string[];
  readonly members: number[];
  readonly indices: readonly { readonly known: Map<string, number>; readonly codes: number[] }[];
}

const NUMBER = /(\d+)/;
const BRACKETS = /^([^([{]*[([{])(.*)([)\]}][^)\]}]*)$/s;
/** PuLP writes an underscore for the space after a comma. */
const LISTED = /([^,()[\]{}\s'"_][^,()[\]{}\s'"]*)/;
const JOINED_NUMBERS = /(?:_\d+){1,8}$/;

/** In the order of their first members. */
export function findFamilies(names: readonly string[]): Family[] {
  const finder = new FamilyFinder();
  names.forEach((name, member) => finder.add(member, name));
  return finder.finish();
}

/** The same for all names of a family. */
export function keyOfFamily(name: string): string {
  return keyOf(splitName(name));
}

/** Takes the names one by one, so that a page can draw in between. */
export class FamilyFinder {
  private readonly drafts = new Map<string, Draft>();

  add(member: number, name: string): void {
    const pieces = splitName(name);
    const key = keyOf(pieces);
    let draft = this.drafts.get(key);
    if (draft === undefined) {
      const indices = Array.from({ length: pieces.length >> 1 }, () => ({
        known: new Map<string, number>(),
        codes: [],
      }));
      this.drafts.set(key, (draft = { pieces, members: [], indices }));
    }
    draft.members.push(member);
    draft.indices.forEach(({ known, codes }, index) => {
      const label = pieces[2 * index + 1];
      let code = known.get(label);
      if (code === undefined) known.set(label, (code = known.size));
      codes.push(code);
    });
  }

  finish(): Family[] {
    return Array.from(this.drafts.values(), ({ pieces, members, indices }) => ({
      label: pieces
        .map((piece, at) => (at % 2 === 1 && indices[at >> 1].known.size > 1 ? '*' : piece))
        .join(''),
      members,
      indices: indices.filter(({ known }) => known.size > 1).map(inOrder),
    }));
  }
}

/**
 * name = text [bracket index {"," index} bracket] text
 *
 * Gives the fixed text and the indices in turn. Outside brackets, only numbers are indices.
 */
function splitName(name: string): string[] {
  const [, head, inside, tail] = BRACKETS.exec(name) ?? [];
  if (head === undefined) return name.split(NUMBER);
  const [within, after] = [splitIndices(inside), tail.split(NUMBER)];
  within[0] = head + within[0];
  within[within.length - 1] += after[0];
  return within.concat(after.slice(1));
}

/** Pyomo joins indices with underscores, which a label may hold too. So only the numbers at the end are told apart. */
function splitIndices(inside: string): string[] {
  const numbers = /[,)\]}]/.test(inside) ? null : JOINED_NUMBERS.exec(inside);
  return numbers
    ? ['', inside.slice(0, numbers.index), ...numbers[0].split(NUMBER)]
    : inside.split(LISTED);
}

function keyOf(pieces: readonly string[]): string {
  let key = pieces[0];
  for (let at = 2; at < pieces.length; at += 2) key += `\n${pieces[at]}`;
  return key;
}

function inOrder({ known, codes }: Draft['indices'][number]): FamilyIndex {
  const labels = [...known.keys()];
  const numbers = labels.map(parseFloat);
  const order = [...labels.keys()];
  if (numbers.every(Number.isFinite)) order.sort((left, right) => numbers[left] - numbers[right]);
  const ranks = new Int32Array(order.length);
  order.forEach((code, rank) => (ranks[code] = rank));
  return {
    labels: order.map((code) => labels[code]),
    codes: new Int32Array(codes).map((code) => ranks[code]),
  };
}

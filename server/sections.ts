import type { Span } from '../core/formats/diagnostics';
import { firstMentionFrom, Role } from '../core/formats/mentions';
import { endOfSection, type Reading } from '../core/formats/reading';

/** A section, or a row or column within one. */
export interface Element {
  readonly kind: 'section' | 'row' | 'column';
  readonly name: Span;
  readonly whole: Span;
}

export interface Section extends Element {
  readonly members: Element[];
  /** There are more members than were asked for. */
  readonly isCut: boolean;
}

/** The sections of a file, with the rows and columns that each defines. The outline and the folds follow it. */
export function sectionsOf(reading: Reading, mostMembers: number): Section[] {
  return reading.sections.map((heading, index) => {
    const whole = {
      start: heading.start,
      end: endOfContent(reading, heading.end, endOfSection(reading, index)),
    };
    const members = membersWithin(reading, whole, mostMembers + 1);
    return {
      kind: 'section',
      name: heading,
      whole,
      members: members.slice(0, mostMembers),
      isCut: members.length > mostMembers,
    };
  });
}

function membersWithin(reading: Reading, section: Span, most: number): Element[] {
  const { mentions, declaredRows, rowEnds, rowPositions } = reading;
  const members: { kind: Element['kind']; name: Span; whole: { start: number; end: number } }[] =
    [];
  let lastSymbol = NaN;
  for (
    let index = firstMentionFrom(mentions, section.start);
    mentions.starts[index] < section.end;
    index++
  ) {
    const symbol = mentions.symbols[index];
    const name = { start: mentions.starts[index], end: mentions.ends[index] };
    if (mentions.roles[index] !== Number(Role.Definition)) continue;
    if (symbol >= 0 && symbol === lastSymbol) {
      members[members.length - 1].whole.end = name.end;
      continue;
    }
    if (members.length === most) break;
    lastSymbol = symbol;
    const row = symbol < 0 ? declaredRows[~symbol] : -1;
    const end = row >= 0 && rowPositions.starts[row] === name.start ? rowEnds[row] : name.end;
    members.push({ kind: symbol < 0 ? 'row' : 'column', name, whole: { start: name.start, end } });
  }
  return members;
}

function endOfContent({ text }: Reading, start: number, end: number): number {
  while (end > start && text[end - 1].trim() === '') end--;
  return end;
}

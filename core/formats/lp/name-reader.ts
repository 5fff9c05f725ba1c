import { codeAt, isBlank, isLineBreak } from '../characters';
import { announcesSeveralObjectives, keywordAt } from './keywords';
import { Token } from './lexer';
import type { ParserState } from './parser-state';
import { Use, type WordSurvey } from './word-survey';
import type { ChosenNames } from './word-verdicts';
import {
  Character,
  endOfLabelAt,
  endOfLeadingLabel,
  endsWord,
  isJoiner,
  isSign,
  WordScanner,
} from './words';

const GAP = /(?:\s|(?:\\|\/\/).*){0,200}/y;
const AFTER_TERM = /[-+<>=*^\]]/y;
const LABEL = /[^\s:]{1,255}[ \t]*:/y;
const RIGHT_HAND_SIDE = /(?:[<=]|(?<!-)>)[\s+-]*(?:[\d.]+(?:e[+-]?\d+)?|inf(?:inity)?)$/i;
const LONGEST_RIGHT_HAND_SIDE = 60;

/**
 * Tells the lexer where a name ends that may hold signs. Without `chosen`, it takes each word for
 * one name, and notes in the survey how it is used. With it, only the chosen words are names.
 */
export class NameReader {
  /** Set by the grammar rules of these parts, in which `:` and `*` have a meaning of their own. */
  isInSet = false;
  isInQuadratic = false;
  private readonly word: WordScanner;

  constructor(
    private readonly state: ParserState,
    readonly survey: WordSurvey,
    private readonly chosen: ChosenNames | undefined,
  ) {
    this.word = new WordScanner(state.text, survey.hasNoBreakSpacing);
  }

  /** For the token that opens a line or follows a keyword: the end of its label, or -1. */
  endOfLabel(): number {
    const { text, lexer, section } = this.state;
    if (section === undefined) return -1;
    const end = endOfLeadingLabel(text, lexer.start);
    // A no-break space may also stand between "Subject To" and the first row's name.
    const isHeading =
      end >= 0 &&
      section !== 'constraints' &&
      keywordAt(text, lexer.start)?.section === 'constraints';
    return isHeading ? -1 : end;
  }

  /** For the name that the lexer has begun, and that has a joiner at `plainEnd`. */
  endOfName(plainEnd: number): number {
    const { word, chosen, survey } = this;
    const { text, lexer, section } = this.state;
    const { start } = lexer;
    word.scan(start);
    if (section === undefined || word.end <= plainEnd || this.isKeyword()) return plainEnd;
    const hasColon = word.firstColon >= 0;
    if (hasColon && word.hasDoubleColon) return endOfLabelAt(text, word.firstColon);
    if (hasColon && (this.isInSet || section === 'sos')) return this.endOfMember(plainEnd);
    if (word.lastColon === word.end - 1) return endOfLabelAt(text, word.lastColon);

    const isOpening = hasColon && this.mayOpenRow();
    if (chosen === undefined) {
      survey.note(start, word.end, isOpening ? Use.opening : this.useOfWord());
      return isOpening ? endOfLabelAt(text, word.firstColon) : word.end;
    }
    const end = this.endOfChosenName(chosen, plainEnd);
    return isOpening && end < word.firstColon ? endOfLabelAt(text, word.firstColon) : end;
  }

  /** The longest, so that `t-shirt+cap` is a sum of two where `t-shirt` is a name. */
  private endOfChosenName(chosen: ChosenNames, plainEnd: number): number {
    const { text, lexer } = this.state;
    const { start } = lexer;
    for (let end = Math.min(this.word.end, start + chosen.longest); end > plainEnd; end--) {
      const endsPart = end === this.word.end || isJoiner(text.charCodeAt(end));
      if (endsPart && chosen.has(start, end)) return end;
    }
    return plainEnd;
  }

  /** member = name ":" number, so the name goes up to the last colon. */
  private endOfMember(plainEnd: number): number {
    const end = endOfLabelAt(this.state.text, this.word.lastColon);
    if (this.chosen === undefined && this.isInSet && end > plainEnd)
      this.survey.note(this.state.lexer.start, end, Use.declared);
    return end;
  }

  /** `Semi-continuous` is one, and so is a heading before a no-break space, unless it stands as a variable does. */
  private isKeyword(): boolean {
    const { text, lexer, sectionIndent } = this.state;
    if (lexer.is(Token.Keyword) && announcesSeveralObjectives(text, lexer.previousEnd)) return true;
    const keyword = lexer.startsLine ? keywordAt(text, lexer.start) : undefined;
    if (keyword === undefined) return false;
    if (keyword.end >= this.word.end) return true;
    if (lexer.isSign() || lexer.is(Token.Label)) return false;
    return lexer.indent <= sectionIndent && this.survey.words.find(lexer.start, this.word.end) < 0;
  }

  /** `token` is still the previous one. Gurobi gives its objective no name. */
  private mayOpenRow(): boolean {
    const { lexer, section } = this.state;
    if (!this.isInSums()) return false;
    if (lexer.is(Token.Keyword))
      return section === 'constraints' || this.survey.writer !== 'gurobi';
    return lexer.is(Token.Name) || this.followsRightHandSide();
  }

  private followsRightHandSide(): boolean {
    const { text, lexer } = this.state;
    const from = Math.max(0, lexer.previousEnd - LONGEST_RIGHT_HAND_SIDE);
    return lexer.is(Token.Number) && RIGHT_HAND_SIDE.test(text.slice(from, lexer.previousEnd));
  }

  private isInSums(): boolean {
    const { section } = this.state;
    return section === 'constraints' || section === 'minimize' || section === 'maximize';
  }

  private useOfWord(): number {
    const { text, lexer, section } = this.state;
    if (!this.isInSums()) return section === 'extension' || section === 'end' ? 0 : Use.declared;
    const { start } = lexer;
    const { end } = this.word;
    const isSpaced = isSpace(text.charCodeAt(start - 1)) && isSpace(codeAt(text, end));
    if (!isSpaced) return Use.cramped;
    if (this.isInQuadratic && text.slice(start, end).includes('*')) return 0;

    const next = this.startOfNextToken();
    if (!this.mayFollowTerm(next)) return Use.cramped;
    const hasCoefficient = lexer.is(Token.Number) && !lexer.startsLine;
    const isBesideSign = lexer.isSign() || isSign(codeAt(text, next));
    return (
      Use.term |
      (isBesideSign ? Use.besideSign : 0) |
      (hasCoefficient ? Use.withCoefficient : 0) |
      (lexer.startsLine ? 0 : Use.withinLine)
    );
  }

  private startOfNextToken(): number {
    const { text } = this.state;
    const { end } = this.word;
    if (codeAt(text, end) === Character.Space && isSign(codeAt(text, end + 1))) return end + 1;
    GAP.lastIndex = end;
    GAP.test(text);
    return GAP.lastIndex;
  }

  private mayFollowTerm(next: number): boolean {
    const { text } = this.state;
    const { end } = this.word;
    // In `x+ -2 y`, the first sign belongs to the sum.
    if (isSign(text.charCodeAt(end - 1)) && isSign(codeAt(text, next)))
      return isSpace(codeAt(text, next + 1)) || isLineBreak(codeAt(text, end));
    AFTER_TERM.lastIndex = LABEL.lastIndex = next;
    if (next === text.length || AFTER_TERM.test(text)) return true;
    return keywordAt(text, next) !== undefined || LABEL.test(text);
  }
}

function isSpace(code: number): boolean {
  return endsWord(code) || isBlank(code);
}

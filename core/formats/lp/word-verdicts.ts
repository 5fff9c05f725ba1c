import type { NameTable } from '../name-table';
import { Share, WordParts } from './word-parts';
import { Use, type WordSurvey } from './word-survey';

/** How a word such as `t-shirt` is read. A likely verdict gets a warning. */
export const enum Verdict {
  /** Cut at its signs, as CPLEX does. */
  Algebra,
  LikelyAlgebra,
  LikelyName,
  Name,
}

/** No tool writes a longer name. */
const LONGEST_WORD = 255;
const SCHOOL_ALGEBRA = /^[a-z]\d*(?:[-+][a-z]\d*)+$/i;
const SPACED_SIGN = /\s[-+]|[-+]\s/;
const HAS_SIGN = /[-+\u2212\u2013\u2014]/;
const HAS_OPERATOR = /[-+*\u2212\u2013\u2014\xd7\xb7]/;

/** The verdict on each word of a survey. */
export class ChosenNames {
  readonly verdicts: Uint8Array;
  /** The length of the longest word that is a name. */
  readonly longest: number = 0;
  /** Whether the reading that made the survey took some word otherwise. */
  readonly differsFromSurvey: boolean = false;

  constructor(
    private readonly survey: WordSurvey,
    variables: NameTable,
  ) {
    const judge = new Judge(survey, variables);
    this.verdicts = new Uint8Array(survey.words.size);
    for (let word = 0; word < survey.words.size; word++) {
      this.verdicts[word] = judge.verdictOn(word);
      const { start, end } = survey.words.spanOf(word);
      if (this.isName(word)) this.longest = Math.max(this.longest, end - start);
      this.differsFromSurvey ||= this.isName(word)
        ? survey.has(word, Use.opening)
        : survey.uses.items[word] !== Use.opening;
    }
  }

  has(start: number, end: number): boolean {
    const word = this.survey.words.find(start, end);
    return word >= 0 && this.isName(word);
  }

  isName(word: number): boolean {
    return this.verdicts[word] >= Number(Verdict.LikelyName);
  }

  isDoubtful(word: number): boolean {
    const verdict: Verdict = this.verdicts[word];
    return verdict === Verdict.LikelyName || verdict === Verdict.LikelyAlgebra;
  }
}

/** Weighs the writer's header, the spacing, and where a word and its parts stand alone. */
class Judge {
  private readonly parts: WordParts;
  private readonly isFromGurobi: boolean;
  /** The file declares a name with a sign, or uses one with a colon, beyond doubt. */
  private readonly hasSignedNames: boolean = false;
  private readonly hasColonNames: boolean = false;

  constructor(
    private readonly survey: WordSurvey,
    variables: NameTable,
  ) {
    this.parts = new WordParts(survey, variables, (word) => this.looksTyped(word));
    this.isFromGurobi = survey.writer === 'gurobi';
    for (let word = 0; word < survey.words.size; word++) {
      if (!survey.has(word, Use.term)) continue;
      this.hasColonNames ||= this.holdsColon(word);
      this.hasSignedNames ||=
        survey.has(word, Use.declared) &&
        this.looksWritten(word) &&
        this.parts.standingAlone(word) === Share.None &&
        HAS_OPERATOR.test(survey.words.nameOf(word));
    }
  }

  verdictOn(word: number): Verdict {
    const { survey } = this;
    const { start, end } = survey.words.spanOf(word);
    if (end - start > LONGEST_WORD) return Verdict.Algebra;
    if (!survey.has(word, Use.term | Use.declared)) return this.onCramped(word);
    if (this.holdsColon(word)) return this.onColon(word);
    if (!survey.has(word, Use.term)) return this.onOnlyDeclared(word);
    if (survey.has(word, Use.declared)) return this.onDeclaredTerm(word);
    return this.isFromGurobi ? this.onTermFromGurobi(word) : this.onTerm(word);
  }

  /** `2x-y`, `x+y>=1` or `c1:x` is typed. It may still be meant as a name in a file that has such names. */
  private onCramped(word: number): Verdict {
    const { survey } = this;
    if (survey.has(word, Use.opening))
      return this.hasColonNames ? Verdict.LikelyAlgebra : Verdict.Algebra;
    const isSuspect =
      (this.isFromGurobi || this.hasSignedNames) &&
      survey.has(word, Use.cramped) &&
      this.knownParts(word) === Share.None;
    return isSuspect ? Verdict.LikelyAlgebra : Verdict.Algebra;
  }

  /** Within a sum a colon has no other meaning, unless the row above `c2:x >= 1` is unfinished. */
  private onColon(word: number): Verdict {
    const { survey } = this;
    if (survey.has(word, Use.term) && survey.has(word, Use.withinLine | Use.declared))
      return Verdict.Name;
    if (survey.has(word, Use.opening) && survey.has(word, Use.declared)) return Verdict.Name;
    if (this.parts.standingAlone(word) === Share.None) return Verdict.Name;
    return survey.writer === undefined ? Verdict.Algebra : Verdict.LikelyName;
  }

  /** A bound on `x+y`, or the list `x1-x9`, stays the error that it is. */
  private onOnlyDeclared(word: number): Verdict {
    const known = this.knownParts(word);
    if (this.isFromGurobi) return known === Share.All ? Verdict.Algebra : Verdict.Name;
    if (known !== Share.None || this.parts.metElsewhere(word) !== Share.None)
      return Verdict.Algebra;
    return this.survey.has(word, Use.cramped) ? Verdict.LikelyName : Verdict.Name;
  }

  private onDeclaredTerm(word: number): Verdict {
    if (this.isFromGurobi) return Verdict.Name;
    const couldBeSum = this.parts.metElsewhere(word) === Share.All;
    if (this.looksWritten(word)) return couldBeSum ? Verdict.LikelyName : Verdict.Name;
    if (couldBeSum) return Verdict.Algebra;
    return this.survey.hasSpacedSigns && this.knownParts(word) === Share.None
      ? Verdict.Name
      : Verdict.LikelyName;
  }

  /** Gurobi writes a space around every sign, but someone may have added a row since. */
  private onTermFromGurobi(word: number): Verdict {
    const isAmongTyped = this.survey.isCramped && this.parts.metElsewhere(word) === Share.All;
    const known = isAmongTyped ? Share.All : this.knownParts(word);
    if (known === Share.None) return Verdict.Name;
    return known === Share.All && !this.looksWritten(word)
      ? Verdict.LikelyAlgebra
      : Verdict.LikelyName;
  }

  private onTerm(word: number): Verdict {
    const { survey, parts } = this;
    const name = survey.words.nameOf(word);
    const known = this.knownParts(word);
    const met = known === Share.All ? known : parts.metElsewhere(word);
    const isWritersHabit =
      this.hasSignedNames || (survey.writer === 'pulp' && !HAS_SIGN.test(name));
    if (isWritersHabit && known === Share.None && met !== Share.All) return Verdict.Name;
    if (isWritersHabit) {
      const isAddedSum =
        known === Share.All && HAS_SIGN.test(name) && !survey.has(word, Use.repeated);
      return this.looksWritten(word) && !isAddedSum ? Verdict.LikelyName : Verdict.LikelyAlgebra;
    }
    if (!this.looksWritten(word)) return this.onTypedTerm(word, met);
    if (known === Share.All && survey.isCramped) return Verdict.Algebra;
    // A slack, as in `x-slack`, is in one row. A part that always comes with the other is none.
    const hasSlack = parts.standingAlone(word) !== Share.None && !survey.has(word, Use.repeated);
    const fitsAlgebra = met === Share.All || hasSlack || (met === Share.Some && survey.isCramped);
    return fitsAlgebra || this.readsAsAlgebra(word) ? Verdict.LikelyAlgebra : Verdict.LikelyName;
  }

  /** Nothing around the word is spaced as a tool would have it. */
  private onTypedTerm(word: number, met: Share): Verdict {
    const { survey } = this;
    const hasCoefficient = survey.has(word, Use.withCoefficient);
    if (met === Share.All || (survey.isCramped && !survey.hasSpacedSigns)) return Verdict.Algebra;
    if (met === Share.Some) {
      const isTypedFile = survey.isCramped || (!survey.hasSpacedSigns && !hasCoefficient);
      return isTypedFile ? Verdict.Algebra : Verdict.LikelyAlgebra;
    }
    const name = survey.words.nameOf(word);
    const isName = !HAS_OPERATOR.test(name) || (hasCoefficient && !SCHOOL_ALGEBRA.test(name));
    return isName && !name.startsWith('(') ? Verdict.LikelyName : Verdict.LikelyAlgebra;
  }

  /** Where the evidence is even: `x-y + z`, `2 (x+y)`, and most words of a file that has `2x` or `x>=1`. */
  private readsAsAlgebra(word: number): boolean {
    const { survey } = this;
    const name = survey.words.nameOf(word);
    if (name.startsWith('(') || SPACED_SIGN.test(name)) return true;
    if (survey.isCramped && (survey.has(word, Use.cramped) || !survey.has(word, Use.repeated)))
      return true;
    return (
      SCHOOL_ALGEBRA.test(name) && (survey.isCramped || !survey.has(word, Use.withCoefficient))
    );
  }

  private knownParts(word: number): Share {
    const alone = this.parts.standingAlone(word);
    return alone === Share.All ? alone : Math.max(alone, this.parts.cutAtOneSign(word));
  }

  /** It has spaces where a tool puts them, in a file whose sums do. */
  private looksWritten(word: number): boolean {
    const { survey } = this;
    const isSpacedFile = survey.hasSpacedSigns || this.isFromGurobi;
    return isSpacedFile && survey.has(word, Use.besideSign | Use.withCoefficient);
  }

  private looksTyped(word: number): boolean {
    return !this.survey.has(word, Use.declared) && !this.looksWritten(word);
  }

  private holdsColon(word: number): boolean {
    const name = this.survey.words.nameOf(word);
    return name.includes(':') && name.replace(/\[[^\]]{0,255}\]/g, '').includes(':');
  }
}

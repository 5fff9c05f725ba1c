/** The start of a file is enough to tell, and keeps the patterns cheap. */
const SAMPLE_LENGTH = 20_000;

/** Names the language of a file that ends in `.lp` but is not a CPLEX-style model. */
export function describeOtherLanguage(text: string): string | undefined {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const lines = sample.split(/[\r\n]/).map((line) => line.trim());
  const has = (pattern: RegExp): boolean => lines.some((line) => pattern.test(line));
  if (has(/^(?:subject to|such that|st|s\.t\.)(?:\s|$)/i)) return undefined;

  if (has(/^(?:min|max)\w*\s?:/i) && sample.includes(';')) {
    return (
      'This file is in the LP language of lp_solve, not the CPLEX-style one that Benders Studio ' +
      'reads. Convert it with "lp_solve -parse FILE -wfmps model.mps".'
    );
  }
  const isFacts = startsWithFact(sample) && !has(/^(?:min|max)(?:imi[sz]e|imum)?(?:\s|$)/i);
  if (isFacts || has(/:-|^#(?:show|const|include|minimize|program)\b/)) {
    return (
      'This file is a logic program for clingo, not a linear model. Choose another language ' +
      'mode for it.'
    );
  }
  return undefined;
}

/** fact = (name ["(" terms ")"] | "{" atoms "}") "." */
function startsWithFact(sample: string): boolean {
  const code = sample.replace(/%\*[^]*?(?:\*%|$)|%.*/g, '').trimStart();
  return /^(?:-?_*[a-z][\w']*(?:\s*\([^]*?\))?|(?:\d+\s*)?\{[^}]*\}(?:[\s=]*\d+)?)\s*\.(?![\d.])/.test(
    code,
  );
}

import { distance } from 'fastest-levenshtein';

const LONGEST_WORD = 255;
/** How many names are compared with misspelt ones in a file, so that guessing stays cheap. */
export const MOST_COMPARISONS = 300_000;

/** The name that `word` most likely stands for: the same in another letter case, or nearly the same. */
export function likelyName(word: string, names: readonly string[]): string | undefined {
  const lowerCase = word.toLowerCase();
  const inOtherCase = names.find((name) => name.toLowerCase() === lowerCase);
  return inOtherCase ?? (word.length > 2 ? closestSpelling(word, names) : undefined);
}

/** The candidate that `word` most likely misspells. Short words must be nearer than long ones. */
export function closestSpelling(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  let best: string | undefined;
  let bestDistance = word.length < 6 ? 2 : 3;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= bestDistance) continue;
    const edits = isSwapOf(word, candidate) ? 1 : distance(word, candidate);
    if (edits < bestDistance) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** Two neighbouring letters in the wrong order are one slip, not two. */
function isSwapOf(word: string, candidate: string): boolean {
  let at = 0;
  while (at < word.length && word[at] === candidate[at]) at++;
  return (
    word[at] === candidate[at + 1] &&
    word[at + 1] === candidate[at] &&
    word.slice(at + 2) === candidate.slice(at + 2)
  );
}

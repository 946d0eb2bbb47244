/** Longer texts are not names, and comparing them would be slow. */
const LONGEST = 200;

/** Up to three candidates for which `word` may be a slip, all equally near. */
export function nearMisses(word: string, candidates: Iterable<string>): string[] {
  const lowered = word.toLowerCase();
  // Nearly all two-letter words are neighbours, and the name of a package is no evidence.
  let most = Math.min(2, Math.floor(word.replace(/^.*#/s, '').length / 3));
  let found: string[] = [];
  for (const candidate of word.length > LONGEST ? [] : candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) > most) continue;
    const slips = countSlips(lowered, candidate.toLowerCase());
    if (slips < most) [most, found] = [slips, []];
    if (slips === most && found.length < 3 && !found.includes(candidate)) found.push(candidate);
  }
  return found;
}

export const didYouMean = (choices: readonly string[]): string =>
  `Did you mean ${choices.map((choice) => `"${choice}"`).join(' or ')}?`;

/** Insertions, deletions, substitutions and swaps of neighbours. */
function countSlips(a: string, b: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        above[j]! + 1,
        row[j - 1]! + 1,
        above[j - 1]! + Number(a[i - 1] !== b[j - 1]),
        isSwap ? twoAbove[j - 2]! + 1 : Infinity,
      );
    }
    [twoAbove, above] = [above, row];
  }
  return above[b.length]!;
}

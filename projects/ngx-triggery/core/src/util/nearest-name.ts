/** The candidate that the fewest edits turn `name` into, if it is near enough to be a slip. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const allowed = Math.max(1, Math.max(name.length, candidate.length) / 3);
    if (Math.abs(name.length - candidate.length) > allowed) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance > allowed || distance >= least) continue;
    nearest = candidate;
    least = distance;
  }
  return nearest;
}

/** How many characters must be added, removed, replaced, or swapped with their neighbour. */
function editDistance(from: string, to: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const replace = (above[j] as number) + (from[i] === to[j] ? 0 : 1);
      const addOrRemove = Math.min(row[j] as number, above[j + 1] as number) + 1;
      const isSwap = from[i] === to[j - 1] && from[i - 1] === to[j];
      row.push(Math.min(replace, addOrRemove, isSwap ? (twoAbove[j - 1] as number) + 1 : Infinity));
    }
    twoAbove = above;
    above = row;
  }
  return above[to.length] as number;
}

/** The candidate that the fewest edits turn `name` into. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of candidates) {
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance >= least) continue;
    nearest = candidate;
    least = distance;
  }
  return nearest;
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    let left = i + 1;
    const above = row;
    row = above.map((cost, j) => {
      if (j === 0) return left;
      const replace = (above[j - 1] as number) + (from[i] === to[j - 1] ? 0 : 1);
      left = Math.min(left + 1, cost + 1, replace);
      return left;
    });
  }
  return row[to.length] as number;
}

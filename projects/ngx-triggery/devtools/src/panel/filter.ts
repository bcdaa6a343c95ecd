/** A test of whether some texts hold, between them, every word of a filter, in any case. */
export function matcherFor(filter: string): (texts: () => readonly string[]) => boolean {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  return (texts) => {
    if (!words.length) return true;
    const all = texts().join('\n').toLowerCase();
    return words.every((word) => all.includes(word));
  };
}

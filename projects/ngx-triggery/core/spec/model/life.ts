/** Two moments of a history's clock, which ticks once for each thing that happens. */
export interface Span {
  from: number;
  to: number;
}

/**
 * When something exists. It starts and ends during a command, and user code may run in the middle
 * of that command. What such code finds is left open, so a life has a sure and a possible extent.
 */
export interface Life {
  start: Span;
  end: Span;
}

export const NEVER: Span = { from: Infinity, to: Infinity };

export const instant = (at: number): Span => ({ from: at, to: at });

export const overlap = (a: Span, b: Span) => a.from <= b.to && b.from <= a.to;

/** It exists for all of the span. */
export const surely = ({ start, end }: Life, { from, to }: Span) =>
  start.to < from && to < end.from;

/** It may exist at some moment of the span. */
export const possibly = ({ start, end }: Life, span: Span) =>
  start.from < end.to && overlap({ from: start.from, to: end.to }, span);

/** The life of what needs all of these. */
export function jointLife(...lives: Life[]): Life {
  return lives.reduce((a, b) => ({
    start: { from: Math.max(a.start.from, b.start.from), to: Math.max(a.start.to, b.start.to) },
    end: a.end.from <= b.end.from ? a.end : b.end,
  }));
}

import fc from 'fast-check';

/** Seeded choices. The browser's timing isn't seeded, so two runs of one seed are alike but not the same. */
export class Dice {
  readonly #numbers: Iterator<number>;

  constructor(seed: number) {
    const stream = fc.noBias(fc.infiniteStream(fc.nat(), { noHistory: true }));
    this.#numbers = fc.sample(stream, { seed, numRuns: 1 })[0]!;
  }

  below(limit: number): number {
    return this.#numbers.next().value % limit;
  }

  percent(chance: number): boolean {
    return this.below(100) < chance;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  /** Gives each of them once before it gives any again. */
  *deal<T>(cards: readonly T[]): Generator<T, never> {
    for (;;) {
      const deck = [...cards];
      while (deck.length) yield* deck.splice(this.below(deck.length), 1);
    }
  }
}

// Effects hear an action in the order in which they were provided. Triggers keep that order among
// themselves, but all hear it at one moment, so they can't take turns with the effects that stay.
import type { App } from '../read/app.cjs';
import { brief } from '../read/code.cjs';
import type { Effect } from '../read/effects.cjs';
import type { ActionFlow } from './action-flow.cjs';

export class Order {
  constructor(
    private readonly app: App,
    private readonly flow: ActionFlow,
  ) {}

  /** Why this effect would lose its turn, if the effects in `moving` became triggers. */
  objection(effect: Effect, moving: ReadonlySet<Effect>): string | undefined {
    for (const [action, written] of this.flow.heardBy(effect)) {
      const rival = this.flow
        .listenersOf(action)
        .find((other) => other !== effect && !this.keepsOrder(effect, other, moving.has(other)));
      if (rival) {
        return `it and \`${labelOf(rival)}\` both hear ${brief(written)}, and their order could change`;
      }
    }
    return undefined;
  }

  private keepsOrder(effect: Effect, other: Effect, otherMoves: boolean): boolean {
    return this.app.sitesOf(effect).every(({ kind, effects }) => {
      const isBeside = effects.includes(other);
      // Root effects come first, but the root module's providers come after those of its imports.
      if (otherMoves) return isBeside || kind !== 'forRoot';
      // Triggers go before `provideEffects`.
      return kind === 'provideEffects' && effects.indexOf(effect) < effects.indexOf(other);
    });
  }
}

export function labelOf({ owner, name }: Effect): string {
  return owner?.name ? `${owner.name.text}.${name}` : name;
}

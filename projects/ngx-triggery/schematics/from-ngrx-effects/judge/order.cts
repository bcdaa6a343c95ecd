// Effects hear an action in the order in which they were provided. Triggers keep that order among
// themselves, but all hear it at one moment, so they can't take turns with the effects that stay.
import type { App } from '../read/app.cjs';
import { brief } from '../read/code.cjs';
import type { Effect } from '../read/effects.cjs';
import { type ActionKey, heardBy } from './action-flow.cjs';

export class Order {
  private readonly listeners = new Map<ActionKey, Effect[]>();

  constructor(private readonly app: App) {
    for (const effect of app.effects) {
      if (app.sitesOf(effect).length === 0) continue;
      for (const action of heardBy(app.checker, effect.call).keys()) {
        this.listeners.set(action, [...(this.listeners.get(action) ?? []), effect]);
      }
    }
  }

  /** Why this effect would lose its turn, if the effects in `moving` became triggers. */
  objection(effect: Effect, moving: ReadonlySet<Effect>): string | undefined {
    for (const [action, written] of heardBy(this.app.checker, effect.call)) {
      const rival = this.listeners
        .get(action)
        ?.find((other) => other !== effect && !this.keepsOrder(effect, other, moving.has(other)));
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

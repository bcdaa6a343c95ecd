// Effects hear an action in the order in which they were provided. Triggers keep that order among
// themselves, but all hear it at one moment, so they can't take turns with the effects that stay.
import type { App } from '../read/app.cjs';
import { brief } from '../read/code.cjs';
import type { Effect } from '../read/effects.cjs';
import type { ActionFlow } from './action-flow.cjs';

/** Why this effect would lose its turn, if the effects in `moving` became triggers. */
export function orderObjection(
  app: App,
  flow: ActionFlow,
  effect: Effect,
  moving: ReadonlySet<Effect>,
): string | undefined {
  const keepsOrder = (other: Effect): boolean =>
    app.sitesOf(effect).every(({ kind, effects }) => {
      // Root effects come first, but the root module's providers come after those of its imports.
      if (moving.has(other)) return effects.includes(other) || kind !== 'forRoot';
      // Triggers go before `provideEffects`.
      return kind === 'provideEffects' && effects.indexOf(effect) < effects.indexOf(other);
    });
  for (const [action, written] of flow.heardBy(effect)) {
    const rival = flow.listenersOf(action).find((other) => other !== effect && !keepsOrder(other));
    if (rival) {
      return `it and \`${labelOf(rival)}\` both hear ${brief(written)}, and their order could change`;
    }
  }
  return undefined;
}

export function labelOf({ owner, name }: Effect): string {
  return owner?.name ? `${owner.name.text}.${name}` : name;
}

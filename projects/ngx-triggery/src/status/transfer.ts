import { isPlatformServer } from '@angular/common';
import { makeStateKey, PLATFORM_ID, TransferState, type Injector } from '@angular/core';
import type { ɵRule } from 'ngx-triggery/core';
import type { Tally } from './tally';

/** JSON has no `undefined`, so a member that is absent stands for it. */
interface Carried {
  readonly key?: unknown;
  readonly value?: unknown;
}

/** Gives a new tally the values of the server's render, and offers its own to the browser. */
export function transfer(tally: Tally, rule: ɵRule, id: string, injector: Injector): void {
  const { outlivesSession } = rule.trigger;
  const state = injector.get(TransferState);
  const stateKey = makeStateKey<Carried[]>(`ngx-triggery:${id}`);
  // They were rendered for the user who has signed out.
  const isAnothers = rule.engine.hasSessionEnded && !outlivesSession;
  const carried = isAnothers ? [] : state.get(stateKey, []);
  // Only the first render needs them. A page that is opened again starts empty.
  state.remove(stateKey);
  for (const { key, value } of carried) tally.setValue(key, { value, at: 0, outlivesSession });
  if (!isPlatformServer(injector.get(PLATFORM_ID))) return;
  state.onSerialize(stateKey, () =>
    [...tally.entries].flatMap(([key, { latest }]) => (latest ? { key, value: latest.value } : [])),
  );
}

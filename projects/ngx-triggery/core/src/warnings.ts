// Development only: each call of these is behind `ngDevMode`, so production bundles hold none of it.
import type { Registration } from './engine/registration';
import type { Rule } from './engine/rule';
import type { Run } from './engine/run';

export function warn(message: string): void {
  console.warn(`[ngx-triggery] ${message}`);
}

export function warnReplaced(id: string): void {
  warn(
    `Trigger "${id}" was replaced by another definition with that id. ` +
      'Unless this is a hot reload, give each trigger its own id.',
  );
}

export function warnUnknownId(id: string): void {
  warn(
    `No trigger has the id "${id}", so this registration is ignored. ` +
      'Add the trigger first, or pass its definition in place of the id.',
  );
}

export function warnDroppedCall(run: Run, name: string): void {
  warnOnce(
    run.rule,
    `dropped ${name}`,
    `Trigger "${run.definition.id}" called "${name}" after its run was aborted (${run.abortReason ?? 'disposed'}), ` +
      "so the call was dropped. If it is a write that must happen, use concurrency: 'queue' or a concurrencyKey.",
  );
}

/** Warns when a new registration is in the wrong scope, or takes a name from its owner. */
export function warnAboutRegistration(added: Registration): void {
  if (added.isMock) return;
  const { rule, registrations } = added.instance;
  if (!added.applies) return warnOnce(rule, describeMismatch(added));
  if (added.kind === 'listener') return;
  for (let other = registrations.first; other; other = other.next) {
    if (other.isMock || !other.applies || other.kind !== added.kind || other.name !== added.name) {
      continue;
    }
    const fix =
      added.kind === 'action'
        ? 'To have both called, register a listener: subscribeAction, or { shared: true }.'
        : 'Register it in one place.';
    return warn(
      `The ${added.kind} "${added.name}" of trigger "${rule.definition.id}" already has an owner. ` +
        `The new one takes over until it leaves. ${fix} For one per widget, use a scope.`,
    );
  }
}

export function describeMismatch({ instance, kind, name, scopeId }: Registration): string {
  const { id, scope } = instance.rule.definition;
  const made = scopeId ? `in scope "${scopeId}"` : 'outside any scope';
  const fix = scope
    ? `has scope "${scope}". Register it inside that scope, or pass { scope: '${scope}' }.`
    : "has no scope. Pass { scope: '' }, or give the trigger that scope.";
  return `The ${kind} "${name}" is ignored: it was registered ${made}, but trigger "${id}" ${fix}`;
}

function warnOnce(rule: Rule, key: string, message = key): void {
  if (rule.warned?.has(key)) return;
  (rule.warned ??= new Set()).add(key);
  warn(message);
}

// Who gives a trigger's conditions and performs its actions now. It calls none of them.
import { ɵdescribeMismatch, type ɵRegistration, type ɵRule } from 'ngx-triggery/core';
import type { PortFacts } from './facts';

type Instance = ɵRegistration['instance'];

/** @param scopeIds Where to look for registrations that were made in the wrong scope. */
export function portsOf(rule: ɵRule, scopeIds: Iterable<string>): PortFacts {
  const { trigger, base, registry, engine } = rule;
  const { scope, required, conditions, actions } = trigger;
  const scopes = (scope && engine.scopes?.reach(scope)) || [];
  const defaults = [...presentIn(base), ...presentIn(registry?.mocks)];
  const own = scopes.length ? scopes.map((one) => presentIn(one.instanceOf(rule))) : [[]];
  const served = own.map((ports) =>
    [...ports, ...defaults].filter((one) => !ɵdescribeMismatch(one)),
  );
  const registered = served.flat().filter(({ kind }) => kind === 'action');
  const builtIn = [...actions].flatMap(([name, port]) => (port ? name : []));
  const lacks = (ports: ɵRegistration[], wanted: string): boolean =>
    !conditions.get(wanted) &&
    !ports.some(({ kind, name }) => kind === 'condition' && name === wanted);
  const elsewhere = [...scopeIds].flatMap((id) => (id !== scope && engine.scopes?.reach(id)) || []);
  const all = [...defaults, ...elsewhere.flatMap((one) => presentIn(one.instanceOf(rule)))];
  const mismatches = all.flatMap((one) => ɵdescribeMismatch(one) ?? []);
  return {
    declared: [...actions.keys()],
    performed: [...new Set([...builtIn, ...registered.map(({ name }) => name)])],
    absent: required.flatMap((name) => {
      const instances = served.filter((ports) => lacks(ports, name)).length;
      return instances ? { name, instances } : [];
    }),
    mismatches: [...new Set(mismatches)],
    scopeInstances: scopes.length,
  };
}

function presentIn(instance: Instance | undefined): ɵRegistration[] {
  return [...(instance?.owners?.values() ?? [])].flat().filter(({ leftAt }) => !leftAt);
}

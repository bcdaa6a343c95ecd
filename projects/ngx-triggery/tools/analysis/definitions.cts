import ts from 'typescript';
import type { Analysis } from './analysis.cjs';
import { addTo } from './groups.cjs';
import { methodCall } from './syntax.cjs';

/** A trigger as it is written, in whichever form. */
export interface Definition {
  /** The call that gives the trigger. For a builder that is `handle(…)`. */
  readonly call: ts.CallExpression;
  /** `inferred` is `defineTrigger`'s form, and `schema` that of `createTrigger` and the builder. */
  readonly form: 'inferred' | 'schema' | 'inline';
  /** The config by field. A builder may give several values for one, or a step for a bare `true`. */
  readonly settings: ReadonlyMap<string, readonly ts.Node[]>;
  /** What may hold more settings, but can't be followed. */
  readonly unknown: readonly ts.Node[];
  readonly schema: ts.TypeNode | undefined;
  /** Whether making it also adds it to a runtime. */
  readonly addsItself: boolean;
}

const FORMS = new Map<string | undefined, Definition['form']>([
  ['defineTrigger', 'inferred'],
  ['defineStoreTrigger', 'inferred'],
  ['createTrigger', 'schema'],
  ['injectInlineTrigger', 'inline'],
]);

/** The fields that a builder or an inline trigger has other words for. */
const FIELDS = new Map([
  ['require', 'required'],
  ['handle', 'handler'],
  ['on', 'events'],
  ['do', 'handler'],
]);

const LAST_STEP = new Set(['handle']);

export function findDefinitions(analysis: Analysis): Definition[] {
  return analysis.calls.flatMap(
    (call) => fromConfig(analysis, call) ?? fromBuilder(analysis, call) ?? [],
  );
}

/** The value that a field ends up with. */
export function settingOf({ settings }: Definition, field: string): ts.Node | undefined {
  return settings.get(field)?.at(-1);
}

function fromConfig(analysis: Analysis, call: ts.CallExpression): Definition | undefined {
  const form = FORMS.get(analysis.calleeOf(call));
  const [config, runtime] = call.arguments;
  if (!form || !config) return undefined;
  const { known, unknown } = analysis.values.members(config);
  return {
    call,
    form,
    settings: new Map([...known].map(([field, value]) => [FIELDS.get(field) ?? field, [value]])),
    unknown,
    schema: form === 'inferred' ? undefined : call.typeArguments?.[0],
    addsItself: form === 'inline' || runtime !== undefined,
  };
}

function fromBuilder(analysis: Analysis, call: ts.CallExpression): Definition | undefined {
  if (methodCall(call)?.name !== 'handle') return undefined;
  const steps: ts.CallExpression[] = [];
  let start: ts.Node | undefined = call;
  while (start && ts.isCallExpression(start) && analysis.calleeOf(start) !== 'buildTrigger') {
    const receiver: ts.Node | undefined = methodCall(start)?.receiver;
    if (!receiver || steps.includes(start)) break;
    steps.unshift(start);
    start = analysis.values.only(receiver);
  }
  const isWhole = analysis.calleeOf(start) === 'buildTrigger';
  if (!isWhole && !analysis.library.memberName(call.expression, LAST_STEP)) return undefined;

  const settings = new Map<string, ts.Node[]>();
  for (const step of steps) {
    const name = methodCall(step)?.name ?? '';
    const values = name === 'background' && step.arguments.length === 0 ? [step] : step.arguments;
    for (const value of values) addTo(settings, FIELDS.get(name) ?? name, value);
  }
  const builder = isWhole ? (start as ts.CallExpression) : undefined;
  return {
    call,
    form: 'schema',
    settings,
    unknown: builder ? [] : [methodCall(steps[0] ?? call)?.receiver ?? call],
    schema: builder?.typeArguments?.[0],
    addsItself: builder !== undefined && builder.arguments.length > 0,
  };
}

/** The items of a field such as `events`, which a builder takes as arguments or as arrays. */
export function itemsOf({ values }: Analysis, definition: Definition, field: string): ts.Node[] {
  return (definition.settings.get(field) ?? []).flatMap((value) =>
    values.items(ts.isSpreadElement(value) ? value.expression : value),
  );
}

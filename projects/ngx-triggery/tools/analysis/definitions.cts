import ts from 'typescript';
import type { Analysis } from './analysis.cjs';
import type { Members } from './values.cjs';

/** A trigger or a task as it is written, in whichever form. */
export interface Definition {
  readonly call: ts.CallExpression;
  /** `inferred` is `defineTrigger`'s form, and `schema` that of `createTrigger`. */
  readonly form: 'inferred' | 'schema' | 'task';
  /** A trigger's config, or a task's options. */
  readonly config: ts.Expression;
  /** The members of the config, by field. A task's function is its `handler`. */
  readonly settings: ReadonlyMap<string, ts.Node>;
  /** What may hold more settings, but can't be followed. */
  readonly unknown: readonly ts.Node[];
  readonly schema: ts.TypeNode | undefined;
  /** Whether making it also adds it to a runtime. */
  readonly addsItself: boolean;
}

/** The functions that define a rule. */
export const FORMS = new Map<string | undefined, Definition['form']>([
  ['defineTrigger', 'inferred'],
  ['defineStoreTrigger', 'inferred'],
  ['createTrigger', 'schema'],
  ['injectTask', 'task'],
]);

export function findDefinitions(analysis: Analysis): Definition[] {
  return analysis.calls.flatMap((call) => {
    const form = FORMS.get(analysis.calleeOf(call));
    const [first, second] = call.arguments;
    const config = form === 'task' ? second : first;
    if (!form || !first || !config) return [];
    const { known, unknown } = analysis.values.members(config);
    return {
      call,
      form,
      config,
      settings: form === 'task' ? new Map(known).set('handler', first) : known,
      unknown,
      schema: form === 'schema' ? call.typeArguments?.[0] : undefined,
      // A task's second argument is its options, and a trigger's is a runtime.
      addsItself: second !== undefined,
    };
  });
}

/** The items of a field such as `events`. */
export function itemsOf({ values }: Analysis, { settings }: Definition, field: string): ts.Node[] {
  const list = settings.get(field);
  return list ? values.items(list) : [];
}

/** The members of a field such as `actions`. */
export function membersOf({ values }: Analysis, { settings }: Definition, field: string): Members {
  const object = settings.get(field);
  return object ? values.members(object) : { known: new Map(), unknown: [] };
}

/** The members that the schema of a `createTrigger` has in a field such as `actions`. */
export function schemaMembers(
  { checker }: Analysis,
  { schema }: Definition,
  field: string,
): ts.Symbol[] {
  const part = schema && checker.getTypeFromTypeNode(schema).getProperty(field);
  if (!part) return [];
  return checker
    .getNonNullableType(checker.getTypeOfSymbol(part))
    .getProperties()
    .filter((member) => !(checker.getTypeOfSymbol(member).flags & ts.TypeFlags.Undefined));
}

/** Whether a trigger certainly has no such setting. */
export function lacks(definition: Definition, field: string): boolean {
  return definition.unknown.length === 0 && !definition.settings.has(field);
}

/** Whether it has a `background` that may be true. */
export function mayBeBackground({ values }: Analysis, { settings }: Definition): boolean {
  const background = settings.get('background');
  return background !== undefined && values.only(background)?.kind !== ts.SyntaxKind.FalseKeyword;
}

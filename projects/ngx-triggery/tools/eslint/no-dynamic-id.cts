import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import { itemsOf } from '../analysis/definitions.cjs';
import { bindingOf } from '../analysis/symbols.cjs';
import { defineRule, type Problem } from './rule.cjs';

const WHY = 'so neither a search nor `ngx-triggery check` can follow it. Write it as a constant.';

export const noDynamicId = defineRule(
  {
    description: "Require a trigger's id and an event's name to be constants",
    messages: {
      id: `This id is known only at run time, ${WHY} For one rule in many widgets, use a scope.`,
      event: `This event name is known only at run time, ${WHY} Put what varies in the payload.`,
    },
  },
  ({ analysis, definitions }) => {
    const problems = (messageId: string, nodes: (ts.Node | undefined)[]): Problem[] =>
      nodes
        .map((node) => (node && ts.isPropertyAssignment(node) ? node.initializer : node))
        .flatMap((node) => (node && isDynamic(analysis, node) ? [{ node, messageId }] : []));
    // With `transfer`, each instance of a task needs an id of its own.
    const named = definitions.filter(({ form }) => form !== 'task');
    const listed = definitions
      .filter(({ form }) => form === 'schema')
      .flatMap((definition) => itemsOf(analysis, definition, 'events'));
    const defined = analysis.calls
      .filter((call) => analysis.calleeOf(call) === 'defineEvent')
      .map((call) => call.arguments[0]);
    return [
      ...problems(
        'id',
        named.map(({ settings }) => settings.get('id')),
      ),
      ...problems('event', [...defined, ...listed]),
    ];
  },
);

/** What comes from a file that can't be seen is taken for a constant. */
function isDynamic(analysis: Analysis, node: ts.Node, seen = new Set<ts.Node>()): boolean {
  const { values, checker } = analysis;
  if (values.text(node) !== undefined || seen.has(node)) return false;
  const origins = values.of(node);
  const [origin] = origins;
  if (!origin || origins.length > 1) return true;
  if (checker.getTypeAtLocation(origin).isStringLiteral()) return false;
  const varies = (part: ts.Node): boolean => isDynamic(analysis, part, new Set(seen).add(node));
  if (ts.isTemplateExpression(origin))
    return origin.templateSpans.some((s) => varies(s.expression));
  if (ts.isBinaryExpression(origin)) return varies(origin.left) || varies(origin.right);
  if (ts.isPropertyAccessExpression(origin)) {
    // The name of an event or the id of a trigger is judged where that is defined.
    return !analysis.calleeOf(values.only(origin.expression)) && varies(origin.expression);
  }
  if (!ts.isIdentifier(origin)) {
    const isKnown = ts.isObjectLiteralExpression(origin) || ts.isEnumDeclaration(origin);
    return !isKnown && !ts.isSourceFile(origin) && !ts.isClassDeclaration(origin);
  }
  const declaration = bindingOf(checker, origin);
  return !ts.findAncestor(declaration, ts.isImportDeclaration);
}

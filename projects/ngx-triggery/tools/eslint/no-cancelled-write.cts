import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import { type Definition, lacks, mayBeBackground } from '../analysis/definitions.cjs';
import { descendants } from '../analysis/syntax.cjs';
import { actionsOf, handlersOf, httpMethodOf } from '../analysis/trigger-code.cjs';
import { defineRule } from './rule.cjs';

const WRITES = ['put', 'patch', 'delete'];

export const noCancelledWrite = defineRule(
  {
    description: "Disallow an HTTP write in a trigger or task whose policy is 'take-latest'",
    messages: {
      write:
        "This rule's policy is 'take-latest', so its next run cancels this {{ method }} half-way. Set concurrency to 'queue' to send each in turn, 'keep-latest' to send only the newest of those that wait, or 'exhaust' to ignore repeats.",
    },
  },
  ({ analysis, definitions }) =>
    definitions.flatMap((definition) => {
      const methods = cancelledWrites(analysis, definition);
      if (methods.length === 0) return [];
      return [...handlersOf(analysis, definition), ...actionsOf(analysis, definition)]
        .flatMap((code) => descendants(code.body).filter(ts.isCallExpression))
        .flatMap((call) => {
          const name = httpMethodOf(analysis, call, methods);
          if (!name) return [];
          return {
            node: call.expression,
            messageId: 'write',
            data: { method: name.toUpperCase() },
          };
        });
    }),
);

function cancelledWrites(analysis: Analysis, definition: Definition): string[] {
  const policy = definition.settings.get('concurrency');
  // A search may use POST, so one passes where somebody has chosen the policy.
  if (policy) return analysis.values.text(policy) === 'take-latest' ? WRITES : [];
  const isDefault = lacks(definition, 'concurrency') && mayBeBackground(analysis, definition);
  return isDefault ? ['post', ...WRITES] : [];
}

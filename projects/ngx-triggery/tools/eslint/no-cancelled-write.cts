import ts from 'typescript';
import { descendants, methodCall } from '../analysis/syntax.cjs';
import { defineRule } from './rule.cjs';
import { actionsOf, handlersOf, httpMethodOf, lacks } from './trigger-code.cjs';

const WRITES = ['post', 'put', 'patch', 'delete'];

export const noCancelledWrite = defineRule(
  {
    description: 'Require a trigger that writes over HTTP to name its concurrency',
    messages: {
      write:
        "This trigger names no concurrency, so its next event aborts the run in the middle of this {{ method }}. Add concurrency: 'queue' to send each in turn, 'exhaust' to ignore repeats, or 'take-latest' if that is meant.",
    },
  },
  ({ analysis, definitions }) =>
    definitions
      .filter((definition) => lacks(definition, 'concurrency'))
      .flatMap((found) => [...handlersOf(analysis, found), ...actionsOf(analysis, found)])
      .flatMap((code) => descendants(code.body).filter(ts.isCallExpression))
      .flatMap((call) => {
        const name = methodCall(call)?.name ?? '';
        if (!WRITES.includes(name) || !httpMethodOf(analysis, call)) return [];
        return [
          { node: call.expression, messageId: 'write', data: { method: name.toUpperCase() } },
        ];
      }),
);

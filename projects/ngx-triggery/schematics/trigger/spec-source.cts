import { block } from '../source/layout.cjs';
import { stringLiteral } from '../source/literals.cjs';
import { INDENT, list, type OutlinedEvent, type TriggerOutline } from './trigger-source.cjs';

/** A spec that uses only what Jest, Vitest and Jasmine have in common. */
export function specSource({ name, events, conditions, actions }: TriggerOutline): string {
  // An event from another file may need a payload, which its name alone doesn't ask for.
  const own = (event?: OutlinedEvent): string | undefined =>
    event?.from ? undefined : event?.variable;
  const mockActions = actions.map((action) => {
    const key = stringLiteral(action);
    return `runtime.mockAction(${name.variable}, ${key}, () => ${block([`calls.push(${key});`], INDENT)});`;
  });
  const test = (
    title: string,
    given: readonly string[],
    event: OutlinedEvent | undefined,
    then: string[],
  ): string => {
    const steps = [
      ...given.map(
        (key) => `runtime.mockCondition(${name.variable}, ${stringLiteral(key)}, true);`,
      ),
      `const outcome = await runtime.fire(${own(event) ?? stringLiteral(event?.name ?? '')});`,
      '',
      ...then,
    ];
    return `it(${stringLiteral(title)}, async () => ${block(steps, INDENT)});`;
  };

  const runs = events.map((event) =>
    test(`calls its actions on ${event.name}`, conditions, event, [
      `expect(outcome).toBe('completed');`,
      `expect(calls).toEqual(${list(actions)});`,
    ]),
  );
  const skips = conditions.map((missing) =>
    test(
      `is skipped without ${missing}`,
      conditions.filter((condition) => condition !== missing),
      events[0],
      [`expect(outcome).toBe('skipped');`, 'expect(calls).toEqual([]);'],
    ),
  );
  const setUp = [
    `runtime = createTestRuntime({ triggers: [${name.variable}] });`,
    'calls = [];',
    ...mockActions,
  ];
  const suite = [
    'let runtime: ReturnType<typeof createTestRuntime>;\nlet calls: string[];',
    `beforeEach(() => ${block(setUp, INDENT)});`,
    'afterEach(() => runtime.dispose());',
    ...runs,
    ...skips,
  ];
  return [
    `import { createTestRuntime } from 'ngx-triggery/core/testing';`,
    `import { ${[...events.flatMap((event) => own(event) ?? []), name.variable].join(', ')} } from './${name.id}.trigger';`,
    '',
    `describe('${name.variable}', () => ${block([suite.join('\n\n')], INDENT)});`,
    '',
  ].join('\n');
}

// That Mermaid parses and draws the output is tested in a browser, in projects/e2e.
import { createRuntime } from 'ngx-triggery/core';
import { graphToMermaid } from 'ngx-triggery/devtools';
import { rule } from './rules';

describe('graphToMermaid', () => {
  it('joins events and required conditions to their triggers', () => {
    const runtime = createRuntime({ triggers: [rule({ required: ['user'] })] });
    runtime
      .addTrigger(rule({ id: 'badge', scope: 'chat', events: ['message:new', 'badge'] }))
      .disable();
    expect(graphToMermaid(runtime.graph())).toBe(`flowchart LR
  e0(["message:new"])
  e1(["badge"])
  t0["inbox"]
  e0 --> t0
  t0c0{{"user"}} -.-> t0
  t1["badge (scope chat, disabled)"]
  e0 --> t1
  e1 --> t1
`);
  });

  it('writes an empty chart for an empty runtime', () => {
    expect(graphToMermaid(createRuntime().graph())).toBe('flowchart LR\n');
  });

  it('escapes what could end a label or be read as markup', () => {
    const { triggers } = createRuntime({ triggers: [rule({ id: '"]\n<b>' })] }).graph();
    expect(graphToMermaid({ triggers, eventIndex: {} })).toContain('t0["#34;#93;#10;#60;b#62;"]');
  });

  it.each([
    ['edges', Array.from({ length: 501 }, (_, i) => `e${i}`), /maxEdges to 501 /],
    ['characters', ['x'.repeat(50_000)], /maxTextSize to 50\d\d\d\./],
  ])('says so when there are more %s than Mermaid draws', (_, events, advice) => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const chartOf = (names: string[]) =>
      graphToMermaid(createRuntime({ triggers: [rule({ events: names })] }).graph());

    expect(chartOf(['e', ...events.slice(2)])).not.toContain('%%');
    expect(warn).not.toHaveBeenCalled();
    expect(chartOf(events).split('\n')[1]).toMatch(advice);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(advice)]]);
  });

  it('says what to pass when given the runtime', () => {
    expect(() => graphToMermaid(createRuntime() as any)).toThrow(
      /Invalid graph.*runtime\.graph\(\)/,
    );
  });
});

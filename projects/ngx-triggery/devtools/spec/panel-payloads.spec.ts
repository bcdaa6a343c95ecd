import fc from 'fast-check';
import { showPanel } from './panel';
import { rule } from './rules';

async function showPayloads() {
  const panel = await showPanel([rule({ handler() {} })]);
  return async (payload: unknown) => {
    await panel.click('Clear');
    await panel.fire('message:new', payload);
    await panel.choose(0);
    return {
      line: panel.texts('[role=treeitem] .payload')[0],
      whole: panel.all('pre')[0]!.textContent,
    };
  };
}

describe('a payload in the panel', () => {
  const shared = { id: 1 };
  const loop: unknown[] = [];
  loop.push(loop);
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const getter = {
    get total() {
      throw new Error('A getter was called');
    },
  };

  it.each(
    [
      ['markup', '<b>hi</b>', '"<b>hi</b>"'],
      [
        'what JSON lacks',
        [undefined, NaN, 1n, Symbol('s'), () => 1],
        '[undefined, NaN, 1n, Symbol(s), [Function]]',
      ],
      ['a cycle', loop, '[[Circular]]'],
      ['one object twice', [shared, shared], '[{"id": 1}, {"id": 1}]'],
      ['a map and a set', [new Map([['a', 1]]), new Set([2])], '[[["a", 1]], [2]]'],
      ['dates', [new Date(0), new Date(NaN)], '[1970-01-01T00:00:00.000Z, Invalid Date]'],
      ['an error', new RangeError('far'), 'RangeError: far'],
      ['a getter', getter, '{"total": [Getter]}'],
      ['a revoked proxy', [revoked.proxy], '[[Unreadable]]'],
      ['an element', document.createElement('p'), '[HTMLParagraphElement]'],
      ['a key named __proto__', JSON.parse('{"__proto__": 1}'), '{"__proto__": 1}'],
      ['a long list', new Array(1e6).fill(0), '[0, 0, 0, 0, 0, 0, (999994 more)]'],
      [
        'many keys',
        { ...new Array(9).fill(0) },
        '{"0": 0, "1": 0, "2": 0, "3": 0, "4": 0, "5": 0, "…": (3 more)}',
      ],
      ['a deep object', { a: { b: { c: { d: 1 } } } }, '{"a": {"b": {"c": [Object]}}}'],
    ].map(([name, payload, line]) => ({ name, payload, line })),
  )('shows $name', async ({ payload, line }) => {
    expect((await (await showPayloads())(payload)).line).toBe(line);
  });

  it('is JSON when it is plain data', async () => {
    const show = await showPayloads();
    const property = fc.asyncProperty(fc.jsonValue({ maxDepth: 2 }), async (value) => {
      expect((await show(value)).whole).toBe(JSON.stringify(value, null, 2));
    });
    await fc.assert(property, { seed: 6, numRuns: 25 });
  });

  it('is bounded however it branches', async () => {
    let wide: unknown = 'x'.repeat(1e6);
    for (let level = 0; level < 5; level++) wide = new Array(1000).fill(wide);
    const { line, whole } = await (await showPayloads())(wide);
    expect(line?.length).toBeLessThan(1000);
    expect(whole.length).toBeLessThan(300_000);
  });
});

import type { Mermaid } from 'mermaid';
import { expect, test } from './devtools-test';

const names = [
  'ui:event',
  'chat/message_sent.v2',
  'end',
  'say "hi"',
  'a"] --> b["c',
  '<img src=x onerror=alert(1)>',
  '&lt; #quot; #35; &',
  '`**bold**` _it_ __proto__ *x*',
  '[link](x) www.example.com',
  '- item',
  '1. item',
  '# heading',
  '%% comment %%{init: {}}%%',
  'direction TB',
  'style:a#b;',
  'classDef x:y!',
  'fa:fa-car',
  '$$x^2$$',
  'back\\slash\\n',
  'two\nlines; click t0',
  '{a}|(b)@{c}',
  'größe 保存 🎉',
];

test('Mermaid parses the graph, and draws each name as it is', async ({
  page,
  context,
  devtools,
}) => {
  await expect(devtools.launcher).toBeVisible();
  const source = await page.evaluate((all) => {
    const { runtime, createTrigger, graphToMermaid } = window.app;
    for (const { id } of runtime.graph().triggers) runtime.getTrigger(id)?.dispose();
    for (const id of all) {
      createTrigger<any>({ id, events: [id], required: [id], scope: id, handler() {} }, runtime);
    }
    return graphToMermaid(runtime.graph());
  }, names);

  // A blank page, since Mermaid can't draw under the app's policy.
  const blank = await context.newPage();
  await blank.addScriptTag({ path: require.resolve('mermaid/dist/mermaid.min.js') });
  const drawn = await blank.evaluate(async (text) => {
    const { mermaid } = window as unknown as { mermaid: Mermaid };
    const { diagramType } = await mermaid.parse(text);
    document.body.innerHTML = (await mermaid.render('graph', text)).svg;
    return {
      diagramType,
      labels: [...document.querySelectorAll('.node')].map((node) => node.textContent),
      edges: document.querySelectorAll('.flowchart-link').length,
      markup: document.querySelectorAll('.node :is(img, a, i, em, strong, li, h1, math)').length,
    };
  }, source);

  expect({ ...drawn, labels: drawn.labels.sort() }).toEqual({
    diagramType: 'flowchart-v2',
    labels: names.flatMap((name) => [name, name, `${name} (scope ${name})`]).sort(),
    edges: 2 * names.length,
    markup: 0,
  });
});

test('Mermaid takes a chart without a warning as it is, and a bigger one with the settings that it names', async ({
  page,
  context,
  devtools,
}) => {
  await expect(devtools.launcher).toBeVisible();
  const charts = await page.evaluate(() => {
    const { runtime, graphToMermaid } = window.app;
    const [trigger] = runtime.graph().triggers;
    console.warn = () => {};
    return [500, 501].map((length) => {
      const events = Array.from({ length }, (_, index) => `event ${index}`);
      return graphToMermaid({ triggers: [{ ...trigger!, events, required: [] }], eventIndex: {} });
    });
  });

  const blank = await context.newPage();
  await blank.addScriptTag({ path: require.resolve('mermaid/dist/mermaid.min.js') });
  const accepted = await blank.evaluate(async ([fitting = '', big = '']) => {
    const { mermaid } = window as unknown as { mermaid: Mermaid };
    const accepts = async (text: string) => !!(await mermaid.parse(text, { suppressErrors: true }));
    const byDefault = [await accepts(fitting), await accepts(big)];
    mermaid.initialize({ maxEdges: Number(/maxEdges to (\d+)/.exec(big)?.[1]) });
    return [...byDefault, await accepts(big)];
  }, charts);

  expect(charts.map((chart) => chart.includes('%%'))).toEqual([false, true]);
  expect(accepted).toEqual([true, false, true]);
});

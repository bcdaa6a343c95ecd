import { explain } from 'ngx-triggery/devtools';
import { showPanel } from './panel';
import { rule } from './rules';

async function showTab(tab: string, triggers = [rule()]) {
  const panel = await showPanel(triggers);
  await panel.click(tab);
  return panel;
}

describe('the Triggers tab', () => {
  it('keeps each explanation up to date', async () => {
    const panel = await showTab('Triggers');
    expect(panel.texts('.finding')[0]).toContain('never fired');
    await panel.fire('message:new');
    expect(panel.texts('.finding')).toEqual(explain(panel.runtime, 'inbox').split('\n').slice(1));
    expect(panel.texts('.finding')[1]).toContain('nobody performs it');
  });

  it('follows triggers as they come and go', async () => {
    const panel = await showTab('Triggers');
    panel.runtime.addTrigger(rule({ id: 'badge' }));
    panel.runtime.getTrigger('inbox')?.dispose();
    await panel.poll();
    expect(panel.texts('.card b')).toEqual(['badge']);
    panel.runtime.dispose();
    await panel.poll();
    expect(panel.texts('.empty')[0]).toContain('No trigger is added');
  });

  it('switches a trigger off and on, and follows the app doing so', async () => {
    const panel = await showTab('Triggers');
    const handle = panel.runtime.getTrigger('inbox')!;
    const state = () => [
      handle.isEnabled(),
      panel.find('Enable inbox').getAttribute('aria-checked'),
    ];
    await panel.click('Enable inbox');
    expect(state()).toEqual([false, 'false']);
    await panel.click('Enable inbox');
    expect(state()).toEqual([true, 'true']);
    handle.disable();
    await panel.poll();
    expect(state()).toEqual([false, 'false']);
  });

  it('shows the first 50, and finds the others by filter', async () => {
    const many = Array.from({ length: 60 }, (_, index) => rule({ id: `rule-${index}` }));
    const panel = await showTab('Triggers', many);
    expect(panel.all('.card')).toHaveLength(50);
    expect(panel.texts('.more')[0]).toContain('Filter to find the others');
    await panel.type('Filter', 'rule-59');
    expect(panel.texts('.card b')).toEqual(['rule-59']);
  });

  describe('the form', () => {
    async function showForm() {
      const panel = await showTab('Triggers', [rule({ events: ['message:new', 'message:read'] })]);
      const fired: unknown[] = [];
      panel.runtime.events$.subscribe((event) => fired.push(event));
      return { ...panel, fired };
    }

    it('fires the chosen event with its JSON, and gives the outcome', async () => {
      const form = await showForm();
      form.find('Event').value = 'message:read';
      await form.type('Payload as JSON', '{"id": 7}');
      await form.click('Fire');
      await form.poll();
      expect(form.fired).toEqual([{ name: 'message:read', payload: { id: 7 } }]);
      expect(form.texts('[role=status]')).toEqual(['Fired "message:read": completed.']);
    });

    it('fires no payload from an empty box', async () => {
      const form = await showForm();
      await form.click('Fire');
      expect(form.fired).toEqual([{ name: 'message:new', payload: undefined }]);
    });

    it('refuses bad JSON, and keeps the text while the card updates', async () => {
      const form = await showForm();
      await form.type('Payload as JSON', '{id: 7}');
      await form.click('Fire');
      expect(form.fired).toEqual([]);
      await form.fire('message:new');
      expect(form.texts('[role=alert]')[0]).toMatch(/isn't JSON.*double quotes/);
      expect(form.find('Payload as JSON').value).toBe('{id: 7}');
      await form.type('Payload as JSON', '{"id": 7}');
      expect(form.texts('[role=alert]')).toEqual(['']);
    });
  });
});

describe('the Graph tab', () => {
  it('draws registered actions, and those that runs reached for', async () => {
    const panel = await showTab('Graph', [rule(), rule({ id: 'badge', handler() {} })]);
    panel.runtime.registerAction('badge', 'log', () => undefined);
    await panel.fire('message:new');
    panel.runtime.getTrigger('badge')?.disable();
    await panel.poll();
    expect(panel.texts('.node title')).toEqual([
      'message:new',
      'inbox',
      'show (nobody performs it)',
      'badge (disabled)',
      'log',
    ]);
    expect(panel.all('.edge')).toHaveLength(4);
    expect(panel.texts('li')).toEqual([
      '"inbox" hears "message:new", and calls "show". Nobody performs "show".',
      '"badge" hears "message:new", and calls "log". It is disabled.',
    ]);
  });

  it('lets no two nodes overlap', async () => {
    const panel = await showTab('Graph', [
      rule({ id: 'one', events: ['a', 'b', 'c'] }),
      rule({ id: 'two', events: ['b', 'd'] }),
      rule({ id: 'x'.repeat(200), events: ['a'] }),
    ]);
    for (const name of ['show', 'log']) panel.runtime.registerAction('two', name, () => undefined);
    await panel.poll();
    const boxes = panel.all('.node').map((node) => {
      const [x, y] = node
        .getAttribute('transform')!
        .match(/[\d.]+/g)!
        .map(Number) as [number, number];
      const size = (name: string) => Number(node.querySelector('rect')!.getAttribute(name));
      return { x, y, right: x + size('width'), bottom: y + size('height') };
    });
    const overlapping = boxes.filter((a) =>
      boxes.some(
        (b) => a !== b && a.x < b.right && b.x < a.right && a.y < b.bottom && b.y < a.bottom,
      ),
    );
    expect(boxes).toHaveLength(9);
    expect(overlapping).toEqual([]);
  });
});

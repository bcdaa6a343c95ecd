// What only a development build tells the panel. The browser tests have the rest.
import { defineEvent, defineTrigger, sleep, typed } from 'ngx-triggery';
import { showPanel } from './panel';

const typedText = defineEvent('typed', typed<string>());
const cleared = defineEvent('cleared');

const autosave = defineTrigger({
  id: 'autosave',
  events: [typedText],
  cancelOn: [cleared],
  timeout: 90_000,
  concurrency: 'take-latest',
  background: true,
  actions: { save: (text: string) => text },
  async handler({ event, actions, signal }) {
    actions.debounce(60_000).save(event.payload);
    await sleep(50_000, signal);
  },
});

describe('the panel in development', () => {
  it('shows sleeps, and timed calls that were replaced or cancelled', async () => {
    const panel = await showPanel([autosave]);
    const results = () => panel.texts('[role=treeitem] .result');
    await panel.fire('typed', 'a');
    await panel.fire('typed', 'ab');
    expect(results()).toEqual([
      'waits for a sleep of 50000 ms · save (waiting)',
      'save (replaced) · superseded-by-latest',
    ]);
    await panel.choose(1);
    expect(panel.texts('.steps li')[0]).toContain(
      'save debounce(60000), was replaced by a call of run-2',
    );
    await panel.fire('cleared');
    expect(results()[0]).toBe('save (cancelled) · cancelled-by:cleared');
  });

  it('shows cancelOn and timeout on the card and in the graph', async () => {
    const panel = await showPanel([autosave]);
    await panel.click('Triggers');
    expect(panel.texts('.tag')).toEqual([
      'take-latest',
      'timeout 90000 ms',
      'cancelled by cleared',
    ]);
    await panel.click('Graph');
    expect(panel.texts('.node title')).toEqual(['typed', 'cleared', 'autosave', 'save']);
    expect(panel.all('.edge.cancels')).toHaveLength(1);
  });
});

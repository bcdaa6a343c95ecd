import { TriggerRuntime } from 'ngx-triggery';
import { explain } from 'ngx-triggery/devtools';
import { defineOutbox } from 'ngx-triggery/outbox';
import { describeOutbox, drain, openTab, server, userOf } from '../../outbox/spec/kit';

/** What `explain` says that each stored run waits for. */
async function waitsIn({ injector }: ReturnType<typeof openTab>) {
  await drain();
  const lines = explain(injector.get(TriggerRuntime), 'save').split('\n');
  const stored = lines.filter((line) => line.startsWith('One of the user'));
  return stored.map((line) => /It waits for (.*)\.$/.exec(line)?.[1]);
}

describeOutbox(
  'explain says what a stored run waits for',
  () => {
    it('in another tab', async () => {
      const [a, b] = [openTab('A'), openTab('B')];
      b.rule('save');
      const save = a.rule('save', { lane: defineOutbox('rows', { user: userOf, limit: 2 }) });
      ['a1', 'b1', 'c1'].forEach(save);
      await server.fail('b1', 0);
      expect(await waitsIn(b)).toEqual([
        'its attempt in another tab',
        'its next attempt in another tab',
        'the tab that fired it, or has taken it over',
      ]);
      expect(await waitsIn(a)).toEqual([
        undefined,
        'its next attempt',
        'a place under the limit of its outbox',
      ]);
    });

    it('in its debounce, and after a sign-in elsewhere', async () => {
      const [a, b] = [openTab('A'), openTab('B')];
      b.rule('save');
      a.rule('save', { debounce: 100 })('a1');
      expect(await waitsIn(a)).toEqual(['its debounce to end']);
      b.user.set('bob');
      expect(await waitsIn(a)).toEqual([expect.stringMatching(/^a new sign-in/)]);
    });

    it('while it is being stored', async () => {
      const tab = openTab('A');
      const save = tab.rule('save');
      const told = () => explain(tab.injector.get(TriggerRuntime), 'save');
      await drain();
      save('a1');
      expect(told()).toContain('It waits for the disk.');
      save.cancel();
      expect(told()).not.toContain('One of the user');
    });

    it('oldest first, and with none that has gone', async () => {
      const first = openTab('A');
      ['a1', 'b1'].forEach(first.rule('save'));
      first.close();
      const tab = openTab('B');
      const save = tab.rule('save');
      save('a2');
      await drain();
      save.cancel('b');
      expect(await waitsIn(tab)).toEqual([undefined, 'an earlier run of its key']);
    });
  },
  ['task'],
);

// Who serves a run when a port has had more than one owner.
import { injectAction, injectEvent } from 'ngx-triggery';
import { add, drain, history, useClock } from './define/kit';
import { inRoot, owned, runtime, take } from './harness';
import { notes, notesRule, noteTyped, recorder } from './rules';

describe('with several owners', () => {
  const clock = useClock();
  // Each taking over is a warning.
  afterEach(() => void take('warnings'));

  it("the firer's older port doesn't outrank a later one, whatever else it registers after the fire", async () => {
    const [firers, later] = [recorder(), recorder()];
    owned(() => {
      injectAction(notes, 'save', firers);
      inRoot(() => injectAction(notes, 'save', later));
      injectEvent(notes, noteTyped)('a');
      injectAction(notes, 'show', recorder());
    });
    await drain();
    expect([firers.calls, later.calls]).toEqual([[], ['a']]);
  });

  it("a disposable rule's timed call keeps its time when its performer leaves, and goes to the one before", async () => {
    const rule = notesRule({
      concurrency: 'take-latest',
      handler: ({ event, actions }) => actions.debounce(100).save(event.payload),
    });
    const [page, dialog] = [recorder(), recorder()];
    inRoot(() => injectAction(rule, 'save', page));
    const { destroy } = owned(() => injectAction(rule, 'save', dialog));
    runtime().fireSync(noteTyped, 'a');
    destroy();
    await clock.advanceAsync(99);
    expect(page.calls).toEqual([]);
    await clock.advanceAsync(1);
    expect([page.calls, dialog.calls]).toEqual([['a'], []]);
  });

  it('under take-latest, a newer run still replaces one whose performer has left', async () => {
    const rule = notesRule({ concurrency: 'take-latest' });
    add(rule);
    const { destroy } = owned(() => injectAction(rule, 'save', () => new Promise(() => undefined)));
    runtime().fireSync(noteTyped, 'old');
    destroy();
    await drain();
    inRoot(() => injectAction(rule, 'save', recorder()));
    runtime().fireSync(noteTyped, 'new');
    await drain();
    expect(history()).toEqual(['old aborted:superseded-by-latest', 'new completed']);
  });
});

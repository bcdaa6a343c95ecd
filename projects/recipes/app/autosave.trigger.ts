import { inject } from '@angular/core';
import { defineEvent, defineTrigger, typed, waitFor } from 'ngx-triggery';
import { Api } from './services';

export const noteEdited = defineEvent('note:edited');
export const leaving = defineEvent('note:leaving');

export const autosave = defineTrigger({
  id: 'autosave',
  scope: 'note',
  events: [noteEdited, leaving],
  concurrency: 'keep-latest',
  conditions: { unsaved: typed<{ text: string } | null>() },
  actions: {
    save: (text: string) => inject(Api).saveNote(text),
    markSaved: typed<(draft: { text: string }) => void>(),
  },
  async handler({ event, conditions, actions, signal }) {
    if (event.name === noteEdited.name) await waitFor(leaving, signal, { timeout: 1000 });

    // Read only now, so that it holds all that was typed during the wait.
    const draft = conditions.unsaved;
    if (!draft) return;
    await actions.save(draft.text);
    actions.markSaved(draft);
  },
});

import { inject } from '@angular/core';
import { defineEvent, defineTrigger, typed } from 'ngx-triggery';
import { Amplitude, Ga4, Segment, type UiEvent } from './destinations';
import { Flags } from './flags';

export const tracked = defineEvent('ui:event', typed<UiEvent>());

/** Sends each UI event to the destinations that are on. */
export const analytics = defineTrigger({
  id: 'analytics',
  events: [tracked],
  conditions: { destinations: () => inject(Flags).destinations() },
  // As actions, an SDK that throws doesn't stop the others.
  actions: {
    sendToSegment: (event: UiEvent) => inject(Segment).send(event),
    sendToGa4: (event: UiEvent) => inject(Ga4).send(event),
    sendToAmplitude: (event: UiEvent) => inject(Amplitude).send(event),
  },
  handler({ event, conditions: { destinations: on }, actions }) {
    if (on.segment) actions.sendToSegment(event.payload);
    if (on.ga4) actions.sendToGa4(event.payload);
    if (on.amplitude) actions.sendToAmplitude(event.payload);
  },
});

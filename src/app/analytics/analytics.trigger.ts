import { createTrigger } from 'ngx-triggery';

export interface UiEvent {
  name: string;
}

export type Destination = 'segment' | 'ga4' | 'amplitude';

/** Sends each UI event to the destinations that are on. */
export const analytics = createTrigger<{
  events: { 'ui:event': UiEvent };
  conditions: { destinations: Record<Destination, boolean> };
  actions: {
    sendToSegment: UiEvent;
    sendToGa4: UiEvent;
    sendToAmplitude: UiEvent;
  };
}>({
  id: 'analytics',
  events: ['ui:event'],
  required: ['destinations'],
  handler({ event, check, actions }) {
    if (check.is('destinations', (on) => on.segment)) {
      actions.sendToSegment?.(event.payload);
    }
    if (check.is('destinations', (on) => on.ga4)) {
      actions.sendToGa4?.(event.payload);
    }
    if (check.is('destinations', (on) => on.amplitude)) {
      actions.sendToAmplitude?.(event.payload);
    }
  },
});

import { createTrigger } from 'ngx-triggery/core';

export const greeting = createTrigger({
  id: 'greeting',
  events: ['opened'],
  required: ['name'],
  handler: ({ conditions, actions }) => void actions.show?.(`Hello ${conditions.name}`),
});

export const typing = createTrigger({
  id: 'typing',
  events: ['typed'],
  handler({ event, actions }) {
    actions.throttle(100).log(`throttle: ${event.payload}`);
    actions.defer(200).log(`defer: ${event.payload}`);
    actions.debounce(300).log(`debounce: ${event.payload}`);
  },
});

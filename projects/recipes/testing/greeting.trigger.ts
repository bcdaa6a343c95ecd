import { createTrigger } from 'ngx-triggery';

export const greeting = createTrigger<{
  events: { 'door:opened': void };
  conditions: { name: string };
  actions: { show: string };
}>({
  id: 'greeting',
  events: ['door:opened'],
  required: ['name'],
  handler({ conditions, actions }) {
    actions.show?.(`Hello, ${conditions.name}`);
  },
});

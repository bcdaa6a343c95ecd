import { createTrigger } from 'ngx-triggery';

export const checkout = createTrigger<{
  events: { 'cart:submitted': { items: number } };
  conditions: { user: string };
  actions: { placeOrder: number; track: string };
}>({
  id: 'checkout',
  events: ['cart:submitted'],
  required: ['user'],
  conditions: { user: () => 'ada' },
  handler({ event, actions }) {
    void actions.placeOrder?.(event.payload.items);
    void actions.track?.('checkout');
  },
});

export const receipt = createTrigger<{
  events: { 'order:placed': { id: number } };
  actions: { showToast: string };
}>({
  id: 'receipt',
  events: ['order:placed'],
  handler: ({ event, actions }) => actions.showToast?.(`Order ${event.payload.id}`),
});

export const loyalty = createTrigger<{
  events: { 'order:placed': { id: number } };
  conditions: { membership: string };
}>({ id: 'loyalty', events: ['order:placed'], required: ['membership'], handler() {} });

export const upload = createTrigger<{ events: { 'file:dropped': string; 'file:pasted': string } }>({
  id: 'upload',
  events: ['file:dropped', 'file:pasted'],
  concurrency: 'take-latest',
  async handler({ event }) {
    await new Promise((resolve) => setTimeout(resolve));
    throw new RangeError(`${event.payload} is too large`);
  },
});

export const echo = createTrigger<{ events: { echo: unknown } }>({
  id: 'echo',
  events: ['echo'],
  handler() {},
});

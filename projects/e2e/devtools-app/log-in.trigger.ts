import { defineEvent, defineTrigger, typed } from 'ngx-triggery';

interface Login {
  email: string;
  password: string;
}

export const entered = defineEvent('login:entered', typed<Login>());

export const logIn = defineTrigger({
  id: 'log-in',
  events: [entered],
  concurrency: 'exhaust',
  actions: {
    post: ({ email }: Login) => Promise.resolve({ email, token: 'tok-7f3a9', iban: 'DE02-1203' }),
    remember: (header: string) => void header,
  },
  async handler({ event, actions }) {
    const { token } = await actions.post(event.payload);
    actions.remember(`Bearer ${token}`);
  },
});

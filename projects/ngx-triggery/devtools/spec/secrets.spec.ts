import { HttpErrorResponse, HttpHeaders } from '@angular/common/http';
import { runToTest } from 'ngx-triggery/devtools';
import { showPanel } from './panel';
import { rule, setUp } from './rules';

const SECRET = 's3cr3t-value';

/** All that `explain` and a copied test say of a run with this payload. */
async function textsOf(payload: unknown, secrets?: string[]) {
  const { runtime, said } = setUp({ handler() {} }, { secrets });
  await runtime.fire('message:new', payload);
  return said() + runToTest(runtime, runtime.inspect());
}

describe('a secret', () => {
  it.each(
    'password newPassword PASSWORD_2 token access_token csrftoken tokens JWTToken clientSecret Authorization Set-Cookie cardNumber card_number cvv X-API-Key'.split(
      ' ',
    ),
  )('is hidden in a field named %s', async (name) => {
    const texts = await textsOf({ email: 'ada@example.com', [name]: SECRET });
    expect(texts).toContain(`{"email": "ada@example.com", "${name}": "[hidden]"}`);
    expect(texts).not.toContain(SECRET);
  });

  it.each(['tokenizer', 'secretary', 'author', 'card', 'key'])(
    'is not what %s holds',
    async (name) => {
      expect(await textsOf({ [name]: 'plain' })).toContain(`{"${name}": "plain"}`);
    },
  );

  it.each<[string, unknown]>([
    ['an array', [{ user: { password: SECRET } }]],
    ["a secret's own fields", { tokens: { refresh: [SECRET] } }],
    ['a Map', new Map([['cookie', SECRET]])],
    ['a Set', new Set([{ token: SECRET }])],
    ['headers', new HttpHeaders().set('Authorization', SECRET)],
    ['a URL', new URL(`https://example.com/?page=1&access_token=${SECRET}`)],
    ["a form's body", `password=${SECRET}&user=ada`],
    ['JSON', JSON.stringify({ password: `"${SECRET}` })],
    ['an error', new Error(`GET /me?token=${SECRET}`, { cause: { secret: SECRET } })],
    ['a response', new HttpErrorResponse({ url: `/me?token=${SECRET}`, status: 401 })],
    ['another field', { password: SECRET, again: `is ${SECRET}` }],
  ])('is hidden inside %s', async (_, payload) => {
    const texts = await textsOf(payload);
    expect(texts).toContain('[hidden]');
    expect(texts).not.toContain(SECRET);
  });

  it('may be a number, and shows that it is missing', async () => {
    const payload = { cardNumber: 4242424242424242, token: null, password: '', hasToken: true };
    expect(await textsOf(payload)).toContain(
      '{"cardNumber": "[hidden]", "token": null, "password": "", "hasToken": true}',
    );
  });

  it('may have a name that the app adds', async () => {
    expect(
      await textsOf({ payeeIban: 'DE02', pin: 1, shipping: 2, token: 'a' }, ['IBAN', 'pin']),
    ).toContain('{"payeeIban": "[hidden]", "pin": "[hidden]", "shipping": 2, "token": "[hidden]"}');
    expect(() => setUp({}, { secrets: 'iban' as never })).toThrow(/Invalid "secrets"/);
  });

  it('is known by the name of its condition, action or event, and wherever the run passes it', async () => {
    const { runtime, said } = setUp(
      {
        events: ['token:refreshed'],
        conditions: { cookies: () => ({ id: `1${SECRET}` }) } as never,
        async handler({ conditions, actions }: any) {
          actions.log(conditions.cookies.id);
          throw new Error(`Refused ${await actions.fetchToken()}`);
        },
      },
      { onError() {} },
    );
    const log = jest.fn();
    runtime.registerAction('inbox', 'log', log);
    runtime.registerAction('inbox', 'fetchToken', () => `2${SECRET}`);
    await runtime.fire('token:refreshed', `3${SECRET}`);

    expect(said()).toContain('It failed with Error: Refused [hidden].');
    expect(said() + runToTest(runtime, runtime.inspect())).not.toContain(SECRET);
    expect(log.mock.calls).toEqual([[`1${SECRET}`]]);
  });

  it("is nowhere in the panel, isn't found by its filter, and its stand-in isn't fired", async () => {
    const panel = await showPanel([
      rule({ handler: () => new Promise(() => undefined), concurrency: 'take-latest' }),
    ]);
    const markup = () => panel.all('.panel')[0]?.outerHTML;
    jest.spyOn(console, 'warn').mockImplementation();
    for (const name of ['message:new', 'message:new', 'unheard'])
      void panel.runtime.fireSync(name, { password: SECRET });
    panel.runtime.getTrigger('inbox')?.cancel();
    await panel.poll();
    expect(panel.texts('[role=treeitem] .payload')).toEqual(
      Array(3).fill('{"password": "[hidden]"}'),
    );
    await panel.choose(1);
    expect(markup()).not.toContain(SECRET);
    await panel.type('Filter', SECRET);
    expect(panel.outline()).toEqual([]);

    await panel.click('Triggers');
    expect(markup()).not.toContain(SECRET);
    await panel.click('Fire');
    expect(panel.texts('.problem')).toEqual(['Not fired: put a value in place of each [hidden].']);
    expect(panel.runtime.getInspectorBuffer()).toHaveLength(2);
  });
});

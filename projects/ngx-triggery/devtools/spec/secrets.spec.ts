import { HttpErrorResponse, HttpHeaders, HttpParams, HttpRequest } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { injectTask, TriggerRuntime } from 'ngx-triggery';
import { explain, runToTest } from 'ngx-triggery/devtools';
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
    ['a list of pairs', Object.entries({ password: SECRET })],
    ["a field's change", { field: 'password', value: SECRET }],
    ['a card', { card: { number: SECRET } }],
    ['a list of cards', { cards: [{ number: SECRET }] }],
    ['a request', new HttpRequest('GET', '/me', { params: new HttpParams().set('token', SECRET) })],
    ['a list of cookies', `theme=dark; csrftoken=${SECRET}; lang=en`],
    ['a sentence', new Error(`Failed with password=${SECRET}`)],
    ["a header's line", `GET /me\nCookie: id=${SECRET}\nAccept: */*`],
    ['a credential', { auth: `Bearer ${SECRET}` }],
    ['a copy of a credential', { authorization: `Bearer ${SECRET}`, bare: SECRET }],
    ["a URL's login", new URL(`https://ada:${SECRET}@example.com/`)],
    ['a key', { token: SECRET, users: { [SECRET]: 'ada' } }],
    ['another field', { password: SECRET, again: `is ${SECRET}` }],
  ])('is hidden inside %s', async (_, payload) => {
    const texts = await textsOf(payload);
    expect(texts).toContain('[hidden]');
    expect(texts).not.toContain(SECRET);
  });

  it('is never read out of a form, or of the headers and parameters of fetch', async () => {
    const form = new FormData();
    form.set('password', SECRET);
    const fields = { token: SECRET };
    const texts = await textsOf([form, new Headers(fields), new URLSearchParams(fields)]);
    expect(texts).toContain('[FormData]');
    expect(texts).not.toContain(SECRET);
  });

  it('leaves the rest of a text, and the name of its header', async () => {
    const headers = new HttpHeaders().set('Authorization', SECRET);
    headers.keys();
    const notes = ['No Authorization', '{"cvv": 123, "n": 4}', 'https://example.com:80/a@b?n=1'];
    const texts = await textsOf({ notes, headers });
    expect(texts).toContain(
      String.raw`["No Authorization", "{\"cvv\": [hidden], \"n\": 4}", "https://example.com:80/a@b?n=1"]`,
    );
    expect(texts).not.toContain(SECRET);
  });

  it('is hidden in the rules that it is passed on to, unless it is a plain word', async () => {
    const { runtime } = setUp({
      handler({ event: { payload }, fire }: any) {
        fire('signed-in', [payload.token, payload.tokenStatus]);
      },
    });
    runtime.addTrigger(rule({ id: 'next', events: ['signed-in'], handler() {} }));
    await runtime.fire('message:new', { token: SECRET, tokenStatus: 'pending' });
    await runtime.whenIdle();

    expect(explain(runtime, 'next')).toContain('Its payload was ["[hidden]", "pending"].');
    expect(runToTest(runtime, runtime.getTrigger('next')?.inspect())).not.toContain(SECRET);
  });

  it('is known by what a task with no id calls', async () => {
    const api = { refreshToken: () => SECRET };
    const task = TestBed.runInInjectionContext(() =>
      injectTask(() => api.refreshToken(), { concurrency: 'queue' }),
    );
    await task.result();
    expect(explain(TestBed.inject(TriggerRuntime), task)).toContain('Its result was "[hidden]".');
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

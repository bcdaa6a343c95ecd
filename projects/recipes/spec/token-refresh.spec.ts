import { HttpClient } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import {
  answer,
  comeOnline,
  currentToken,
  drop,
  http,
  refuse,
  signIn,
  signOut,
  stayOffline,
  takeReported,
  useApp,
} from './harness';

describe('the token refresh', () => {
  useApp();
  let results: Record<string, unknown>;

  beforeEach(() => {
    results = {};
    signIn('old');
  });

  function get(name: string) {
    return TestBed.inject(HttpClient)
      .get(`/api/${name}`)
      .subscribe({
        next: (body) => (results[name] = body),
        error: (error) => (results[name] = error.status),
      });
  }

  function sent(name: string, token: string) {
    const found = http().expectOne(`/api/${name}`);
    expect(found.request.headers.get('Authorization')).toBe(`Bearer ${token}`);
    return found;
  }

  async function expire(...names: string[]) {
    const subscriptions = names.map(get);
    for (const name of names) await refuse(sent(name, 'old'), 401);
    return { refresh: http().expectOne('/auth/refresh'), subscriptions };
  }

  it('refreshes once for parallel 401s, and repeats each request with the new token', async () => {
    await answer((await expire('a', 'b')).refresh, 'new');
    await answer(sent('a', 'new'), 'A');
    await answer(sent('b', 'new'), 'B');

    expect(results).toEqual({ a: 'A', b: 'B' });
  });

  it('does not refresh again for a 401 that comes late', async () => {
    get('slow');
    const slow = sent('slow', 'old');
    await answer((await expire('a')).refresh, 'new');
    await answer(sent('a', 'new'), 'A');
    await refuse(slow, 401);
    await answer(sent('slow', 'new'), 'S');

    expect(results).toEqual({ a: 'A', slow: 'S' });
  });

  it.each([401, 500])('gives each caller its 401 if the refresh fails with %i', async (status) => {
    await refuse((await expire('a', 'b')).refresh, status);
    expect(results).toEqual({ a: 401, b: 401 });
    expect(takeReported()).toHaveLength(1);

    await answer((await expire('c')).refresh, 'new');
    await answer(sent('c', 'new'), 'C');
    expect(results['c']).toBe('C');
  });

  it('holds the callers while the refresh cannot reach the server', async () => {
    await drop((await expire('a')).refresh);
    expect(await stayOffline(60_000)).toEqual(['/auth/refresh']);
    expect(results).toEqual({});

    await comeOnline();
    await answer(http().expectOne('/auth/refresh'), 'new');
    await answer(sent('a', 'new'), 'A');
    expect(results).toEqual({ a: 'A' });
  });

  it.each([false, true])(
    'never repeats a request for the next user (renewed: %s)',
    async (isRenewed) => {
      get('slow');
      const slow = sent('slow', 'old');
      if (isRenewed) {
        await answer((await expire('a')).refresh, 'new');
        await answer(sent('a', 'new'));
      }
      await signOut();
      signIn('next');
      await refuse(slow, 401);

      http().verify();
      expect([results['slow'], currentToken()]).toEqual([401, 'next']);
    },
  );

  it('gives up when the new token is refused too', async () => {
    await answer((await expire('a')).refresh, 'new');
    await refuse(sent('a', 'new'), 401);

    expect(results).toEqual({ a: 401 });
  });

  it('goes on for the others when the first caller unsubscribes', async () => {
    const { refresh, subscriptions } = await expire('a', 'b');
    subscriptions[0]!.unsubscribe();
    await answer(refresh, 'new');
    await answer(sent('b', 'new'), 'B');

    expect(results).toEqual({ b: 'B' });
  });

  it('passes other failures on, and keeps the token from other addresses', async () => {
    get('a');
    await refuse(sent('a', 'old'), 500);
    TestBed.inject(HttpClient).get('/assets/logo').subscribe();

    expect(results).toEqual({ a: 500 });
    expect(http().expectOne('/assets/logo').request.headers.has('Authorization')).toBe(false);
  });
});

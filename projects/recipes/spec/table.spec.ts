import { HttpEventType } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { provideRouter, Router } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import { Table } from '../app/table';
import { tableRoute } from '../app/table-page';
import {
  answer,
  click,
  comeOnline,
  drop,
  elapse,
  http,
  pickFiles,
  refuse,
  seen,
  signIn,
  signOut,
  stayOffline,
  takeReported,
  type,
  useApp,
} from './harness';

describe('the editable table', () => {
  useApp(provideRouter([tableRoute, { path: 'home', children: [] }]));
  const one = { id: 1, title: 'A', updatedAt: 0 };
  const two = { id: 2, title: 'X', updatedAt: 0 };
  let page: HTMLElement;

  beforeEach(async () => {
    signIn('old');
    page = (await RouterTestingHarness.create('/table')).routeNativeElement!;
    await elapse(300);
    await answer(http().expectOne('/api/rows?q='), [one, two]);
  });

  const row = (index: number) => page.querySelectorAll('section')[index]!;
  const shown = () => seen(page, 'section input, p');
  const isSaving = () => seen(page, 'output').includes('Saving…');
  const uploads = () => seen(page, 'aside').map((text) => text.split(' ', 2).join(' '));
  const url = () => TestBed.inject(Router).url;
  const upload = (name: string) => http().expectOne(`/api/files/${name}`);
  const deletion = (id: number) => http().expectOne({ method: 'DELETE', url: `/api/rows/${id}` });

  async function searchFor(text: string) {
    await type(page, text);
    await elapse(300);
    return http().expectOne(`/api/rows?q=${text}`);
  }

  function saveOf(id: number, title: string, token = 'old') {
    const save = http().expectOne({ method: 'PUT', url: `/api/rows/${id}` });
    expect(save.request.body).toMatchObject({ id, title });
    expect(save.request.headers.get('Authorization')).toBe(`Bearer ${token}`);
    return save;
  }

  const accept = (id: number, title: string, token?: string) =>
    answer(saveOf(id, title, token), { id, title, updatedAt: 1 });

  async function acceptDeletion(id: number) {
    deletion(id).flush(null, { status: 204, statusText: 'No Content' });
    await elapse();
  }

  async function leave() {
    void TestBed.inject(Router).navigateByUrl('/home');
    await elapse();
  }

  describe('searching', () => {
    it('waits for a pause, and cancels the search before', async () => {
      const stale = await searchFor('a');
      await type(page, 'ab');
      expect(stale.cancelled).toBe(true);
      await elapse(299);
      http().verify();

      await answer(await searchFor('x'), [two]);
      expect(shown()).toEqual(['[X]']);
    });

    it('keeps a write over an older answer, and shows a newer one', async () => {
      const slow = await searchFor('a');
      await type(row(0), 'B');
      await accept(1, 'B');
      await click(row(1), 'Delete');
      await elapse(5000);
      await acceptDeletion(2);
      await answer(slow, [one, two]);
      expect(shown()).toEqual(['[B]']);

      await answer(await searchFor('b'), [{ id: 1, title: 'Theirs', updatedAt: 2 }]);
      expect(shown()).toEqual(['[Theirs]']);
    });
  });

  describe('saving', () => {
    it("shows an edit at once, and sends a row's edits in order", async () => {
      await type(row(0), 'B');
      await type(row(0), 'C');
      expect(TestBed.inject(Table).rows()[0]!.title).toBe('C');

      await accept(1, 'B');
      expect(shown()).toEqual(['[C]', '[X]']);
      await accept(1, 'C');
      expect(shown()).toEqual(['[C]', '[X]']);
    });

    it('rolls a row back to its last save, with an error of its own', async () => {
      await type(row(0), 'B');
      await type(row(0), 'C');
      await type(row(1), 'Y');
      await accept(1, 'B');
      await refuse(saveOf(1, 'C'), 422);
      await accept(2, 'Y');

      expect(shown()).toEqual(['[B]', 'Not saved. OK', '[Y]']);
      expect(takeReported()).toHaveLength(1);
    });
  });

  describe('deleting', () => {
    it('can be undone for five seconds', async () => {
      await click(row(0), 'Delete');
      await click(row(0), 'Delete');
      await elapse(4999);
      await click(page, 'Undo');
      expect(shown()).toEqual(['[A]', 'Deleted. Undo']);
      http().verify();

      await elapse(1);
      expect(shown()).toEqual(['[A]']);
      await acceptDeletion(2);
      expect(shown()).toEqual(['[A]']);
    });

    it("never overtakes the row's saves", async () => {
      await type(row(0), 'B');
      await type(row(0), 'C');
      await click(row(0), 'Delete');
      await elapse(10_000);
      for (const title of ['B', 'C']) {
        http().expectNone({ method: 'DELETE' });
        await accept(1, title);
      }

      await acceptDeletion(1);
      expect(shown()).toEqual(['[X]']);
    });

    it('brings the row back if the server refuses', async () => {
      await click(row(0), 'Delete');
      await elapse(5000);
      await refuse(deletion(1), 403);

      expect(shown()).toEqual(['[A]', '[X]', 'Not deleted. OK']);
      expect(takeReported()).toHaveLength(1);
    });
  });

  it('uploads three files at a time, each with progress, cancel and retry', async () => {
    await pickFiles(page, ['a', 'b', 'c', 'd', 'e']);
    const [a, b, c] = ['a', 'b', 'c'].map(upload);
    b!.event({ type: HttpEventType.UploadProgress, loaded: 4, total: 10 });
    await elapse();
    http().verify();
    expect([...page.querySelectorAll('progress')].map((bar) => bar.value)).toEqual([
      0, 0.4, 0, 0, 0,
    ]);

    await click(page, 'Cancel');
    await refuse(c!, 413);
    expect(a!.cancelled).toBe(true);
    expect(uploads()).toEqual(['b: running', 'c: failed', 'd: running', 'e: running']);
    expect(takeReported()).toHaveLength(1);

    await click(page, 'Retry');
    http().expectNone('/api/files/c');
    await answer(b!);
    for (const name of ['c', 'd', 'e']) await answer(upload(name));
    expect(uploads()).toEqual([]);
  });

  describe('the indicator and the guard', () => {
    it('says "Saving…" until the last write of any kind has ended', async () => {
      expect(isSaving()).toBe(false);
      await type(row(0), 'B');
      expect(isSaving()).toBe(true);
      await click(row(1), 'Delete');
      await accept(1, 'B');
      expect(isSaving()).toBe(true);
      await pickFiles(page, ['a']);
      await elapse(5000);
      await acceptDeletion(2);
      expect(isSaving()).toBe(true);

      await answer(upload('a'));
      expect(isSaving()).toBe(false);
    });

    it.each([true, false])('is right straight after a save (accepted: %s)', async (isAccepted) => {
      const table = TestBed.inject(Table);
      const answered = jest.fn();
      table.save({ ...one, title: 'B' });
      void table.canLeave().then(answered);
      expect(table.saving()).toBe(true);
      await elapse();
      expect(answered).not.toHaveBeenCalled();

      await (isAccepted ? accept(1, 'B') : refuse(saveOf(1, 'B')));
      expect(answered.mock.calls).toEqual([[isAccepted]]);
      expect(takeReported()).toHaveLength(isAccepted ? 0 : 1);
    });

    it('waits for the uploads, and sends a deletion without its five seconds', async () => {
      await pickFiles(page, ['a']);
      await click(row(0), 'Delete');
      await leave();
      await answer(upload('a'));
      expect(url()).toBe('/table');

      await acceptDeletion(1);
      expect(url()).toBe('/home');
    });

    it('holds the user until each failure is dismissed, or its row is deleted', async () => {
      await type(row(0), 'B');
      await type(row(1), 'Y');
      await refuse(saveOf(1, 'B'));
      await refuse(saveOf(2, 'Y'));
      await click(row(0), 'OK');
      await leave();
      expect(url()).toBe('/table');
      expect(takeReported()).toHaveLength(2);

      await click(row(1), 'Delete');
      await leave();
      await acceptDeletion(2);
      expect(url()).toBe('/home');
    });
  });

  it('refreshes the token once for many 401s', async () => {
    await type(row(0), 'B');
    await type(row(1), 'Y');
    await pickFiles(page, ['a']);
    for (const request of http().match(() => true)) await refuse(request, 401);
    await answer(http().expectOne('/auth/refresh'), 'new');
    await accept(1, 'B', 'new');
    await accept(2, 'Y', 'new');
    await answer(upload('a'));

    expect([...shown(), isSaving()]).toEqual(['[B]', '[Y]', false]);
  });

  describe('a minute without a connection', () => {
    beforeEach(async () => {
      await type(row(0), 'B');
      await click(row(1), 'Delete');
      await pickFiles(page, ['a']);
    });

    it('loses nothing, and rolls nothing back', async () => {
      await stayOffline(30_000);
      await type(row(0), 'C');
      await stayOffline(30_000);
      await leave();
      expect([...shown(), ...uploads(), isSaving()]).toEqual(['[C]', 'a: paused', true]);

      await comeOnline();
      await accept(1, 'C');
      await acceptDeletion(2);
      await answer(upload('a'));
      expect([...shown(), isSaving(), url()]).toEqual(['[C]', false, '/table']);
    });

    it('loses nothing when it begins during the refresh', async () => {
      for (const request of http().match(() => true)) await refuse(request, 401);
      await drop(http().expectOne('/auth/refresh'));
      expect(await stayOffline(60_000)).toEqual(['/api/rows/2', '/auth/refresh']);
      expect([...shown(), isSaving()]).toEqual(['[B]', true]);

      await comeOnline();
      await refuse(deletion(2), 401);
      await answer(http().expectOne('/auth/refresh'), 'new');
      await accept(1, 'B', 'new');
      await acceptDeletion(2);
      await answer(upload('a'));
      expect([...shown(), isSaving()]).toEqual(['[B]', false]);
    });
  });

  describe('signing out', () => {
    it('cancels what is in flight, what waits and what is paused', async () => {
      await pickFiles(page, ['a', 'b', 'c', 'd']);
      await type(row(0), 'B');
      await type(row(0), 'C');
      const search = await searchFor('a');
      await click(row(1), 'Delete');
      await drop(upload('a'));
      await refuse(upload('b'), 401);
      const inFlight = [search, upload('c'), saveOf(1, 'B'), http().expectOne('/auth/refresh')];

      await signOut();
      signIn('next');
      await comeOnline();
      await elapse(120_000);

      http().verify();
      expect(inFlight.map(({ cancelled }) => cancelled)).toEqual([true, true, true, true]);
      expect([...shown(), ...uploads(), isSaving()]).toEqual([false]);
    });

    it('leaves the next user no value and no error', async () => {
      await type(row(0), 'B');
      await accept(1, 'B');
      await type(row(1), 'Y');
      await pickFiles(page, ['a']);
      await searchFor('a').then(refuse);
      for (const request of http().match(() => true)) await refuse(request);
      expect(takeReported()).toHaveLength(3);

      await signOut();
      signIn('next');
      expect([...shown(), ...uploads()]).toEqual([]);

      await answer(await searchFor('all'), [one, two]);
      expect(shown()).toEqual(['[A]', '[X]']);
      expect(await TestBed.inject(Table).canLeave()).toBe(true);
    });
  });
});

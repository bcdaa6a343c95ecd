import { TestBed } from '@angular/core/testing';
import { provideRouter, Router } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import { NotePage, noteRoute } from '../app/note-page';
import {
  answer,
  comeOnline,
  drop,
  elapse,
  http,
  leavePage,
  refuse,
  render,
  seen,
  takeReported,
  type,
  useApp,
} from './harness';

describe('the autosave', () => {
  useApp(provideRouter([noteRoute, { path: 'home', children: [] }]));
  let page: HTMLElement;
  beforeEach(async () => (page = (await RouterTestingHarness.create('/note')).routeNativeElement!));

  const url = () => TestBed.inject(Router).url;

  function saveOf(text: string) {
    const save = http().expectOne('/api/note');
    expect(save.request.body).toEqual({ text });
    return save;
  }

  async function leave() {
    void TestBed.inject(Router).navigateByUrl('/home');
    await elapse();
  }

  it('sends one save a second after the typing pauses', async () => {
    await type(page, 'a');
    await elapse(999);
    await type(page, 'ab');
    await elapse(999);
    http().expectNone('/api/note');
    await elapse(1);
    await answer(saveOf('ab'));
    await elapse(5000);

    http().expectNone('/api/note');
  });

  it('lets a save finish, then sends only the latest text', async () => {
    await type(page, 'a');
    await elapse(1000);
    const first = saveOf('a');
    await type(page, 'ab');
    await type(page, 'abc');
    await elapse(5000);
    http().expectNone('/api/note');

    await answer(first);
    await elapse(1000);
    saveOf('abc');
  });

  it('leaves at once when nothing is unsaved', async () => {
    await leave();
    expect(url()).toBe('/home');
  });

  it('saves a draft without the wait, and leaves only after the answer', async () => {
    await type(page, 'a');
    await leave();
    expect(url()).toBe('/note');

    await answer(saveOf('a'));
    expect(url()).toBe('/home');
  });

  it('waits for the save in flight and for the text typed since', async () => {
    await type(page, 'a');
    await elapse(1000);
    await type(page, 'ab');
    await leave();
    await answer(saveOf('a'));
    expect(url()).toBe('/note');

    await answer(saveOf('ab'));
    expect(url()).toBe('/home');
  });

  it('stays while the save fails, and tries again on the next attempt to leave', async () => {
    await type(page, 'a');
    await elapse(1000);
    await refuse(saveOf('a'));
    await leave();
    await refuse(saveOf('a'));
    expect([url(), ...seen(page)]).toEqual(['/note', 'Not saved.']);
    expect(takeReported()).toHaveLength(2);

    await leave();
    await answer(saveOf('a'));
    expect(url()).toBe('/home');
  });

  it('saves the last text in its turn when the page is destroyed with no guard asked', async () => {
    const unguarded = await render(NotePage);
    await type(unguarded, 'a');
    await elapse(1000);
    await type(unguarded, 'ab');
    leavePage();
    await elapse(5000);
    await answer(saveOf('a'));
    await elapse(1000);

    await answer(saveOf('ab'));
  });

  it('keeps the order of its saves when the page is opened again', async () => {
    await type(await render(NotePage), 'a');
    leavePage();
    await type(await render(NotePage), 'ab');
    await elapse(5000);
    await answer(saveOf('a'));

    await answer(saveOf('ab'));
  });

  it('also saves what the user types while it saves to leave', async () => {
    await type(page, 'a');
    await leave();
    await type(page, 'ab');
    await answer(saveOf('a'));
    expect(url()).toBe('/note');

    await answer(saveOf('ab'));
    expect(url()).toBe('/home');
  });

  it('stays in an outage, and saves when that is over', async () => {
    await type(page, 'a');
    await leave();
    await drop(saveOf('a'));
    await comeOnline();
    await answer(saveOf('a'));

    expect([url(), ...seen(page)]).toEqual(['/note']);
  });
});

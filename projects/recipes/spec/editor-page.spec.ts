import { provideRouter, withComponentInputBinding } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import { editorRoutes } from '../app/editor-page';
import { answer, elapse, http, refuse, seen, takeReported, useApp } from './harness';

describe('the editor page', () => {
  useApp(
    provideRouter([...editorRoutes, { path: 'home', children: [] }], withComponentInputBinding()),
  );
  let router: RouterTestingHarness;

  beforeEach(async () => {
    router = await RouterTestingHarness.create();
    await go('/edit/7');
  });

  const shown = () => seen(router.routeNativeElement!, 'input, progress, p');
  const request = (id: number) => http().expectOne(`/api/articles/${id}`);

  async function go(url: string) {
    await router.navigateByUrl(url);
    await elapse();
  }

  it('shows the article, and a blank form on /new', async () => {
    expect(shown()).toEqual(['spinner']);
    await answer(request(7), { id: 7, title: 'Seven' });
    expect(shown()).toEqual(['[Seven]']);

    await go('/new');
    expect(shown()).toEqual(['[]']);
  });

  it('cancels the load of /edit/7, so that it cannot fill /new', async () => {
    await go('/new');

    expect(request(7).cancelled).toBe(true);
    expect(shown()).toEqual(['[]']);
  });

  it('cancels the load on the way to a page with no editor', async () => {
    await go('/home');
    expect(request(7).cancelled).toBe(true);
  });

  it('cancels the load when only the id changes', async () => {
    await go('/edit/8');
    expect(request(7).cancelled).toBe(true);

    await answer(request(8), { id: 8, title: 'Eight' });
    expect(shown()).toEqual(['[Eight]']);
  });

  it('does not show the last article in place of one that fails', async () => {
    await answer(request(7), { id: 7, title: 'Seven' });
    await go('/edit/8');
    await refuse(request(8), 404);

    expect(shown()).toEqual(['The article could not be loaded.']);
    expect(takeReported()).toHaveLength(1);
  });
});

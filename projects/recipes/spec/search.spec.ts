import { SearchBox } from '../app/search-box';
import {
  answer,
  click,
  elapse,
  http,
  refuse,
  render,
  seen,
  takeReported,
  type,
  useApp,
} from './harness';

describe('the typeahead', () => {
  useApp();
  const dune = [{ id: 1, title: 'Dune' }];
  let page: HTMLElement;
  beforeEach(async () => (page = await render(SearchBox)));

  async function requestFor(text: string) {
    await type(page, text);
    await elapse(200);
    return http().expectOne(`/api/books?q=${text}`);
  }

  it('asks once the typing pauses, and spins until the answer', async () => {
    await type(page, 'd');
    await elapse(199);
    const request = await requestFor('du');
    expect(seen(page)).toEqual(['spinner']);

    await answer(request, dune);
    expect(seen(page)).toEqual(['Dune']);
  });

  it('cancels a superseded request, and spins on for the new one', async () => {
    const stale = await requestFor('e');
    await type(page, 'du');
    expect(stale.cancelled).toBe(true);
    expect(seen(page)).toEqual(['spinner']);

    await elapse(200);
    await answer(http().expectOne('/api/books?q=du'), dune);
    expect(seen(page)).toEqual(['Dune']);
  });

  it('shows a failure in place of the old list, and recovers', async () => {
    await answer(await requestFor('du'), dune);
    await refuse(await requestFor('em'));
    expect(seen(page)).toEqual(['The search failed.']);
    expect(takeReported()).toHaveLength(1);

    await answer(await requestFor('em'), [{ id: 2, title: 'Emma' }]);
    expect(seen(page)).toEqual(['Emma']);
  });

  it('clears the list, the spinner and the request', async () => {
    await answer(await requestFor('du'), dune);
    const request = await requestFor('em');
    await click(page, 'Clear');

    expect(request.cancelled).toBe(true);
    expect(seen(page, 'input, p, progress')).toEqual(['[]']);
  });

  it('clears an error', async () => {
    await refuse(await requestFor('du'));
    await click(page, 'Clear');

    expect(seen(page)).toEqual([]);
    expect(takeReported()).toHaveLength(1);
  });
});

import { HttpEventType } from '@angular/common/http';
import { UploadList } from '../app/upload-list';
import {
  answer,
  click,
  comeOnline,
  drop,
  elapse,
  http,
  pickFiles,
  refuse,
  render,
  seen,
  stayOffline,
  takeReported,
  useApp,
} from './harness';

describe('the uploads', () => {
  useApp();
  let page: HTMLElement;
  beforeEach(async () => (page = await render(UploadList)));

  const request = (name: string) => http().expectOne(`/api/files/${name}`);
  const states = () => seen(page, 'output').join(' ');
  const progress = () => [...page.querySelectorAll('progress')].map((bar) => bar.value);

  it('sends three at a time, each with its own progress', async () => {
    await pickFiles(page, ['a', 'b', 'c', 'd', 'e']);
    const [, b] = ['a', 'b', 'c'].map(request);
    b!.event({ type: HttpEventType.UploadProgress, loaded: 4, total: 10 });
    await elapse();
    expect(states()).toBe('a:running b:running c:running d:waiting e:waiting');
    expect(progress()).toEqual([0, 0.4, 0, 0, 0]);

    await answer(b!);
    request('d');
    expect(states()).toBe('a:running c:running d:running e:waiting');
  });

  it('cancels one file, whether it is sent or waits', async () => {
    await pickFiles(page, ['a', 'b', 'c', 'd', 'e']);
    const [a, b] = ['a', 'b', 'c'].map(request);
    await click(page, 'Cancel', 3);
    await click(page, 'Cancel', 0);
    expect([a!.cancelled, b!.cancelled]).toEqual([true, false]);
    expect(states()).toBe('b:running c:running e:running');

    await answer(request('e'));
    expect(states()).toBe('b:running c:running');
  });

  it('starts over after a dropped connection', async () => {
    await pickFiles(page, ['a']);
    const first = request('a');
    first.event({ type: HttpEventType.UploadProgress, loaded: 4, total: 10 });
    first.error(new ProgressEvent('error'));
    await elapse(250);
    expect(progress()).toEqual([0]);

    await answer(request('a'));
    expect(states()).toBe('');
  });

  it('pauses twenty files in an outage, and then sends them all in order', async () => {
    const names = Array.from({ length: 20 }, (_, index) => `f${index}`);
    await pickFiles(page, names);
    for (const name of names.slice(0, 3)) await drop(request(name));
    expect(await stayOffline(60_000)).toHaveLength(3);
    expect(states()).toBe(
      names.map((name, index) => `${name}:${index < 3 ? 'paused' : 'waiting'}`).join(' '),
    );

    await comeOnline();
    for (const name of names) await answer(request(name));
    expect(states()).toBe('');
  });

  it('fails at once if the file is refused, and sends it once on Retry', async () => {
    await pickFiles(page, ['a', 'b']);
    await refuse(request('a'), 413);
    await refuse(request('b'), 500);
    await elapse(60_000);
    expect(states()).toBe('a:failed b:failed');
    expect(takeReported()).toHaveLength(2);

    await click(page, 'Retry');
    await answer(request('a'));
    expect(states()).toBe('b:failed');
  });

  it('frees the place of a file that is cancelled between two attempts', async () => {
    await pickFiles(page, ['a', 'b', 'c', 'd']);
    const [a] = ['a', 'b', 'c'].map(request);
    await refuse(a!, 503);
    await click(page, 'Cancel');
    request('d');
    await elapse(5000);

    expect(states()).toBe('b:running c:running d:running');
  });
});

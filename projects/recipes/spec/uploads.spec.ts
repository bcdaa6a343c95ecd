import { HttpEventType } from '@angular/common/http';
import { UploadList } from '../app/upload-list';
import { answer, click, elapse, http, pickFiles, refuse, render, seen, useApp } from './harness';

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
    expect(states()).toBe('sending sending sending waiting waiting');
    expect(progress()).toEqual([0, 4, 0, 0, 0]);

    await answer(b!);
    request('d');
    expect(states()).toBe('sending done sending sending waiting');
  });

  it('cancels one file, whether it is sent or waits, and sends it once on Retry', async () => {
    await pickFiles(page, ['a', 'b', 'c', 'd', 'e']);
    const [a, b] = ['a', 'b', 'c'].map(request);
    await click(page, 'Cancel', 3);
    await click(page, 'Retry');
    await click(page, 'Cancel', 0);
    expect([a!.cancelled, b!.cancelled]).toEqual([true, false]);
    expect(states()).toBe('cancelled sending sending waiting sending');

    await answer(request('e'));
    await answer(request('d'));
    expect(states()).toBe('cancelled sending sending done done');
  });

  it('starts over after a dropped connection', async () => {
    await pickFiles(page, ['a']);
    const first = request('a');
    first.event({ type: HttpEventType.UploadProgress, loaded: 4, total: 10 });
    first.error(new ProgressEvent('error'));
    await elapse(250);
    expect(progress()).toEqual([0]);

    await answer(request('a'));
    expect(states()).toBe('done');
  });

  it('fails after three attempts, or at once if the file is refused', async () => {
    await pickFiles(page, ['a', 'b']);
    await refuse(request('b'), 413);
    for (let attempt = 1; attempt <= 3; attempt++) {
      expect(states()).toBe('sending failed');
      await refuse(request('a'), 503);
      await elapse(1000);
    }
    expect(states()).toBe('failed failed');

    await click(page, 'Retry');
    await answer(request('a'));
    expect(states()).toBe('done failed');
  });

  it('frees the place of a file that is cancelled between two attempts', async () => {
    await pickFiles(page, ['a', 'b', 'c', 'd']);
    const [a] = ['a', 'b', 'c'].map(request);
    await refuse(a!, 503);
    await click(page, 'Cancel');
    request('d');
    await elapse(5000);

    expect(states()).toBe('cancelled sending sending sending');
  });
});

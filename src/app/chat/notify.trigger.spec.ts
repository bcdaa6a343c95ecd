import { TestBed } from '@angular/core/testing';
import { TriggerRuntime } from 'ngx-triggery';
import {
  createFakeScheduler,
  mockAction,
  mockCondition,
  provideTriggerTesting,
} from 'ngx-triggery/testing';
import type { Message } from './message';
import { notify, received } from './notify.trigger';

describe('the notify rule', () => {
  const clock = createFakeScheduler();
  const showToast = jest.fn();
  const playSound = jest.fn();

  const message: Message = { channel: 'releases', author: 'Build bot', text: 'Done.' };
  const receive = (changes?: Partial<Message>) =>
    TestBed.inject(TriggerRuntime).fire(received, { ...message, ...changes });

  beforeEach(() => {
    jest.clearAllMocks();
    clock.install();
    TestBed.configureTestingModule({ providers: [provideTriggerTesting()] });
    mockCondition(notify, 'user', 'You');
    mockCondition(notify, 'openChannels', ['general']);
    mockAction(notify, 'showToast', showToast);
    mockAction(notify, 'playSound', playSound);
  });

  afterEach(() => clock.uninstall());

  it('toasts a message in a closed channel, and not one in an open channel', async () => {
    await receive();
    await receive({ channel: 'general' });

    expect(showToast.mock.calls).toEqual([[message]]);
  });

  it("says nothing of the user's own message", async () => {
    await receive({ author: 'You' });
    await clock.flushAll();

    expect(showToast).not.toHaveBeenCalled();
    expect(playSound).not.toHaveBeenCalled();
  });

  it('plays one sound, when a burst has ended', async () => {
    for (let count = 0; count < 5; count++) {
      await receive();
      await clock.advance(599);
    }
    expect(playSound).not.toHaveBeenCalled();

    await clock.advance(1);
    expect(playSound).toHaveBeenCalledTimes(1);
  });
});

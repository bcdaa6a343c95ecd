import { TestBed } from '@angular/core/testing';
import { provideTriggers, TriggerRuntime } from 'ngx-triggery';
import {
  mockAction,
  mockCondition,
  provideTriggerTesting,
  reportedErrors,
} from 'ngx-triggery/testing';
import { analytics, tracked } from './analytics.trigger';
import { Amplitude, Ga4, Segment } from './destinations';
import { Flags } from './flags';
import { ShopButtons } from './shop-buttons';

describe('the analytics rule', () => {
  beforeEach(() => {
    TestBed.configureTestingModule({
      providers: [provideTriggerTesting({ onError: () => undefined }), provideTriggers(analytics)],
    });
  });

  it('sends a click to the destinations that are on', async () => {
    mockCondition(analytics, 'destinations', { segment: true, ga4: false, amplitude: true });
    const fixture = TestBed.createComponent(ShopButtons);

    fixture.nativeElement.querySelector('button').click();
    await fixture.whenStable();

    expect(TestBed.inject(Segment).received()).toEqual([{ name: 'add_to_cart' }]);
    expect(TestBed.inject(Ga4).received()).toEqual([]);
    expect(TestBed.inject(Amplitude).received()).toEqual([{ name: 'add_to_cart' }]);
    expect(reportedErrors()).toEqual([]);
  });

  it('reads the flags at each event', async () => {
    await TestBed.inject(TriggerRuntime).fire(tracked, { name: 'add_to_cart' });
    TestBed.inject(Flags).toggle('amplitude');
    await TestBed.inject(TriggerRuntime).fire(tracked, { name: 'share' });

    expect(TestBed.inject(Amplitude).received()).toEqual([{ name: 'share' }]);
  });

  it('reaches the other destinations when one SDK throws', async () => {
    const blocked = new Error('Blocked by an extension');
    mockCondition(analytics, 'destinations', { segment: true, ga4: true, amplitude: false });
    mockAction(analytics, 'sendToSegment', () => {
      throw blocked;
    });

    await TestBed.inject(TriggerRuntime).fire(tracked, { name: 'share' });

    expect(TestBed.inject(Ga4).received()).toEqual([{ name: 'share' }]);
    expect(reportedErrors()).toEqual([blocked]);
  });
});

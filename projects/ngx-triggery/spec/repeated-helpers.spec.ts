import { DestroyRef } from '@angular/core';
import { injectEvent, injectTrigger, provideTriggers } from 'ngx-triggery';
import { childInjector, runtime, settle } from './harness';
import { notes } from './rules';

describe('helpers that a guard calls at each navigation', () => {
  it('leave one callback on its injector, however often they are called', () => {
    const injector = childInjector();
    const onDestroy = jest.spyOn(injector.get(DestroyRef), 'onDestroy');
    for (let navigation = 0; navigation < 5; navigation++) {
      injectEvent(notes, 'typed', { injector });
      injectTrigger(notes, { injector });
    }
    expect(onDestroy).toHaveBeenCalledTimes(1);
  });

  it('keep a provided trigger alive until that injector ends', async () => {
    const [route, injector] = [childInjector([provideTriggers(notes)]), childInjector()];
    injectEvent(notes, 'typed', { injector });
    injectEvent(notes, 'typed', { injector });
    route.destroy();
    await settle();
    expect(runtime().getTrigger(notes)).toBeDefined();
    injector.destroy();
    await settle();
    expect(runtime().getTrigger(notes)).toBeUndefined();
  });
});

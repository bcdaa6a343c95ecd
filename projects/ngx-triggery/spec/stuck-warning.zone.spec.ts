import { provideLocationMocks } from '@angular/common/testing';
import { Component } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRouter, Router } from '@angular/router';
import { injectEvent } from 'ngx-triggery';
import { provide, runtime, take } from './harness';
import { notesRule, pause } from './rules';

// It takes real seconds, since no test clock sees its timer.
describe('a deadlock that cannot be traced', () => {
  it('is warned of after 10 s, with the trigger and what it waits for', async () => {
    @Component({ template: '' })
    class Blank {}
    const rule = notesRule({ concurrency: 'queue' });
    const guard = async () => (await injectEvent(rule, 'typed').settled('guard')) === 'completed';
    provide(
      provideRouter([{ path: 'list', component: Blank, canActivate: [guard] }]),
      provideLocationMocks(),
    );
    const router = TestBed.inject(Router);
    runtime().registerAction(rule, 'save', async () => {
      await pause();
      await router.navigateByUrl('list');
    });
    runtime().fire('typed');
    await pause(9500);
    expect(take('warnings')).toEqual([]);
    const warnings: unknown[] = [];
    while (!warnings.length) warnings.push(...(await pause(250).then(() => take('warnings'))));
    expect(warnings).toEqual([
      expect.stringMatching(/trigger "notes".*the runs behind it for 10 s.*the action "save"/),
    ]);
  });
});

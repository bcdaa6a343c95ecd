import { Component, NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { hasZone, inZone, mount, settle } from './harness';

@Component({ template: '{{ label }}' })
class Plain {
  label = 'before';
}

describe(`the test environment, ${hasZone ? 'with' : 'without'} zone.js`, () => {
  it('has a real NgZone only with zone.js', () => {
    expect(TestBed.inject(NgZone) instanceof NgZone).toBe(hasZone);
    expect(inZone(() => NgZone.isInAngularZone())).toBe(hasZone);
  });

  it('renders after a bare timer only with zone.js', async () => {
    const view = await mount(Plain);
    inZone(() => setTimeout(() => (view.instance.label = 'after')));
    await settle();
    expect(view.text()).toBe(hasZone ? 'after' : 'before');
  });

  it('keeps the zone across an await, as a CLI build does', async () => {
    const inside = await inZone(async () => {
      await Promise.resolve();
      return NgZone.isInAngularZone();
    });
    expect(inside).toBe(hasZone);
  });
});

import { ApplicationRef, NgZone } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { TriggerDevtools } from 'ngx-triggery/devtools';
import { showPanel } from './panel';
import { rule } from './rules';

describe('the panel in an app', () => {
  const { style } = document.documentElement;
  afterEach(() => (style.cssText = ''));

  it('starts closed, with no timer', async () => {
    const panel = await showPanel([rule()], { open: false });
    expect(panel.all('button')).toEqual([panel.find('Open trigger devtools')]);
    expect(panel.intervals.size).toBe(0);
  });

  it('lets the app be stable while its real timer runs', async () => {
    const fixture = TestBed.createComponent(TriggerDevtools);
    fixture.componentRef.setInput('open', true);
    fixture.autoDetectChanges();
    await TestBed.inject(ApplicationRef).whenStable();
    expect(fixture.nativeElement.firstElementChild.shadowRoot.textContent).toContain('No runs yet');
    expect(TestBed.inject(NgZone).hasPendingMacrotasks).toBe(false);
  });

  it.each(['Runs', 'Triggers', 'Graph'])('leaves nothing behind, from %s', async (tab) => {
    style.paddingBottom = '8px';
    const panel = await showPanel([rule()]);
    await panel.click(tab);
    expect(style.paddingBottom).toBe('340px');
    expect(panel.intervals.size).toBe(1);
    panel.fixture.destroy();
    expect(style.cssText).toBe('padding-bottom: 8px;');
    expect(panel.intervals.size).toBe(0);
  });

  it('binds its edge both ways', async () => {
    const panel = await showPanel([rule()]);
    panel.fixture.componentRef.setInput('dock', 'right');
    await panel.fixture.whenStable();
    expect(panel.all('.panel.right')).toHaveLength(1);
    await panel.click('Dock to the bottom');
    expect(panel.fixture.componentInstance.dock()).toBe('bottom');
  });
});

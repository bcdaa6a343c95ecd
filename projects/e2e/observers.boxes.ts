// Components whose reactor resizes the very element that they observe, in steps up to 130 pixels.
import { Component, ElementRef, inject, signal } from '@angular/core';
import { createTrigger, injectAction } from 'ngx-triggery';
import { injectResizeObserver } from 'ngx-triggery/dom';

const grow = createTrigger<{ events: { resized: number }; actions: { setWidth: number } }>({
  id: 'grow',
  events: ['resized'],
  handler({ event, actions }) {
    if (event.payload < 130) void actions.setWidth?.(event.payload + 10);
  },
});

function injectGrowth(setWidth: (width: number) => void) {
  injectAction(grow, 'setWidth', setWidth);
  injectResizeObserver(grow, 'resized', inject<ElementRef<Element>>(ElementRef), {
    map: (entry) => entry.contentRect.width,
  });
}

@Component({ selector: 'app-bound-box', template: 'Box', host: { '[style.width.px]': 'width()' } })
export class BoundBox {
  protected readonly width = signal(100);

  constructor() {
    injectGrowth((width) => this.width.set(width));
  }
}

@Component({ selector: 'app-styled-box', template: 'Box' })
export class StyledBox {
  constructor() {
    const { style } = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    style.width = '100px';
    injectGrowth((width) => style.setProperty('width', `${width}px`));
  }
}

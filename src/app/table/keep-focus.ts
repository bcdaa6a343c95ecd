import { afterEveryRender, Directive, DOCUMENT, ElementRef, inject } from '@angular/core';

/** Takes the focus when the element inside it that had it is removed. */
@Directive({ host: { tabindex: '-1', '(focusin)': 'focused = $event.target' } })
export class KeepFocus {
  protected focused: EventTarget | null = null;

  constructor() {
    const document = inject(DOCUMENT);
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    afterEveryRender(() => {
      const wasRemoved = this.focused instanceof Node && !this.focused.isConnected;
      if (wasRemoved && document.activeElement === document.body)
        host.focus({ preventScroll: true });
    });
  }
}

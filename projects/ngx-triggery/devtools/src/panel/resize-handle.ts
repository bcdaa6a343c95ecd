import { ChangeDetectionStrategy, Component, input, output } from '@angular/core';

const STEP = 32;

/** The panel's inner edge, which the pointer drags and the arrow keys move. */
@Component({
  selector: 'trigger-devtools-resize-handle',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: '',
  host: {
    role: 'separator',
    tabindex: '0',
    'aria-label': 'Panel size',
    '[attr.aria-orientation]': "edge() === 'right' ? 'vertical' : 'horizontal'",
    '[attr.aria-valuenow]': 'size()',
    '[attr.aria-valuemin]': 'min()',
    '[attr.aria-valuemax]': 'max()',
    '(keydown)': 'step($event)',
    '(pointerdown)': 'grab($event)',
    '(pointermove)': 'drag($event)',
    '(lostpointercapture)': 'grip = undefined',
  },
})
export class ResizeHandle {
  readonly edge = input.required<'bottom' | 'right'>();
  readonly size = input.required<number>();
  readonly min = input.required<number>();
  readonly max = input.required<number>();
  readonly resized = output<number>();
  /** During a drag: the pointer's position plus the size, a sum that the drag keeps. */
  protected grip: number | undefined;

  protected step(event: KeyboardEvent): void {
    const [more, less] = [this.size() + STEP, this.size() - STEP];
    const size = {
      ArrowUp: more,
      ArrowLeft: more,
      ArrowDown: less,
      ArrowRight: less,
      Home: this.min(),
      End: this.max(),
    }[event.key];
    if (size === undefined) return;
    event.preventDefault();
    this.#resize(size);
  }

  protected grab(event: PointerEvent): void {
    event.preventDefault();
    (event.target as Element).setPointerCapture(event.pointerId);
    this.grip = this.#positionOf(event) + this.size();
  }

  protected drag(event: PointerEvent): void {
    if (this.grip !== undefined) this.#resize(this.grip - this.#positionOf(event));
  }

  #positionOf(event: PointerEvent): number {
    return this.edge() === 'right' ? event.clientX : event.clientY;
  }

  #resize(size: number): void {
    this.resized.emit(Math.round(Math.max(this.min(), Math.min(this.max(), size))));
  }
}

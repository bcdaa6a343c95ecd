import {
  ChangeDetectionStrategy,
  Component,
  computed,
  DOCUMENT,
  effect,
  inject,
  ElementRef,
  NgZone,
  model,
  signal,
  viewChild,
  ViewEncapsulation,
} from '@angular/core';
import { GraphView } from './graph/graph-view';
import { OutboxList } from './outbox/outbox-list';
import { PanelState, TABS } from './panel-state';
import { Redraw } from './redraw';
import { ResizeHandle } from './resize-handle';
import { RunList } from './runs/run-list';
import { RunLog } from './runs/run-log';
import { TriggerList } from './triggers/trigger-list';

/** In a window narrower than this, a panel at the side would leave the app no room. */
const MIN_WIDTH_FOR_SIDE = 800;
const MIN_SIZE = { bottom: 180, right: 340 };
const MAX_SHARE_OF_WINDOW = 0.85;
/** Every event that the panel's templates answer, or one that bubbles just after it. */
const INPUT_EVENTS = [
  'click',
  'input',
  'change',
  'submit',
  'keydown',
  'pointerup',
  'pointermove',
  'pointerout',
];

/** The launcher, and the frame of the panel. Its shadow root keeps the app's global styles out. */
@Component({
  selector: 'trigger-devtools-dock',
  imports: [GraphView, OutboxList, ResizeHandle, RunList, TriggerList],
  providers: [PanelState, RunLog],
  changeDetection: ChangeDetectionStrategy.OnPush,
  encapsulation: ViewEncapsulation.ShadowDom,
  templateUrl: './dock.component.html',
  styleUrls: [
    './theme.css',
    './dock.css',
    './runs/runs.css',
    './triggers/triggers.css',
    './graph/graph.css',
    './outbox/outbox.css',
  ],
  host: { '(window:resize)': 'fitWindow()' },
})
export class Dock {
  readonly open = model.required<boolean>();
  readonly side = model.required<'bottom' | 'right'>();

  readonly #document = inject(DOCUMENT);
  readonly #redraw = inject(Redraw);
  readonly #state = inject(PanelState);
  readonly #wanted = signal({ bottom: 340, right: 480 });
  private readonly launcher = viewChild<ElementRef<HTMLElement>>('launcher');
  private readonly tabList = viewChild<ElementRef<HTMLElement>>('tabList');

  protected readonly log = inject(RunLog);
  protected readonly tabs = TABS;
  protected readonly tab = this.#state.tab;
  protected readonly filterText = computed(() => this.#state.filters[this.tab()]());
  protected readonly viewport = signal(this.#measure());
  protected readonly isWide = computed(() => this.viewport().right >= MIN_WIDTH_FOR_SIDE);
  protected readonly edge = computed(() => (this.isWide() ? this.side() : 'bottom'));
  protected readonly minSize = computed(() => MIN_SIZE[this.edge()]);
  protected readonly maxSize = computed(() =>
    Math.max(this.minSize(), Math.round(this.viewport()[this.edge()] * MAX_SHARE_OF_WINDOW)),
  );
  protected readonly size = computed(() => Math.min(this.#wanted()[this.edge()], this.maxSize()));

  constructor() {
    // The page makes room, so that the panel hides none of it for good. What has a fixed position
    // takes no notice of padding, and can use the variable.
    effect((onCleanup) => {
      if (!this.open()) return;
      const { style } = this.#document.documentElement;
      for (const prefix of ['padding', 'scroll-padding', '--trigger-devtools']) {
        const name = `${prefix}-${this.edge()}`;
        const before = style.getPropertyValue(name);
        style.setProperty(name, `${this.size()}px`);
        onCleanup(() => style.setProperty(name, before));
      }
    });
    // These run after the templates' own listeners, and go when the element does.
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
    inject(NgZone).runOutsideAngular(() => {
      for (const type of INPUT_EVENTS) {
        host.shadowRoot?.addEventListener(type, () => this.#redraw.now());
      }
    });
  }

  protected fitWindow(): void {
    this.viewport.set(this.#measure());
    this.#redraw.now();
  }

  protected setFilter(text: string): void {
    this.#state.filters[this.tab()].set(text);
  }

  protected clear(): void {
    this.log.clear();
    this.#state.chosenRun.set(undefined);
  }

  protected resize(size: number): void {
    this.#wanted.update((wanted) => ({ ...wanted, [this.edge()]: size }));
  }

  /** The control that was used leaves the page, so the focus goes to the one that takes its place. */
  protected setOpen(open: boolean): void {
    this.open.set(open);
    this.#redraw.now();
    if (open) this.#focusTab();
    else this.launcher()?.nativeElement.focus();
  }

  protected moveBetweenTabs(event: KeyboardEvent): void {
    const at = TABS.indexOf(this.tab());
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    this.tab.set(TABS.at(to % TABS.length) ?? 'Runs');
    this.#focusTab();
  }

  /** How much room there is for a panel on each edge. */
  #measure(): { bottom: number; right: number } {
    const view = this.#document.defaultView;
    return { bottom: view?.innerHeight ?? 0, right: view?.innerWidth ?? 0 };
  }

  #focusTab(): void {
    const tabs = this.tabList()?.nativeElement.querySelectorAll('button');
    tabs?.[TABS.indexOf(this.tab())]?.focus();
  }
}

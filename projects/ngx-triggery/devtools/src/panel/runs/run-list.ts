import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  input,
  viewChild,
  type ElementRef,
} from '@angular/core';
import { TriggerRuntime } from 'ngx-triggery';
import { Diagnosis } from '../../diagnosis/diagnosis';
import { INSPECTOR_OFF } from '../../explain/explain';
import { matcherFor } from '../filter';
import { PanelState } from '../panel-state';
import { injectPolled } from '../polled';
import type { Entry } from './entry';
import { RunDetails } from './run-details';
import { RunLog } from './run-log';
import { rowOf, searchTextsOf, type RunRow } from './run-row';
import { arrange } from './run-tree';

const MAX_ROWS = 100;

/** The live list. The focus stays on the list itself, so a row that scrolls out can't take it along. */
@Component({
  selector: 'trigger-devtools-runs',
  imports: [RunDetails],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './run-list.component.html',
})
export class RunList {
  readonly filter = input.required<string>();

  readonly #runtime = inject(TriggerRuntime);
  readonly #diagnosis = new Diagnosis(this.#runtime);
  readonly #log = inject(RunLog);
  /** The runs behind the rows of the last two reads, one of which is on the screen. */
  #recent: Entry[][] = [];
  private readonly area = viewChild.required<ElementRef<HTMLElement>>('area');
  private readonly tree = viewChild<ElementRef<HTMLElement>>('tree');

  protected readonly list = injectPolled(() => this.#read()).value;
  protected readonly selected = inject(PanelState).chosenRun;
  protected readonly activeId = computed(
    () => this.list().rows.find((row) => row.id === this.selected()?.id)?.id,
  );
  protected readonly whyEmpty = computed(() => {
    if (!this.#runtime.inspectorEnabled) return INSPECTOR_OFF;
    if (this.filter().trim()) return 'No run matches the filter.';
    return this.#log.paused()
      ? 'The list is paused. Resume it to see the runs since then.'
      : 'No runs yet. Use the app, or fire an event from the Triggers tab.';
  });

  /** A cell's whole text, for when the column cuts it. */
  protected tip(...parts: string[]): string {
    return parts.filter(Boolean).join(' ');
  }

  protected select(id: string | undefined): void {
    const entry = this.#recent.flat().find((candidate) => candidate.id === id);
    if (entry) this.selected.set(entry);
  }

  protected deselect(): void {
    this.selected.set(undefined);
    (this.tree() ?? this.area()).nativeElement.focus();
  }

  protected move(event: KeyboardEvent): void {
    const { rows } = this.list();
    const at = rows.findIndex((row) => row.id === this.activeId());
    const to = {
      ArrowDown: at + 1,
      ArrowUp: Math.max(0, at - 1),
      ArrowLeft: rows.findIndex((row) => row.id === rows[at]?.parentId),
      ArrowRight: rows.findIndex((row) => row.parentId && row.parentId === rows[at]?.id),
      Home: 0,
      End: rows.length - 1,
    }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    this.select(rows[to]?.id);
    this.tree()?.nativeElement.children[to]?.scrollIntoView({ block: 'nearest' });
  }

  #read(): { rows: RunRow[]; hasMore: boolean } {
    const matches = matcherFor(this.filter());
    const nodes = arrange(this.#log.read(), (entry) =>
      matches(() => searchTextsOf(entry, this.#diagnosis)),
    );
    const shown = nodes.slice(0, MAX_ROWS);
    this.#recent = [shown.map(({ entry }) => entry), this.#recent[0] ?? []];
    return {
      rows: shown.map((node) => rowOf(node, this.#diagnosis)),
      hasMore: nodes.length > MAX_ROWS,
    };
  }
}

import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  input,
  signal,
  viewChild,
  type ElementRef,
} from '@angular/core';
import { TriggerRuntime, type RunSnapshot } from 'ngx-triggery';
import { ɵDiagnosis } from 'ngx-triggery/core';
import { INSPECTOR_OFF } from '../../explain/explain';
import { matcherFor } from '../filter';
import { injectPolled } from '../polled';
import { RunDetails } from './run-details';
import { RunLog } from './run-log';
import { rowOf, type RunRow } from './run-row';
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
  readonly #diagnosis = new ɵDiagnosis(this.#runtime);
  readonly #log = inject(RunLog);
  /** The runs behind the rows of the last two reads, one of which is on the screen. */
  #recent: RunSnapshot[][] = [];
  private readonly tree = viewChild<ElementRef<HTMLElement>>('tree');

  protected readonly list = injectPolled(() => this.#read()).value;
  protected readonly selected = signal<RunSnapshot | undefined>(undefined);
  protected readonly activeId = computed(
    () => this.list().rows.find((row) => row.runId === this.selected()?.runId)?.runId,
  );
  protected readonly whyEmpty = computed(() => {
    if (!this.#runtime.inspectorEnabled) return INSPECTOR_OFF;
    return this.filter().trim()
      ? 'No run matches the filter.'
      : 'No runs yet. Use the app, or fire an event from the Triggers tab.';
  });

  protected select(runId: string | undefined): void {
    const run = this.#recent.flat().find((candidate) => candidate.runId === runId);
    if (run) this.selected.set(run);
  }

  protected deselect(): void {
    this.selected.set(undefined);
    this.tree()?.nativeElement.focus();
  }

  protected move(event: KeyboardEvent): void {
    const { rows } = this.list();
    const at = rows.findIndex((row) => row.runId === this.activeId());
    const to = {
      ArrowDown: at + 1,
      ArrowUp: Math.max(0, at - 1),
      ArrowLeft: rows.findIndex((row) => row.runId === rows[at]?.parentId),
      ArrowRight: rows.findIndex((row) => row.parentId && row.parentId === rows[at]?.runId),
      Home: 0,
      End: rows.length - 1,
    }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    this.select(rows[to]?.runId);
    this.tree()?.nativeElement.children[to]?.scrollIntoView({ block: 'nearest' });
  }

  #read(): { rows: RunRow[]; hasMore: boolean } {
    const matches = matcherFor(this.filter());
    const nodes = arrange(this.#log.read(), (run) =>
      matches([
        run.triggerId,
        run.eventName,
        run.outcome,
        run.reason ?? '',
        ...run.snapshotKeys,
        ...this.#diagnosis.run(run).executed,
      ]),
    );
    const shown = nodes.slice(0, MAX_ROWS);
    this.#recent = [shown.map(({ run }) => run), this.#recent[0] ?? []];
    return {
      rows: shown.map((node) => rowOf(node, this.#diagnosis.run(node.run))),
      hasMore: nodes.length > MAX_ROWS,
    };
  }
}

import { ChangeDetectionStrategy, Component, computed, inject, input, signal } from '@angular/core';
import { TriggerRuntime } from 'ngx-triggery';
import { listOf } from '../../explain/words';
import { PanelState } from '../panel-state';
import { injectPolled } from '../polled';
import { shownTriggers, type ShownTrigger } from '../shown-triggers';
import { layOut, NODE_HEIGHT } from './graph-layout';
import { pathsThrough } from './graph-paths';

/** Draws events → triggers → actions → fires, and says the same in words for a screen reader. */
@Component({
  selector: 'trigger-devtools-graph',
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './graph-view.component.html',
})
export class GraphView {
  readonly filter = input.required<string>();

  readonly #runtime = inject(TriggerRuntime);
  protected readonly nodeHeight = NODE_HEIGHT;
  protected readonly shown = injectPolled(() => shownTriggers(this.#runtime, this.filter())).value;
  protected readonly layout = computed(() => layOut(this.shown().triggers));
  protected readonly hovered = signal<string | undefined>(undefined);
  protected readonly chosen = inject(PanelState).chosenNode;
  protected readonly lit = computed(() => {
    const id = this.hovered() ?? this.chosen();
    const node = this.layout().nodes.find((candidate) => candidate.id === id);
    return node && pathsThrough(this.layout(), node.id);
  });

  /** `n` and `p` choose the next and the previous node. The arrow keys are left to scroll. */
  protected step(event: KeyboardEvent, canvas: HTMLElement): void {
    const change = { n: 1, p: -1 }[event.key];
    if (!change || event.ctrlKey || event.metaKey || event.altKey) return;
    const { nodes } = this.layout();
    const to = nodes.findIndex(({ id }) => id === this.chosen()) + change;
    this.chosen.set(nodes[to]?.id);
    canvas.querySelectorAll('.node')[to]?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  protected describe(trigger: ShownTrigger): string {
    const { id, enabled, events, actions, fires, cancelOn, obstacle } = trigger;
    const all = listOf(actions.map(({ name }) => name));
    const idle = listOf(
      actions.flatMap(({ name, performed }) => (performed ? [] : name)),
      'or',
    );
    return [
      `"${id}" hears ${listOf(events)}${all && `, and calls ${all}`}.`,
      fires.length && `It has fired ${listOf(fires.map(({ name }) => name))}.`,
      cancelOn.length && `It is cancelled by ${listOf(cancelOn, 'or')}.`,
      enabled ? obstacle && `It can't run: ${obstacle}.` : 'It is disabled.',
      idle && `Nobody performs ${idle}.`,
    ]
      .filter(Boolean)
      .join(' ');
  }
}

import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { TriggerRuntime } from 'ngx-triggery';
import { listOf } from '../../explain/words';
import { injectPolled } from '../polled';
import { shownTriggers, type ShownTrigger } from '../shown-triggers';
import { layOut, NODE_HEIGHT } from './graph-layout';

/** Draws events → triggers → actions, and says the same in words for a screen reader. */
@Component({
  selector: 'trigger-devtools-graph',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (shown().triggers.length) {
      @let graph = layout();
      <div class="canvas" role="group" aria-label="Events, triggers and actions" tabindex="0">
        <svg
          aria-hidden="true"
          [attr.viewBox]="'0 0 ' + graph.width + ' ' + graph.height"
          [style.--width.px]="graph.width"
        >
          @for (heading of graph.headings; track heading.text) {
            <text class="heading" y="14" [attr.x]="heading.x">{{ heading.text }}</text>
          }
          @for (edge of graph.edges; track $index) {
            <path class="edge" [class.idle]="edge.idle" [attr.d]="edge.path" />
          }
          @for (node of graph.nodes; track $index) {
            <g
              class="node"
              [class]="node.kind"
              [class.idle]="node.idle"
              [attr.transform]="'translate(' + node.x + ' ' + node.y + ')'"
            >
              <svg:title>{{ node.title }}</svg:title>
              <rect
                [attr.width]="node.width"
                [attr.height]="nodeHeight"
                [attr.rx]="node.kind === 'event' ? nodeHeight / 2 : 5"
              />
              <text [attr.x]="node.width / 2" [attr.y]="nodeHeight / 2">{{ node.label }}</text>
            </g>
          }
        </svg>
        <ul class="unseen">
          @for (trigger of shown().triggers; track trigger.id) {
            <li>{{ describe(trigger) }}</li>
          }
        </ul>
      </div>
      <p class="more">
        Dashed: a disabled trigger, or an action that nobody performs. {{ shown().note }}
      </p>
    } @else {
      <p class="empty">{{ shown().note }}</p>
    }
  `,
})
export class GraphView {
  readonly filter = input.required<string>();

  readonly #runtime = inject(TriggerRuntime);
  protected readonly nodeHeight = NODE_HEIGHT;
  protected readonly shown = injectPolled(() => shownTriggers(this.#runtime, this.filter())).value;
  protected readonly layout = computed(() => layOut(this.shown().triggers));

  protected describe({ id, enabled, events, actions }: ShownTrigger): string {
    const all = listOf(actions.map(({ name }) => name));
    const idle = listOf(
      actions.flatMap(({ name, performed }) => (performed ? [] : name)),
      'or',
    );
    return [
      `"${id}" hears ${listOf(events)}${all && `, and calls ${all}`}.`,
      ...(enabled ? [] : ['It is disabled.']),
      ...(idle ? [`Nobody performs ${idle}.`] : []),
    ].join(' ');
  }
}

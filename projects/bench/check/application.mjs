// Writes a correctly wired application. Each trigger has its own file, component and lazy route.
import fs from 'node:fs';
import path from 'node:path';

const forms = [
  (n) => `import { defineEvent, defineTrigger, typed } from 'ngx-triggery';
export const saved = defineEvent('saved:${n}', typed<{ id: number }>());
export const rule = defineTrigger({
  id: 'rule-${n}',
  events: [saved],
  conditions: { user: typed<string>() },
  required: ['user'],
  actions: { show: typed<(text: string) => void>() },
  handler: ({ event, conditions, actions }) => actions.show(conditions.user + event.payload.id),
});`,
  (n) => `import { createTrigger } from 'ngx-triggery';
export const rule = createTrigger<${schema(n)}>({
  id: 'rule-${n}',
  events: ['saved:${n}'],
  required: ['user'],
  handler: ({ event, conditions, actions }) => actions.show?.(\`\${conditions.user}\${event.payload.id}\`),
});`,
  (n) => `import { buildTrigger } from 'ngx-triggery';
export const rule = buildTrigger<${schema(n)}>()
  .id('rule-${n}')
  .events('saved:${n}')
  .require('user')
  .handle(({ event, conditions, actions }) => actions.show?.(conditions.user + event.payload.id));`,
];

const schema = (n) =>
  `{ events: { 'saved:${n}': { id: number } }; conditions: { user: string }; actions: { show: string } }`;

const component = (n) => `import { Component, signal } from '@angular/core';
import { injectAction, injectCondition, TriggerEvent } from 'ngx-triggery';
import { rule } from './rule-${n}.trigger';

@Component({
  imports: [TriggerEvent],
  template: \`
    @if (user()) {
      <button [triggerEvent]="rule" triggerEventName="saved:${n}" [triggerEventPayload]="{ id: 1 }">Save</button>
    }
    <p>{{ text() }}</p>
  \`,
})
export class Page${n} {
  protected readonly rule = rule;
  protected readonly user = signal('me');
  protected readonly text = signal('');

  constructor() {
    injectCondition(rule, 'user', this.user);
    injectAction(rule, 'show', (text) => this.text.set(text));
  }
}`;

export function writeApplication(folder, triggers) {
  const write = (file, text) => fs.writeFileSync(path.join(folder, file), `${text}\n`);
  const routes = Array.from({ length: triggers }, (_, n) => {
    write(`rule-${n}.trigger.ts`, forms[n % forms.length](n));
    write(`page-${n}.ts`, component(n));
    return `  { path: '${n}', loadComponent: () => import('./page-${n}').then((m) => m.Page${n}) },`;
  });
  const header = `import type { Routes } from '@angular/router';\nexport const routes: Routes = [`;
  write('routes.ts', [header, ...routes, '];'].join('\n'));
  // Without a manifest of its own, the package's name would lead to the checkout's.
  write('package.json', JSON.stringify({ name: 'application' }));
  const compilerOptions = {
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    target: 'ES2022',
    module: 'preserve',
    types: [],
  };
  write('tsconfig.json', JSON.stringify({ compilerOptions, files: ['routes.ts'] }));
}

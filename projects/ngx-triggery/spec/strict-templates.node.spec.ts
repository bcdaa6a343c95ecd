import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';

const event = (rest: string) => `<button [triggerEvent]="inbox" ${rest}></button>`;
const condition = (rest: string) => `<ng-container [triggerCondition]="inbox" ${rest} />`;
const action = (rest: string) => `<ng-container [triggerAction]="inbox" ${rest} />`;

const right = [
  `<button [triggerEvent]="searched" [triggerEventPayload]="text()"></button>`,
  `<button [triggerEvent]="cleared"></button>`,
  event(`triggerEventName="sent" [triggerEventPayload]="{ kind: 'mail', size: 1 }"`),
  event(`triggerEventName="opened" triggerEventOn="keydown.enter"`),
  event(`[triggerEventName]="'searched'" triggerEventPayload="text"`),
  `<button [triggerEvent]="handle" triggerEventName="searched" [triggerEventPayload]="text()"></button>`,
  condition(`triggerConditionName="user" [triggerConditionValue]="{ name: text() }"`),
  condition(`triggerConditionName="limit" [triggerConditionValue]="null"`),
  action(`triggerActionName="toast" (triggerActionCall)="text.set($event)"`),
  action(`triggerActionName="badge" (triggerActionCall)="count.set($event)"`),
  `<section triggerScope="chat"></section><section [triggerScope]="text()"></section>`,
];

/** Each with a part of the error that it must give. */
const wrong: [template: string, error: string][] = [
  [event(`triggerEventName="opend"`), `'"opend"' is not assignable`],
  [event(`triggerEventName="toast"`), `'"toast"' is not assignable`],
  [event(`[triggerEventName]="text()"`), `'string' is not assignable`],
  [event(`triggerEventName="searched" [triggerEventPayload]="1"`), `'number' is not assignable`],
  [event(`triggerEventName="sent" triggerEventPayload="text"`), `'string' is not assignable`],
  [event(`triggerEventName="sent" [triggerEventPayload]="{ kind: 'fax', size: 1 }"`), `'"fax"'`],
  [event(`triggerEventName="sent" [triggerEventPayload]="{ kind: 'mail' }"`), `'size' is missing`],
  [event(`triggerEventName="searched" [triggerEventPayload]="undefined"`), `'undefined' is not`],
  [event(`triggerEventName="opened" [triggerEventPayload]="1"`), `'number' is not assignable`],
  [
    `<button [triggerEvent]="searched" [triggerEventPayload]="1"></button>`,
    `'number' is not assignable`,
  ],
  [
    `<button [triggerEvent]="cleared" [triggerEventPayload]="1"></button>`,
    `'number' is not assignable`,
  ],
  [
    `<button triggerEvent="inbox" triggerEventName="opened"></button>`,
    `'string' is not assignable`,
  ],
  [condition(`triggerConditionName="usr" [triggerConditionValue]="null"`), `'"usr"' is not`],
  [condition(`triggerConditionName="limit" [triggerConditionValue]="text()"`), `'string' is not`],
  [condition(`triggerConditionName="user" [triggerConditionValue]="1"`), `'number' is not`],
  [
    condition(`triggerConditionName="limit" [triggerConditionValue]="count"`),
    `'WritableSignal<number>'`,
  ],
  [condition(`triggerConditionName="user"`), `Required input 'triggerConditionValue'`],
  [action(`triggerActionName="tost"`), `'"tost"' is not assignable`],
  [action(`triggerActionName="toast" (triggerActionCall)="count.set($event)"`), `'string' is not`],
  [action(`triggerActionName="badge" (triggerActionCall)="text.set($event)"`), `'number' is not`],
  [`<section [triggerScope]="count()"></section>`, `'number' is not assignable`],
];

const templates = [...right, ...wrong.map(([template]) => template)];

const source = `
import { Component, signal } from '@angular/core';
import { createTrigger, defineEvent, injectTrigger, typed } from 'ngx-triggery';
import { TriggerAction, TriggerCondition, TriggerEvent, TriggerScope } from 'ngx-triggery';

interface Inbox {
  events: { sent: { kind: 'mail' | 'chat'; size: number }; searched: string; opened: void };
  conditions: { user: { name: string }; limit: number };
  actions: { toast: string; badge: number };
}

@Component({
  imports: [TriggerAction, TriggerCondition, TriggerEvent, TriggerScope],
  templateUrl: './page.html',
})
export class Page {
  readonly inbox = createTrigger<Inbox>({ id: 'inbox', events: ['sent'], handler() {} });
  readonly handle = injectTrigger(this.inbox);
  readonly searched = defineEvent('searched', typed<string>());
  readonly cleared = defineEvent('cleared');
  readonly text = signal('');
  readonly count = signal(0);
}`;

/** Runs Angular's compiler on one template with a case on each line, and gives its errors. */
async function compile() {
  const root = resolve(__dirname, '../../..');
  mkdirSync(join(root, 'tmp'), { recursive: true });
  const folder = mkdtempSync(join(root, 'tmp', 'templates-'));
  const config = {
    extends: '../../tsconfig.app.json',
    compilerOptions: { noEmit: true },
    angularCompilerOptions: { strictTemplates: true },
    include: ['page.ts'],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  writeFileSync(join(folder, 'page.ts'), source);
  writeFileSync(join(folder, 'page.html'), templates.join('\n'));
  const ngc = join(root, 'node_modules/@angular/compiler-cli/bundles/src/bin/ngc.js');
  const output = await new Promise<string>((done) =>
    execFile(process.execPath, [ngc, '-p', folder], (_, stdout, stderr) => done(stdout + stderr)),
  );
  rmSync(folder, { recursive: true });
  const errors = stripVTControlCharacters(output).matchAll(/^(\S+):(\d+):\d+ - error (.*)/gm);
  return [...errors].map(([, file, line, text]) => ({
    template: file!.endsWith('page.html') ? templates[Number(line) - 1] : file,
    text,
  }));
}

describe('with strictTemplates', () => {
  let errors: Awaited<ReturnType<typeof compile>>;
  beforeAll(async () => void (errors = await compile()), 180_000);

  it('the right templates compile', () => {
    expect(
      errors.filter((error) => !wrong.some(([template]) => template === error.template)),
    ).toEqual([]);
  });

  it.each(wrong)('%s fails', (template, part) => {
    const own = errors.filter((error) => error.template === template).map(({ text }) => text);
    expect(own).toContainEqual(expect.stringContaining(part));
  });
});

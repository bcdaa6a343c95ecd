import { command, expectMarked, project, source } from './project';

const component = (metadata: string, members: string) =>
  `@Component({ imports: [TriggerEvent, TriggerCondition, TriggerAction], ${metadata} }) export class Page { ${members} }`;

const RULE = `
  export const a = createTrigger<{
    events: { go: void };
    conditions: { user: string };
    actions: { show: void };
  }>({ id: 'a', events: ['go'], required: ['user'], handler() {} });`;

describe('ngx-triggery check, in templates', () => {
  const blocks = `
    @if (ready; as shown) {
      <button [triggerEvent]="a" triggerEventName="go">Go</button>
    } @else {
      @defer (on idle) { <p></p> } @placeholder {
        <ng-container *ngIf="ready" [triggerCondition]="this.a" [triggerConditionName]="'user'" />
      }
    }
    @switch (ready) {
      @case (true) { <ng-template [triggerAction]="rules.a!" [triggerActionName]="name" /> }
    }
    <i [triggerEvent]="stray"></i>`;
  const members = `a = a; rules = { a }; readonly name = 'show'; ready = true; stray = stray;`;
  const declarations = `${RULE}\nconst stray = defineEvent('stray'); // finds: never-heard\n`;

  it('follows an inline template through its blocks', () =>
    expectMarked({
      'app.ts': source(declarations + component(`template: \`${blocks}\``, members)),
    }));

  it('follows an external template, with a byte order mark and CRLF', () =>
    expectMarked({
      'app.ts': source(declarations + component(`templateUrl: './view/page.html'`, members)),
      'view/page.html': `\ufeff${blocks}
        <b [triggerEvent]="a" triggerEventName="typo"></b> <!-- finds: never-heard -->
        <!-- ngx-triggery-ignore never-heard -->
        <b
          [triggerEvent]="a"
          triggerEventName="meant"
        ></b>`.replaceAll('\n', '\r\n'),
    }));

  it("follows the template's own variables, where they are in scope", () =>
    expectMarked({
      'app.ts': source(`${RULE}
        const left = defineEvent('left'); // finds: never-fired
        const first = defineEvent('first');
        const second = defineEvent('second');
        const b = defineTrigger({ id: 'b', events: [left, first, second], handler() {} });
        provideTriggers(b);
        class Base { protected get inherited() { return a; } }
        @Component({
          imports: [TriggerEvent, TriggerCondition, TriggerAction],
          template: \`
            @let rule = inherited;
            @for (left of all; track left) { <i [triggerEvent]="left"></i> }
            @if (rule; as other) { <i [triggerEvent]="other" triggerEventName="go"></i> }
            <i [triggerCondition]="rule" triggerConditionName="user"></i>
            <i [triggerAction]="other()" triggerActionName="show"></i>\`,
        })
        export class Page extends Base { all = [first, second]; left = left; other() { return a; } }
      `),
    }));

  it('says where it loses track, on the line of an inline template', () =>
    expectMarked({
      'app.ts': source(`${RULE}
        export const rules = [a];
        injectEvent(a, 'go');
        injectCondition(a, 'user', () => '');
        ${component(
          `template: \`
            <p></p>
            <i [triggerAction]="rule()" triggerActionName="show"></i> <!-- finds: unresolved -->\``,
          'rule = input.required<typeof a>();',
        )}`),
    }));

  it("takes no other component's input for a directive", () =>
    expectMarked({
      'app.ts': source(`
        const go = defineEvent('go'); // finds: never-fired
        provideTriggers(defineTrigger({ id: 'a', events: [go], handler() {} }));
        ${component(`template: '<app-tip triggerEvent="go" /><app-tip [triggerEvent]="when" />'`, `when = String(1);`)}`),
    }));

  it('says that it cannot follow a host directive', () =>
    expectMarked({
      'app.ts': source(`${RULE}
        export const rules = [a];
        @Directive({ hostDirectives: [TriggerEvent] }) export class Action {} // finds: unresolved`),
    }));

  it.each([
    [
      { 'page.html': '\n@if (a) { <p [triggerEvent]="a">' },
      'page.html:2 Syntax error in a template',
    ],
    [{}, 'app.ts:1 The template page.html does not exist.'],
  ])('stops at the template %j', async (files, message) => {
    const app = source(component(`templateUrl: 'page.html'`, ''));

    const { exitCode, notes } = await command(project({ 'app.ts': app, ...files }), 'check');

    expect([exitCode, notes]).toEqual([2, expect.stringContaining(message)]);
  });
});

import { expectMarked, source } from './project';

const check = (code: string) => expectMarked({ 'app.ts': source(code) });
const summary = (findings: any[]) => findings.map((f) => `${f.severity}: ${f.message}`);

describe('ngx-triggery check', () => {
  it('finds a trigger of each form that nothing adds', async () => {
    const findings = await check(`
      const go = defineEvent('go');
      injectEvent(go);
      type S = { events: { go: void } };
      export const a = defineTrigger({ id: 'a', events: [go], handler() {} }); // finds: never-added
      export const b = createTrigger<S>({ id: 'b', events: ['go'], handler() {} }); // finds: never-added
    `);

    expect(findings[0]).toEqual({
      code: 'never-added',
      severity: 'error',
      file: 'app.ts',
      line: 5,
      message:
        "Nothing adds the trigger 'a', so it never runs. List it in provideTriggers(a) of the application or a route.",
    });
  });

  it('knows each way to add a trigger', async () => {
    const ways = [
      'provideTriggers(T)',
      'injectTrigger(T)',
      'injectStatus(T)',
      'injectInspect(T)',
      'injectEvent(T, go)',
      "injectEventFrom(T, 'go', null!)",
      "injectCondition(T, 'c', () => 1)",
      "injectAction(T, 'a', () => {})",
      "injectActionStream(T, 'a')",
      "dom.injectDomEvent(T, 'go', window, 'click')",
      "socket.injectWebSocketEvent(T, 'go', null)",
      'runtime.addTrigger(T)',
      "runtime.registerAction(T, 'a', () => {})",
      "runtime.createScope('s').registerCondition(T, 'c', () => 1)",
      'core.createRuntime({ triggers: [T] })',
    ];
    const rule = (id: string) =>
      `defineTrigger({ id: '${id}', events: [go], conditions: { c: () => 1 }, actions: { a() {} }, handler() {} })`;

    await check(`
      import * as core from 'ngx-triggery/core';
      import * as dom from 'ngx-triggery/dom';
      import * as socket from 'ngx-triggery/socket';
      const go = defineEvent('go');
      const runtime = inject(TriggerRuntime);
      ${ways.map((way, i) => `const t${i} = ${rule(`t${i}`)}; ${way.replace(/\bT\b/, `t${i}`)};`).join('\n')}
      createTrigger<{ events: { go: void } }>({ id: 'own', events: ['go'], handler() {} }, runtime);
      injectTask(() => {}, { events: [go], concurrency: 'queue' });
      const looked = ${rule('looked')}; // finds: never-added
      runtime.getTrigger(looked);
      runtime.registerAction('looked', 'a', () => {});
    `);
  });

  it('finds the ports that nothing gives', async () => {
    const findings = await check(`
      const go = defineEvent('go');
      const shared = { user: typed<string>() }; // finds: no-owner
      const a = defineTrigger({
        id: 'a',
        events: [go],
        conditions: { ...shared, given: typed<number>(), own: () => 1 },
        required: ['own'],
        actions: {
          show: typed<() => void>(), // finds: no-owner
          given: typed<() => void>(),
          save: abortable(() => {}),
        },
        handler() {},
      });
      injectEvent(a, go);
      injectCondition(a, 'given', () => 1);
      injectAction(a, 'given', () => {});

      const b = createTrigger<{
        events: { go: void };
        conditions: {
          needed: string; // finds: no-owner
          optional: string; // finds: no-owner
          initial: string;
        };
        actions: {
          show: void; // finds: no-owner
          watched: void; // finds: no-owner
          own: void;
          byId: void;
        };
      }>({ id: 'b', events: ['go'], required: ['needed', 'initial'], conditions: { initial: () => '' }, actions: { own() {} }, handler() {} });
      injectActionStream(b, 'watched').subscribe();
      inject(TriggerRuntime).actions$(b, 'watched').subscribe();
      inject(TriggerRuntime).registerAction('b', 'byId', () => {});
    `);

    expect(findings.map(({ severity }) => severity)).toEqual([
      'error',
      'error',
      'error',
      'warning',
      'warning',
      'warning',
    ]);
    expect(findings[1].message).toBe(
      "Nothing gives the action 'show' of the trigger 'a'. Call injectAction(a, 'show', …) in a component or service, or put a function in place of typed().",
    );
  });

  it('counts no connection of a service that nothing creates', async () => {
    const names = ['idle', 'listed', 'injected', 'reactor', 'parameter', 'inherited'];
    const service = (name: string) =>
      `@Injectable() export class ${name.toUpperCase()} { constructor() { injectAction(a, '${name}', () => {}); } }`;

    const findings = await check(`
      const go = defineEvent('go');
      const a = defineTrigger({ id: 'a', events: [go], handler() {}, actions: {
        ${names.map((name, i) => `${name}: typed<() => void>(), ${i < 2 ? '// finds: no-owner' : ''}`).join('\n')}
      } });
      ${names.map(service).join('\n')}
      @Component({ template: '', providers: [LISTED, provideReactors(REACTOR)] })
      export class Page extends INHERITED {
        go = injectEvent(a, go);
        service = inject(INJECTED);
        constructor(parameter: PARAMETER) { super(); }
      }
    `);

    expect(findings[0].message).toContain(
      'IDLE would, but nothing creates that service. List it in provideReactors(IDLE).',
    );
  });

  it('finds an id that two triggers have, however it is written', async () => {
    const findings = await check(`
      const go = defineEvent('go');
      injectEvent(go);
      const PREFIX = 'cart';
      enum Id { Sync = 'cart:sync' }
      provideTriggers(
        defineTrigger({ id: 'cart:sync', events: [go], handler() {} }),
        createTrigger({ id: \`\${PREFIX}:sync\`, events: ['go'], handler() {} }), // finds: duplicate-id
        createTrigger({ id: Id.Sync, events: ['go'], handler() {} }), // finds: duplicate-id
        defineTrigger({ id: PREFIX + ':other', events: [go], handler() {} }),
      );
    `);

    expect(findings[0].message).toContain("The trigger at app.ts:7 has the id 'cart:sync' too");
  });

  it('finds payloads of one event that fit in neither direction', async () => {
    const findings = await check(`
      const rule = <P,>() => createTrigger<{ events: { saved: P } }>({ id: 'g', events: ['saved'], handler() {} });
      provideTriggers(
        rule(),
        createTrigger<{ events: { saved: { id: number } } }>({ id: 'a', events: ['saved'], handler() {} }),
        createTrigger<{ events: { saved: { id: number; name: string } } }>({ id: 'b', events: ['saved'], handler() {} }),
        createTrigger<{ events: { saved: unknown } }>({ id: 'c', events: ['saved'], handler() {} }),
        createTrigger<{ events: { saved: { id: string } } }>({ id: 'd', events: ['saved'], handler() {} }), // finds: payload-clash
      );
      injectEvent(defineEvent('saved', typed<{ id: number }>()));
      injectEvent(defineEvent('saved', typed<string>())); // finds: payload-clash
      injectEvent(defineEvent('saved')); // finds: payload-clash
    `);

    expect(summary(findings)[1]).toBe(
      "error: The event 'saved' carries string here, but { id: number; } at app.ts:5. Share one definition, or rename one of the events.",
    );
  });

  it('finds the events with no source or no listener', async () => {
    const findings = await check(`
      const go = defineEvent('go');
      const silent = defineEvent('silent'); // finds: never-fired
      const unheard = defineEvent('unheard'); // finds: never-heard
      const unused = defineEvent('unused'); // finds: never-fired, never-heard
      const events = {
        stop: defineEvent('stop'),
        answered: defineEvent('answered'),
        chained: defineEvent('chained'),
        renamed: defineEvent('renamed'),
      };
      provideTriggers(
        defineTrigger({
          id: 'a',
          events: [go, silent, events.chained, events.renamed],
          cancelOn: [events.stop],
          async handler({ fire, signal }) {
            await waitFor([events.answered], signal);
            fire(events.chained);
          },
        }),
        defineTrigger({ id: 'b', events: [go], handler: ({ fire: send }) => send(events.renamed) }),
        createTrigger({ id: 'c', events: ['by-name', 'typo'], handler() {} }), // finds: never-fired
      );
      const runtime = inject(TriggerRuntime);
      injectEvent(go);
      injectEvent(unheard);
      injectEventFrom(events.stop, signal(undefined));
      runtime.fireSync(events.answered.name);
      runtime.fire('by-name');
      runtime.fire('tpyo'); // finds: never-heard
      ({ fire(name: string) {} }).fire('typo');
    `);

    expect(new Set(findings.map(({ severity }) => severity))).toEqual(new Set(['warning']));
  });

  it('takes events$ for a listener of every event', () =>
    check(`
      injectEvent(defineEvent('logged'));
      inject(TriggerRuntime).events$.subscribe();
    `));

  it('drops the one finding that a comment names', () =>
    check(`
      const go = defineEvent('go'); // ngx-triggery-ignore never-fired the server's script fires it
      // ngx-triggery-ignore never-added
      /** Added by the shell. */
      export const a = defineTrigger({ id: 'a', events: [go], handler() {} });
      export const b = defineTrigger({ id: 'b', events: [go], handler() {} }); // finds: never-added
      // ngx-triggery-ignore no-owner
      export const c = defineTrigger({ id: 'c', events: [go], handler() {} }); // finds: never-added
      /* ngx-triggery-ignore never-fired, never-heard */
      export const later = defineEvent('later');
    `));

  it("keeps a name's line breaks and escapes out of the terminal", async () => {
    const [finding] = await check(
      `injectEvent(defineEvent("it's\\n\\u001b[2J")); // finds: never-heard`,
    );

    expect(finding.message).toContain(`"it's\\n\\u001b[2J"`);
  });
});

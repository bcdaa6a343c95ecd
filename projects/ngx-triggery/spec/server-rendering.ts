import { HttpClient, provideHttpClient, withFetch } from '@angular/common/http';
import {
  ChangeDetectionStrategy,
  Component,
  ErrorHandler,
  inject,
  Injectable,
  InjectionToken,
  NgZone,
  provideZoneChangeDetection,
  signal,
  type OnInit,
} from '@angular/core';
import {
  bootstrapApplication,
  provideClientHydration,
  withEventReplay,
} from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import {
  awaitValue,
  defineEvent,
  defineTrigger,
  injectAction,
  injectCondition,
  injectEvent,
  injectTask,
  injectInspectHistory,
  provideReactors,
  provideTriggers,
  TriggerAction,
  TriggerCondition,
  TriggerEvent,
  TriggerRuntime,
  TriggerScope,
  typed,
} from 'ngx-triggery';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { interval } from 'rxjs';
import { notesRule, pause, sign } from './rules';

const HOUR = 3_600_000;
const VISIT = new InjectionToken<{ user: string; api: string }>('visit');

const opened = defineEvent('opened');

const profile = defineTrigger({
  id: 'profile',
  events: [opened],
  concurrency: 'take-latest',
  conditions: { user: typed<string>() },
  required: ['user'],
  actions: { show: typed<(text: string) => void>(), remind: typed<(text: string) => void>() },
  async handler({ conditions, actions, signal }) {
    const request = inject(HttpClient).get<string>(`${inject(VISIT).api}/${conditions.user}`);
    actions.debounce(HOUR).remind('reminder');
    // Nothing of Angular's own holds the render here.
    await pause(5);
    actions.show(await awaitValue(request, signal));
  },
});

const polling = defineTrigger({
  id: 'polling',
  events: [opened],
  concurrency: 'take-latest',
  background: true,
  handler: () => interval(HOUR),
});

const greeting = notesRule({
  id: 'greeting',
  scope: 'card',
  handler: (context) => pause(5).then(() => sign(context)),
});

@Injectable({ providedIn: 'root' })
class Session {
  readonly user = signal(inject(VISIT).user);
  readonly token = injectCondition(profile, 'user', this.user);
}

@Component({
  selector: 'app-root',
  imports: [TriggerAction, TriggerCondition, TriggerEvent, TriggerScope],
  template: `
    <p>{{ profile }}|{{ greeted }}|{{ inline }}</p>
    <a [triggerEvent]="greeting" triggerEventName="typed" triggerEventPayload="hi">Greet</a>
    <section triggerScope="card">
      <button [triggerEvent]="greeting" triggerEventName="typed" triggerEventOn="window:online">
        Greet
      </button>
      <i
        [triggerCondition]="greeting"
        triggerConditionName="author"
        [triggerConditionValue]="user()"
      ></i>
      <i
        [triggerAction]="greeting"
        triggerActionName="save"
        (triggerActionCall)="greeted = $event"
      ></i>
    </section>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class App implements OnInit {
  readonly greeting = greeting;
  readonly user = inject(Session).user;
  readonly open = injectEvent(profile, opened);
  readonly history = injectInspectHistory();
  profile = '';
  greeted = '';
  inline = '';

  constructor() {
    const greet = injectEvent(greeting, 'typed');
    injectAction(profile, 'remind', (text) => (this.profile = text));
    injectAction(profile, 'show', (text) => {
      this.profile = text;
      greet('welcome');
    });
    injectTask(() => (this.inline += this.user()), { concurrency: 'queue', events: [opened] });
  }

  ngOnInit() {
    this.open();
  }
}

/** The specs of server rendering, for a file that has loaded zone.js and one that hasn't. */
export function describeServerRendering(withZone: boolean) {
  // Answers come in another order than their requests.
  const server = createServer((request, response) => {
    const user = request.url!.slice(1);
    response.statusCode = user === 'stranger' ? 401 : 200;
    const delay = (Number(user.replace(/\D/g, '')) * 7) % 30;
    setTimeout(() => response.end(JSON.stringify(`profile of ${user}`)), delay);
  });

  async function render(user: string) {
    const api = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const result = { text: '', errors: [] as unknown[], zone: false, disposed: false };
    const providers = [
      withZone ? provideZoneChangeDetection() : [],
      provideServerRendering(),
      provideClientHydration(withEventReplay()),
      provideHttpClient(withFetch()),
      provideTriggers(polling),
      provideReactors(Session),
      { provide: VISIT, useValue: { user, api } },
      { provide: ErrorHandler, useValue: { handleError: (e: unknown) => result.errors.push(e) } },
    ];
    const html = await renderApplication(
      async (context) => {
        const app = await bootstrapApplication(App, { providers }, context);
        result.zone = app.injector.get(NgZone) instanceof NgZone;
        app.injector
          .get(TriggerRuntime)
          .events$.subscribe({ complete: () => (result.disposed = true) });
        return app;
      },
      { document: '<body><app-root></app-root></body>', url: '/' },
    );
    return {
      ...result,
      replaysClicks: /<a [^>]*jsaction="click/.test(html),
      text: /<p>(.*)<\/p>/.exec(html)?.[1],
      users: new Set(html.match(/user\d+/g)),
    };
  }

  describe(`server rendering ${withZone ? 'with' : 'without'} zone.js`, () => {
    beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
    afterAll(() => void server.close().closeAllConnections());
    // Angular announces development mode once for each app.
    beforeEach(() => void jest.spyOn(console, 'log').mockImplementation());

    it('gives 50 concurrent visitors a complete page each, with only their own data', async () => {
      const users = Array.from({ length: 50 }, (_, index) => `user${index}`);
      expect(await Promise.all(users.map(render))).toEqual(
        users.map((user) => ({
          text: `profile of ${user}|${user}: welcome|${user}`,
          users: new Set([user]),
          replaysClicks: true,
          errors: [],
          zone: withZone,
          disposed: true,
        })),
      );
      expect([typeof window, typeof document]).toEqual(['undefined', 'undefined']);
    });

    it('renders a page whose request fails, and reports that to its app alone', async () => {
      const [stranger, member] = await Promise.all([render('stranger'), render('user1')]);
      expect(stranger).toMatchObject({
        text: '||stranger',
        errors: [{ status: 401 }],
        disposed: true,
      });
      expect(member).toMatchObject({ text: expect.stringContaining('welcome'), errors: [] });
    });

    it('leaves no timer running', async () => {
      const set = [jest.spyOn(globalThis, 'setTimeout'), jest.spyOn(globalThis, 'setInterval')];
      const clear = [
        jest.spyOn(globalThis, 'clearTimeout'),
        jest.spyOn(globalThis, 'clearInterval'),
      ];
      await render('user1');
      const long = set.flatMap(({ mock }) =>
        mock.results.filter((_, index) => mock.calls[index]![1] === HOUR),
      );
      const cleared = clear.flatMap(({ mock }) => mock.calls.flat());
      expect(long.map(({ value }) => cleared.includes(value))).toEqual([true, true]);
    });
  });
}

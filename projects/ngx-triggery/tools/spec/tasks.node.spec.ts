import { command, expectMarked, project, source } from './project';

const app = {
  'app.ts': source(`
    const edited = defineEvent('edited', typed<string>());
    const closed = defineEvent('closed');
    const saved = defineEvent('saved');
    const signedOut = defineEvent('signed-out');
    const writes = defineLane();
    export const session = withSession({ endsOn: [signedOut] });
    export class Page {
      emitters = [injectEvent(edited), injectEvent(closed), injectEvent(signedOut)];
      save = injectTask((text: string, { fire }) => fire(saved), {
        events: [edited],
        cancelOn: [closed],
        concurrency: 'queue',
        lane: writes,
        debounce: 300,
        retry: backOff(),
      });
      log = injectTask(() => {}, { id: 'log', events: [saved], concurrency: 'queue' });
      writing = injectStatus(writes);
    }`),
};

describe('the command, in an app with tasks', () => {
  it('finds nothing wrong with what only tasks and the session fire or hear', async () => {
    const { output } = await command(project(app), 'check');

    expect(output).toBe('0 triggers and 2 tasks in tsconfig.json: 0 errors, 0 warnings.\n');
  });

  it('finds what a task lacks, and lets tasks share an id', async () => {
    const findings = await expectMarked({
      'app.ts': source(`
        const unfired = defineEvent('unfired'); // finds: never-fired
        const unheard = defineEvent('unheard'); // finds: never-heard
        const concurrency = 'queue';
        injectTask((_, run) => run.fire(unheard), { id: 'a', events: [unfired], concurrency });
        injectTask(() => {}, { id: 'a', concurrency });
        export const make = (id: string) => injectTask(() => {}, { id, concurrency });
        @Injectable({ providedIn: 'root' })
        export class Forgotten {
          called = injectTask(() => {}, { concurrency });
          listening = injectTask(() => {}, { events: [unfired], concurrency }); // finds: never-added
        }`),
    });

    expect(findings.at(-1).message).toBe(
      'Nothing adds the task Forgotten.listening, so it never runs. Forgotten would, but nothing creates that service. List it in provideReactors(Forgotten).',
    );
  });

  it('draws each task, by its id or its field', async () => {
    const { output, notes } = await command(project(app), 'graph');

    expect(notes).toBe('');
    expect(output.split('\n').map((line) => line.trim())).toEqual(
      expect.arrayContaining([
        't0>"Page.save"]',
        't1>"log"]',
        'e0 --> t0',
        'e1 -.->|cancels| t0',
        't0 --> e2',
        'e2 --> t1',
        'e3 -.->|endsOn| s1',
      ]),
    );
  });
});

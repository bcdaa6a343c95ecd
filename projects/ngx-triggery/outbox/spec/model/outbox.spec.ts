// Plays random stories of three tabs, a server that fails and users that change, and checks what the server saw.
import fc from 'fast-check';
import { take } from '../../../spec/harness';
import { clock, closeAll, drain, openTab, resetBrowser, server, type Request } from '../kit';

const QUICK = 100;
const seed = Number(process.env['MODEL_SEED'] ?? 1);
const numRuns = Number(process.env['MODEL_RUNS'] ?? QUICK);

const RULES = {
  add: {},
  save: { concurrency: 'keep-latest' },
  type: { concurrency: 'keep-latest', debounce: 100 },
} as const;
type RuleId = keyof typeof RULES;
const USERS = ['ann', 'bob'];

const weighted = <T extends string>(weights: Record<T, number>) =>
  fc.constantFrom(
    ...Object.entries<number>(weights).flatMap(([name, n]) => Array<T>(n).fill(name as T)),
  );

const step = fc.record({
  act: weighted({
    ...{ write: 10, answer: 5, outage: 2, refuse: 2, wait: 2, reload: 2 },
    ...{ switch: 1, follow: 2, signOut: 1, cancel: 1, retry: 2, reset: 1 },
  }),
  tab: fc.nat(2),
  key: fc.constantFrom('a', 'b'),
  rule: weighted<RuleId>({ add: 2, save: 2, type: 1 }),
  /** How many microtasks pass before the next step, so that steps meet the outbox half way through. */
  gap: fc.constantFrom(0, 0, 1, 3, 6, 12, 150),
});
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

interface Write {
  readonly user: string;
  readonly key: string;
  readonly rule: RuleId;
  /** Each is set once that may have happened to it. */
  isDiscarded?: boolean;
  isRetried?: boolean;
  isRefused?: boolean;
  hasArrived?: boolean;
}

function open(name: string, user: string | null) {
  const tab = openTab(name, user);
  const send = (payload: string, context: Parameters<typeof tab.send>[1]) => {
    checkAttempt(payload, context.meta, tab.user());
    return tab.send(payload, context);
  };
  const [add, save, type] = Object.entries(RULES).map(([id, options]) =>
    tab.rule(id, options, send),
  );
  return { ...tab, rules: { add: add!, save: save!, type: type! }, all: tab.status() };
}

let writes: Write[];
let faults: string[];
const seen = new Set<string>();
const numberOf = (payload: string) => Number(payload.slice(1));
const writeOf = ({ payload }: Pick<Request, 'payload'>) => writes[numberOf(payload)]!;
const sameLine = (one: Write, other: Write) => one.user === other.user && one.key === other.key;

function checkAttempt(payload: string, meta: Request['meta'], user: string | null) {
  const write = writeOf({ payload });
  const fault = (what: string) => faults.push(`${payload} ${what}`);
  if (user !== write.user || meta.user !== write.user) fault(`went as ${user}`);
  if (write.hasArrived) fault('was sent again after its answer');
  for (const earlier of server.requests.filter((one) => sameLine(writeOf(one), write))) {
    const isRepeat = earlier.payload === payload;
    const isLater = numberOf(earlier.payload) > numberOf(payload);
    if (!earlier.reply.closed) fault(`went beside ${earlier.payload}`);
    if (isRepeat !== (earlier.meta.idempotencyKey === meta.idempotencyKey))
      fault('has a wrong key');
    if (isLater && !write.isRetried) fault(`went after ${earlier.payload}`);
    if (isLater && write.rule !== 'add' && writeOf(earlier).rule === write.rule) {
      fault(`wrote over ${earlier.payload}`);
    }
    if (isRepeat && earlier.tab !== server.requests.at(-1)?.tab) seen.add('repeated');
  }
}

function respond(request: Request | undefined, act: Step['act']) {
  if (!request) return;
  const write = writeOf(request);
  write.hasArrived ||= act === 'answer';
  write.isRefused ||= act === 'refuse';
  if (act !== 'answer') return request.reply.error({ status: act === 'refuse' ? 422 : 0 });
  request.reply.next('done');
  request.reply.complete();
}

const openRequests = () => server.requests.filter(({ reply }) => !reply.closed);

async function play(steps: Step[]) {
  let cookie: string | null = 'ann';
  const tabs = ['A', 'B', 'C'].map((name) => open(name, cookie));
  for (const { act, tab: index, key, rule, gap } of steps) {
    const tab = tabs[index]!;
    const user = tab.user();
    const listed = tab.all.runs().filter((run) => run.key === key);
    const mark = (how: Partial<Write>, hasFailed: boolean) => {
      for (const run of listed) {
        if ((run.state === 'failed') === hasFailed) Object.assign(writeOf(run), how);
      }
    };
    if (act === 'write' && user) {
      tab.rules[rule](key + (writes.push({ user, key, rule }) - 1));
    } else if (act === 'answer' || act === 'outage' || act === 'refuse') {
      // An answer that comes in the tick of a change of user is too late.
      await drain(3);
      respond(openRequests().at(index % 2 ? 0 : -1), act);
    } else if (act === 'wait') {
      await clock.advanceAsync(150);
    } else if (act === 'reload') {
      tab.close();
      tabs[index] = open('ABC'[index]!, cookie);
    } else if (act === 'switch' || act === 'signOut') {
      cookie = act === 'signOut' ? null : cookie === 'ann' ? 'bob' : 'ann';
      if (!cookie) tab.signOut();
      tab.user.set(cookie);
    } else if (act === 'follow') {
      tab.user.set(cookie);
    } else if (act === 'cancel' || act === 'reset' || act === 'retry') {
      mark(act === 'retry' ? { isRetried: true } : { isDiscarded: true }, act !== 'cancel');
      tab.all[act](key);
    }
    await drain(gap);
    if (/switch|signOut|reload|follow/.test(act)) await clock.advanceAsync(1);
  }

  const failed = new Set<Write>();
  for (const user of USERS) {
    for (const next of [null, user]) {
      for (const tab of tabs) tab.user.set(next);
      await clock.advanceAsync(1);
      await drain();
    }
    for (let round = 0; round <= writes.length; round++) {
      await clock.advanceAsync(100);
      await drain(100);
      if (!tabs.some(({ all }) => all.pending())) break;
      for (const request of openRequests()) respond(request, 'answer');
    }
    await drain();
    const lists = tabs.map(({ all }) =>
      all
        .runs()
        .map((run) => `${String(run.payload)} ${run.state}`)
        .sort(),
    );
    expect(lists).toEqual(Array(3).fill(lists[0]!.filter((text) => text.endsWith('failed'))));
    for (const run of tabs[0]!.all.runs()) failed.add(writeOf(run));
  }
  writes.forEach((write, number) => {
    const isNewer = (other: Write) => sameLine(other, write) && other.rule === write.rule;
    const isReplaced = write.rule !== 'add' && writes.slice(number + 1).some(isNewer);
    const ends = {
      arrived: write.hasArrived,
      failed: failed.has(write),
      discarded: write.isDiscarded,
      replaced: isReplaced,
    };
    const end = Object.entries(ends).find(([, holds]) => holds)?.[0];
    if (end) seen.add(end);
    else faults.push(`${write.key}${number} was lost`);
    if (failed.has(write) && !write.isRefused)
      faults.push(`${write.key}${number} failed for no reason`);
  });
}

it(
  `no stored write is lost, doubled, out of order or another user's in ${numRuns} random histories of seed ${seed}`,
  async () => {
    const story = fc.array(step, { minLength: 1, maxLength: 40, size: 'max' });
    const holds = fc.asyncProperty(story, fc.boolean(), async (steps, isTask) => {
      writes = [];
      faults = [];
      resetBrowser(isTask ? 'task' : 'trigger');
      await play(steps).finally(closeAll);
      const unexpected = take('errors').filter(
        (error) => (error as Error & { status?: number }).status !== 422,
      );
      expect([...faults, ...unexpected]).toEqual([]);
    });
    clock.install();
    await fc
      .assert(holds, { seed, numRuns, includeErrorInReport: true })
      .finally(() => clock.uninstall());

    // Histories in which nothing happens would hold every law.
    if (numRuns < QUICK) return;
    expect([...seen].sort()).toEqual(['arrived', 'discarded', 'failed', 'repeated', 'replaced']);
  },
  // Room to shrink a failure too.
  300_000 + numRuns * 200,
);

// Three tabs write while things go wrong. Each round has one fault, which strikes in the middle of its writes.
import { setTimeout as sleep } from 'node:timers/promises';
import type { App, Rule } from '../page';
import type { Site } from '../site';
import type { Tab } from '../tab';
import { eventually, expect } from '../test';
import { Dice } from './dice';
import type { History, Write } from './verdict';

export const FAULTS = [
  'reload',
  'close',
  'crash',
  'kill',
  'change of user',
  'freeze',
  'back and forward',
  'outage',
] as const;
export type Fault = (typeof FAULTS)[number];

const USERS = ['ann', 'bob'];
const KEYS: Record<string, Rule> = { a: 'save', b: 'save', c: 'save', d: 'save', e: 'overwrite' };
/** A round starts once no more than these wait, so that the tabs don't outrun the server. */
const BACKLOG = 60;

/** One of the three places for a tab. */
interface Seat {
  tab: Tab;
  /** Changes with each load. */
  page: number;
  /** Aborted when a fault is about to end its page. */
  end: AbortController;
}

export class Story {
  readonly writes: Write[] = [];
  readonly #cancelled = new Set<string>();
  readonly #site: Site;
  readonly #dice: Dice;
  readonly #seats: Seat[] = [];
  /** Whom the cookie is of. */
  #user = 'ann';
  #clock = 0;

  constructor(site: Site, seed: number) {
    this.#site = site;
    this.#dice = new Dice(seed);
  }

  async openTabs() {
    while (this.#seats.length < 3)
      this.#seats.push({ tab: await this.#open(), ...this.#newPage() });
  }

  async playRound(fault: Fault, writesPerTab: number) {
    const dice = this.#dice;
    const seat = dice.pick(this.#seats);
    await this.#prepare(seat);
    const bursts = this.#seats.map((one) => this.#startWriting(one, writesPerTab));
    const doneBy = (seats: Seat[]) =>
      Promise.all(seats.flatMap((one) => bursts[this.#seats.indexOf(one)]!));
    const ms = dice.below(20);
    await dice.pick(bursts.flat());
    await sleep(ms);
    await this.#strike(fault, seat, () => doneBy(this.#others(seat)));
    await doneBy(this.#seats);
    for (const one of this.#seats) if (one.end.signal.aborted) Object.assign(one, this.#newPage());
  }

  /** Lets each user's writes drain, and gives all that happened. */
  async finish(): Promise<History> {
    const failed = new Set<string>();
    for (const user of USERS) {
      await this.#follow(this.#seats[0]!);
      await this.#changeUser(this.#seats[0]!, user);
      for (const seat of this.#seats) await this.#follow(seat);
      const lists: string[][] = [];
      for (const seat of this.#seats) await this.#untilPending(seat, 0);
      for (const { tab } of this.#seats) lists.push((await tab.states()).sort());
      expect(lists, 'every tab lists the same failures').toEqual(Array(3).fill(lists[0]));
      for (const state of lists[0]!) failed.add(state.replace(' failed', ''));
    }
    return { writes: this.writes, log: this.#site.server.log, failed, cancelled: this.#cancelled };
  }

  /** Between rounds, users cancel and retry, and some tabs notice who is signed in. */
  async #prepare(seat: Seat) {
    const dice = this.#dice;
    for (const one of this.#seats) if (dice.percent(50) || one === seat) await this.#follow(one);
    await this.#untilPending(seat, BACKLOG);
    if (dice.percent(20)) await seat.tab.run(({ status }) => status.retry());
    if (!dice.percent(10)) return;
    const cancel = ({ status }: App, key: string) => {
      const runs = status.runs().filter((run) => run.key === key && run.state !== 'failed');
      status.cancel(key);
      return runs.map(({ payload }) => payload.name);
    };
    const key = dice.pick(Object.keys(KEYS));
    for (const name of await seat.tab.run(cancel, key)) this.#cancelled.add(name);
  }

  /** Fires bursts of a few writes, each once the last is stored. Gives the end of each. */
  #startWriting(seat: Seat, count: number): Promise<void>[] {
    const bursts: Promise<void>[] = [];
    for (let left = count; left > 0;) {
      const size = Math.min(left, 1 + this.#dice.below(4));
      const key = this.#dice.pick(Object.keys(KEYS));
      const earlier = bursts.at(-1) ?? Promise.resolve();
      bursts.push(earlier.then(() => this.#write(seat, key, size)));
      left -= size;
    }
    return bursts;
  }

  async #write({ tab, page, end }: Seat, key: string, size: number) {
    if (end.signal.aborted) return;
    const user = await unlessEnded(
      tab.run((app) => app.user()),
      end.signal,
    );
    if (!user || end.signal.aborted) return;
    const rule = KEYS[key]!;
    const writes = Array.from({ length: size }, (): Write => {
      const firedAt = ++this.#clock;
      return { name: `${key}${firedAt}`, user, rule, page, firedAt };
    });
    this.writes.push(...writes);
    const write = async (app: App, user: string, names: string[], rule: Rule): Promise<string[]> =>
      app.user() === user ? app.write(names, rule) : [];
    const names = writes.map(({ name }) => name);
    const stored = await unlessEnded(tab.run(write, user, names, rule), end.signal);
    for (const one of writes) if (stored?.includes(one.name)) one.storedAt = ++this.#clock;
  }

  /** @param othersHaveWritten Resolves when the other tabs have stored this round's writes. */
  async #strike(fault: Fault, seat: Seat, othersHaveWritten: () => Promise<unknown>) {
    const { tab } = seat;
    const { server } = this.#site;
    switch (fault) {
      case 'reload':
        seat.end.abort();
        return tab.reload();
      case 'close':
      case 'crash':
        seat.end.abort();
        if (fault === 'crash') await tab.crash();
        await tab.close();
        seat.tab = await this.#open();
        return;
      case 'kill':
        for (const { end } of this.#seats) end.abort();
        await this.#site.kill();
        for (const one of this.#seats) one.tab = await this.#open();
        return this.#changeUser(seat, this.#user);
      case 'change of user':
        return this.#changeUser(
          seat,
          USERS.find((user) => user !== this.#user)!,
        );
      case 'freeze':
        // The others must be able to store. But Chromium lets it keep a lock whose grant is on its way, so a key may wait.
        await tab.setLifecycle('frozen');
        await othersHaveWritten();
        return tab.setLifecycle('active');
      case 'back and forward':
        seat.end.abort();
        await tab.page.goto(`${server.origin}/elsewhere`);
        await othersHaveWritten();
        return tab.goBack();
      case 'outage':
        await server.stop();
        await othersHaveWritten();
        return server.start();
    }
  }

  async #changeUser({ tab }: Seat, user: string) {
    await tab.signOut();
    // The time that a person takes to sign in. Without it, a busy tab may not have heard yet, and only the server can tell.
    const locksHeld = () => tab.run(async () => (await navigator.locks.query()).held);
    await eventually(locksHeld, []);
    await tab.signIn(user);
    this.#user = user;
  }

  /** Until a tab does this or reloads, its app goes on writing as the earlier user. */
  #follow({ tab }: Seat) {
    const follow = (app: App, user: string) => {
      if (app.user() === user) return;
      app.endSession();
      app.user.set(user);
    };
    return tab.run(follow, this.#user);
  }

  #untilPending({ tab }: Seat, most: number) {
    const excess = async () => {
      const pending = (await tab.states()).filter((state) => !state.endsWith('failed'));
      return pending.length > most ? pending : [];
    };
    return expect.poll(excess, { intervals: [50], timeout: 60_000 }).toEqual([]);
  }

  #others(seat: Seat) {
    return this.#seats.filter((one) => one !== seat);
  }

  #open() {
    return this.#site.open(`${++this.#clock}`);
  }

  #newPage() {
    return { page: ++this.#clock, end: new AbortController() };
  }
}

/** A page that is going may answer, fail or say nothing, so the test stops listening to it. */
function unlessEnded<T>(answer: Promise<T>, end: AbortSignal): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const stop = () => resolve(undefined);
    end.addEventListener('abort', stop);
    answer.finally(() => end.removeEventListener('abort', stop)).then(resolve, reject);
  });
}

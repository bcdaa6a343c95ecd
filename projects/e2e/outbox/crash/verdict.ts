// Judges a crash test by the server's log, and by what the pages had promised their users.
import type { Rule } from '../page';
import { isAccepted, type Request } from '../server';

/** One fire. Its times count the test's own steps, so they compare across tabs. */
export interface Write {
  readonly name: string;
  readonly user: string;
  readonly rule: Rule;
  /** Which load of which tab fired it. */
  readonly page: number;
  readonly firedAt: number;
  /** Set once the test has heard that the status showed it as `stored`. */
  storedAt?: number;
}

export interface History {
  /** In the order in which they were asked for. */
  readonly writes: readonly Write[];
  readonly log: readonly Request[];
  /** The names that a status listed as failed at the end. */
  readonly failed: ReadonlySet<string>;
  /** The names that a status listed as pending when their key was cancelled. */
  readonly cancelled: ReadonlySet<string>;
}

export type Fate = 'accepted' | 'failed' | 'cancelled' | 'replaced' | 'never stored' | 'lost';

/** Each broken promise, as a sentence. */
export function violationsOf(history: History): string[] {
  const lost = [...fatesOf(history)].filter(([, fate]) => fate === 'lost');
  return [
    ...lost.map(([name]) => `${name} was stored, and is lost`),
    ...outOfOrder(history),
    ...misnamed(history),
    ...asAnotherUser(history),
  ];
}

/** What became of each write, by its name. */
export function fatesOf({ writes, log, failed, cancelled }: History): Map<string, Fate> {
  const accepted = new Set(log.filter(isAccepted).map(({ name }) => name));
  const endOf = ({ name }: Write): Fate | undefined => {
    if (accepted.has(name)) return 'accepted';
    if (failed.has(name)) return 'failed';
    return cancelled.has(name) ? 'cancelled' : undefined;
  };
  const fates = new Map<string, Fate>();
  for (const line of linesOf(writes)) {
    const ended = line.filter(endOf);
    for (const write of line) {
      const isReplaced = () =>
        write.rule === 'overwrite' && ended.some((other) => !precedes(other, write));
      const missing = write.storedAt === undefined ? 'never stored' : 'lost';
      fates.set(write.name, endOf(write) ?? (isReplaced() ? 'replaced' : missing));
    }
  }
  return fates;
}

/** No request of a write comes after one of a later write, not even a repeat. */
function outOfOrder({ writes, log }: History): string[] {
  const violations: string[] = [];
  for (const line of linesOf(writes)) {
    const byName = new Map(line.map((write) => [write.name, write]));
    const arrived = new Set<Write>();
    // A refused write that is retried goes to the back.
    const refused = new Set<Write>();
    for (const { name, answer } of log) {
      const write = byName.get(name);
      if (!write || refused.has(write)) continue;
      const later = [...arrived].find((other) => precedes(write, other));
      if (later) violations.push(`${name} arrived after ${later.name}`);
      arrived.add(write);
      if (answer === 422) refused.add(write);
    }
  }
  return violations;
}

/** A write has one idempotency key, which no other has. */
function misnamed({ log }: History): string[] {
  const keys = new Map<string, string>();
  const names = new Map<string, string>();
  const violations: string[] = [];
  for (const { name, idempotencyKey: key } of log) {
    if ((keys.get(name) ?? key) !== key) violations.push(`${name} changed its idempotency key`);
    if ((names.get(key) ?? name) !== name) violations.push(`${name} has another's idempotency key`);
    keys.set(name, key);
    names.set(key, name);
  }
  return violations;
}

/** A request with no cookie is nobody's, and gets a 401. */
function asAnotherUser({ writes, log }: History): string[] {
  const authors = new Map(writes.map(({ name, user }) => [name, user]));
  return log.flatMap(({ name, user, cookieUser = user }) => {
    const other = [user, cookieUser].find((one) => one !== authors.get(name));
    return other ? `${name} of ${authors.get(name)} went as ${other}` : [];
  });
}

/** Writes that two tabs made at once may take either order. */
function precedes(one: Write, other: Write): boolean {
  if (one.page === other.page) return one.firedAt < other.firedAt;
  return (one.storedAt ?? Infinity) < other.firedAt;
}

/** The writes of each user and key. */
function linesOf(writes: readonly Write[]): Write[][] {
  const lines = new Map<string, Write[]>();
  for (const write of writes) {
    const id = `${write.user} ${write.name.charAt(0)}`;
    if (!lines.get(id)?.push(write)) lines.set(id, [write]);
  }
  return [...lines.values()];
}

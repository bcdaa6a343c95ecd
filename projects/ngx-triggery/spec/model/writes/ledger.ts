// What user code has seen of each write, and what must hold of that. It knows nothing of the engine.
import assert from 'node:assert/strict';
import type { CallStep, RuleSpec } from './story';

export interface Write extends Pick<CallStep, 'key' | 'ends'> {
  readonly rule: RuleSpec;
  readonly firedAt: number;
  /** Its place in the order: that of its fire, or of the `retry()` that ran it again. */
  place: number;
  state: 'live' | 'done' | 'failed' | 'cancelled' | 'forgotten';
  /** Since it was fired or run again. */
  attempts: number;
  isOpen: boolean;
  /** Whether its `result` has come. */
  hasResult: boolean;
  idempotencyKey?: string;
}

const keepsEach = ({ policy }: RuleSpec) => policy === 'queue' || policy === 'take-every';
const isRerun = ({ place, firedAt }: Write) => place !== firedAt;

export class Ledger {
  readonly writes: Write[] = [];
  readonly left = new Set<RuleSpec>();
  /** How many runs have failed in their last attempt. */
  failures = 0;
  /** The rules of which any attempt has failed. */
  readonly troubled = new Set<RuleSpec>();
  readonly #starts: { write: Write; place: number }[] = [];
  #clock = 0;

  constructor(readonly limit: number) {}

  of(rule: RuleSpec, key?: string) {
    return this.writes.filter((write) => write.rule === rule && (key ?? write.key) === write.key);
  }

  fired(rule: RuleSpec, { key, ends }: CallStep) {
    const firedAt = ++this.#clock;
    const progress = { state: 'live', attempts: 0, isOpen: false, hasResult: false } as const;
    const write: Write = { rule, key, ends, firedAt, place: firedAt, ...progress };
    if (!keepsEach(rule)) this.mark(this.of(rule, key), 'failed', 'forgotten');
    this.writes.push(write);
    return write;
  }

  mark(writes: Write[], from: Write['state'], to: Write['state']) {
    for (const write of writes) if (write.state === from) write.state = to;
  }

  /** @param standing The failures that the status lists, in its order. */
  retried(standing: Write[]) {
    for (const write of standing) {
      Object.assign(write, { state: 'live', attempts: 0, place: ++this.#clock });
    }
  }

  started(write: Write, idempotencyKey: string) {
    const { rule, key, place, firedAt } = write;
    const isInLine = (other: Write) =>
      other.key === key && (other.rule === rule || (rule.inLane && other.rule.inLane));
    const open = this.writes.filter(({ isOpen }) => isOpen);
    const before = this.#starts.filter((start) => isInLine(start.write));
    write.idempotencyKey ??= idempotencyKey;
    assert.equal(write.state, 'live', 'only a live write is performed');
    assert.equal(idempotencyKey, write.idempotencyKey, 'a write keeps its idempotency key');
    if (rule.policy !== 'take-every') {
      assert(!open.some(isInLine), 'one run of a key at a time');
      // Outside a lane, a run that is retried needn't wait for a debounce.
      const passed = before.filter((start) => rule.inLane || !isRerun(start.write));
      assert(
        passed.every((start) => start.place <= place),
        'in the order of the fires',
      );
    }
    if (!keepsEach(rule)) {
      const newer = before.some((one) => one.write.rule === rule && one.write.firedAt > firedAt);
      assert(!newer, 'never old over new');
    }
    if (rule.inLane) {
      assert(open.filter((other) => other.rule.inLane).length < this.limit, "the lane's limit");
    }
    write.attempts++;
    write.isOpen = true;
    this.#starts.push({ write, place });
  }

  attemptFailed(write: Write) {
    this.troubled.add(write.rule);
    if (write.attempts < write.rule.attempts) return;
    write.state = 'failed';
    this.failures++;
  }

  /** Whether nothing excuses a write from being performed. */
  isOwed(write: Write) {
    const { rule, key, state, attempts, place } = write;
    if (state !== 'live' || (rule.policy === 'take-latest' && this.left.has(rule))) return false;
    const isReplaceable = !keepsEach(rule) || (rule.debounces && !attempts && !isRerun(write));
    const next = this.of(rule, key).find(({ firedAt }) => firedAt > write.firedAt);
    if (!isReplaceable || !next) return true;
    // Another rule's run that was fired in between, and performed, counted on it.
    const isBetween = (start: { write: Write; place: number }) =>
      start.write.rule.inLane &&
      start.write.rule !== rule &&
      start.write.key === key &&
      start.place > place &&
      start.place < next.firedAt;
    return rule.inLane && this.#starts.some(isBetween);
  }

  /** Whether its failure has to show in the status. */
  mustStand(write: Write) {
    const isNewest = this.of(write.rule, write.key).at(-1) === write;
    return write.state === 'failed' && (keepsEach(write.rule) || isNewest);
  }
}

import type { RegistrationView, RunView } from './views';

/** What to register. */
export interface PortRequest {
  readonly kind: RegistrationView['kind'];
  readonly name: string;
  readonly callback: (payload: never) => unknown;
  /** The scope id that the user asked for. */
  readonly scope?: string;
  readonly abortable?: boolean;
  /** A mock outranks every owner, in every scope instance. */
  readonly isMock?: boolean;
  /** Called when the registration has ended, for whatever reason. */
  readonly onEnd?: () => void;
}

/** What gives a condition: a registration, or the trigger itself. */
export interface Getter {
  invoke(payload: unknown, run: RunView): unknown;
}

/** What performs an action: a registration, or the trigger itself. */
export interface Reactor extends Getter {
  readonly abortable: boolean;
  /** When it came and left, on the runtime's clock. `leftAt` is `Infinity` while it is here. */
  readonly cameAt: number;
  readonly leftAt: number;
  /** One that has left may still serve earlier fires. Once it has ended, it is never called. */
  readonly ended?: boolean;
  /** Whether its owner was destroyed, so that nothing is to wait for it. */
  readonly departed?: boolean;
  /** What it has in flight. */
  readonly work?: Set<Work>;
}

/** What a reactor has returned, and that has yet to settle. */
export interface Work {
  /** Cancels it if it may be cancelled. */
  cancel(): void;
  /** Cancels it if it may be cancelled. Otherwise it goes on, and nothing waits for it. */
  release(): void;
}

/** A getter, an action's owner or a listener, from its registering until its end. */
export class Registration implements RegistrationView, Reactor {
  readonly kind: PortRequest['kind'];
  readonly name: string;
  readonly scopeId: string;
  readonly isMock: boolean;
  readonly abortable: boolean;
  readonly cameAt: number;
  #leftAt = Infinity;
  #departed = false;
  #request: PortRequest | undefined;
  #work: Set<Work> | undefined;

  constructor(request: PortRequest, scopeId: string, now: number) {
    this.kind = request.kind;
    this.name = request.name;
    this.scopeId = scopeId;
    this.isMock = !!request.isMock;
    this.abortable = !!request.abortable;
    this.cameAt = now;
    this.#request = request;
  }

  get leftAt(): number {
    return this.#leftAt;
  }

  get departed(): boolean {
    return this.#departed;
  }

  get ended(): boolean {
    return !this.#request;
  }

  get work(): Set<Work> {
    this.#work ??= new Set();
    return this.#work;
  }

  invoke(payload: unknown): unknown {
    const callback = this.#request?.callback;
    return callback?.(payload as never);
  }

  depart(now: number): void {
    this.#departed = true;
    this.#leftAt = Math.min(this.#leftAt, now);
    this.#work?.forEach((work) => work.release());
  }

  /** Lets go of the user's callback, since a pending call may keep this object for long. */
  end(now: number): void {
    const onEnd = this.#request?.onEnd;
    this.#request = undefined;
    this.#leftAt = Math.min(this.#leftAt, now);
    this.#work?.forEach((work) => work.cancel());
    onEnd?.();
  }
}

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

/** A condition or an action that the trigger itself supplies. Every registration outranks it. */
export interface DeclaredPort {
  invoke(payload: unknown, run: RunView): unknown;
}

/** What a reactor has returned, and that has yet to settle. */
export interface Work {
  cancel(): void;
}

/** A getter, an action's owner or a listener, from its registering until it leaves. */
export class Registration implements RegistrationView {
  readonly kind: PortRequest['kind'];
  readonly name: string;
  readonly scopeId: string;
  readonly isMock: boolean;
  readonly abortable: boolean;
  /** On the runtime's clock. */
  readonly cameAt: number;
  #leftAt = Infinity;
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

  /** On the runtime's clock. It is `Infinity` while the registration is here. */
  get leftAt(): number {
    return this.#leftAt;
  }

  get ended(): boolean {
    return !this.#request;
  }

  /** What this reactor has in flight. */
  get work(): Set<Work> {
    this.#work ??= new Set();
    return this.#work;
  }

  invoke(payload: unknown): unknown {
    const callback = this.#request?.callback;
    return callback?.(payload as never);
  }

  /** Lets go of the user's callback, since a pending call may keep this object for long. */
  end(now: number): void {
    const onEnd = this.#request?.onEnd;
    this.#request = undefined;
    this.#leftAt = now;
    this.#work?.forEach((work) => work.cancel());
    onEnd?.();
  }
}

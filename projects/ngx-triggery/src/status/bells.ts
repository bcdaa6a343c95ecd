import { signal, untracked } from '@angular/core';

/** Its signal holds it, so it lives for as long as a template, a computed or an effect has listened to it. */
class Bell {
  readonly listen = signal<Bell>(this, { equal: () => false });
}

/** A signal for each key that somebody reads, so that a change to one key wakes no other's readers. */
export class Bells {
  readonly #byKey = new Map<unknown, WeakRef<Bell>>();
  readonly #cleaner: FinalizationRegistry<unknown>;

  /** @param onUnheard Told of a key that nobody reads any more. */
  constructor(onUnheard: (key: unknown) => void) {
    this.#cleaner = new FinalizationRegistry((key) => {
      if (this.isHeard(key)) return;
      this.#byKey.delete(key);
      onUnheard(key);
    });
  }

  listen(key: unknown): void {
    let bell = this.#byKey.get(key)?.deref();
    if (!bell) {
      bell = new Bell();
      this.#byKey.set(key, new WeakRef(bell));
      this.#cleaner.register(bell, key);
    }
    bell.listen();
  }

  ring(key: unknown): void {
    const bell = this.#byKey.size ? this.#byKey.get(key)?.deref() : undefined;
    if (bell) untracked(() => bell.listen.set(bell));
  }

  isHeard(key: unknown): boolean {
    return !!this.#byKey.get(key)?.deref();
  }
}

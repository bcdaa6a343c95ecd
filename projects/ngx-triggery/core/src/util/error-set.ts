/** A set of thrown values. Objects are held weakly, since a stream's run may last for days. */
export class ErrorSet {
  readonly #objects = new WeakSet<object>();
  readonly #values = new Set<unknown>();

  add(error: unknown): void {
    if (Object(error) === error) this.#objects.add(error as object);
    else this.#values.add(error);
  }

  has(error: unknown): boolean {
    return this.#objects.has(error as object) || this.#values.has(error);
  }
}

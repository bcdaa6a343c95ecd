/** A binary heap: adding an item and taking the least both take logarithmic time. */
export class Heap<T> {
  readonly #items: T[] = [];
  readonly #precedes: (a: T, b: T) => boolean;

  constructor(precedes: (a: T, b: T) => boolean) {
    this.#precedes = precedes;
  }

  get least(): T | undefined {
    return this.#items[0];
  }

  add(item: T): void {
    let index = this.#items.length;
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (!this.#precedes(item, this.#at(parent))) break;
      this.#items[index] = this.#at(parent);
      index = parent;
    }
    this.#items[index] = item;
  }

  removeLeast(): void {
    const last = this.#items.pop() as T;
    const { length } = this.#items;
    if (!length) return;
    let index = 0;
    for (let child = 1; child < length; child = 2 * index + 1) {
      if (child + 1 < length && this.#precedes(this.#at(child + 1), this.#at(child))) child++;
      if (!this.#precedes(this.#at(child), last)) break;
      this.#items[index] = this.#at(child);
      index = child;
    }
    this.#items[index] = last;
  }

  #at(index: number): T {
    return this.#items[index] as T;
  }
}

import { ɵsupersedes, type ɵClaim, type ɵDisk, type ɵStoredRun } from 'ngx-triggery/outbox';
import { copyAsStored } from './copy-as-stored';

/** The stored runs of one outbox. It uses no timer, so it works under any fake clock. */
export class MemoryDisk implements ɵDisk {
  readonly #runs = new Map<number, ɵStoredRun>();
  readonly #failure: () => Error | undefined;
  #last = 0;
  #claim: ɵClaim | undefined;

  constructor(failure: () => Error | undefined) {
    this.#failure = failure;
  }

  append(run: ɵStoredRun, insteadOf?: number): Promise<number | undefined> {
    return this.#use(() => {
      const copy = copyAsStored(run);
      if (insteadOf && !this.#runs.delete(insteadOf)) return undefined;
      this.#last++;
      this.#runs.set(this.#last, { ...copy, position: this.#last });
      return this.#last;
    });
  }

  amend(position: number, changes: Partial<ɵStoredRun>): Promise<unknown> {
    return this.#use(() => {
      const run = this.#runs.get(position);
      if (run) this.#runs.set(position, { ...run, ...changes });
    });
  }

  erase(position: number): Promise<unknown> {
    return this.#use(() => this.#runs.delete(position));
  }

  fetchRuns(positions: number[], after: number): Promise<ɵStoredRun[]> {
    return this.#use(() => {
      const later = Array.from({ length: this.#last - after }, (_, index) => after + index + 1);
      return copyAsStored([...positions, ...later].flatMap((one) => this.#runs.get(one) ?? []));
    });
  }

  stake(claim: ɵClaim | undefined): Promise<ɵClaim | undefined> {
    return this.#use(() => {
      if (claim && ɵsupersedes(claim, this.#claim)) this.#claim = claim;
      return this.#claim;
    });
  }

  #use<T>(work: () => T): Promise<T> {
    const failure = this.#failure();
    return failure ? Promise.reject(failure) : new Promise((resolve) => resolve(work()));
  }
}

import {
  ɵgetOrCreate,
  ɵtrim,
  type RuntimeConfig,
  type ɵEngine,
  type ɵKept,
} from 'ngx-triggery/core';
import { mapLeaves, type Leaf } from './map-leaves';

/** What stands in for a secret. */
export const HIDDEN = '[hidden]';

const DEFAULT_NAMES = [
  'password',
  'passwd',
  'pwd',
  'passphrase',
  'passcode',
  'token',
  'jwt',
  'secret',
  'apiKey',
  'privateKey',
  'authorization',
  'cookie',
  'cardNumber',
  'cardNo',
  'ccNumber',
  'creditCard',
  'cvc',
  'cvv',
];

/** A shorter secret would be found inside other texts by chance. */
const MIN_LENGTH_TO_SEEK = 6;
const MAX_REMEMBERED = 200;

/** Each has a `value`, which is a secret if the `name` is a secret's, or if there is no name. */
const FIELDS_IN_TEXT = [
  // A query, a form's body, or a list of cookies.
  /(?:^|[?&#;,\s])(?<name>[\w.%[\]-]{1,64})=(?<value>[^&#;\s"']+)/g,
  // JSON.
  /"(?<name>[\w -]{1,64})"\s*:\s*"(?<value>[^"\\]*(?:\\.[^"\\]*)*)/g,
  /"(?<name>[\w -]{1,64})"\s*:\s*(?<value>\d+)/g,
  // A credential, a header's line, and a URL with a password.
  /\bBearer (?<value>[\w.~+/=-]{8,})/g,
  /\b(?:authorization|cookie): (?<value>.+)/gi,
  /:\/\/[^\s/:@]{0,64}:(?<value>[^\s/@]{1,256})(?=@)/g,
];

/**
 * Gives a value less its secrets.
 *
 * @param name That of the event or action which it belongs to. It counts only for a bare string.
 * @param isField Whether that name counts for all that the value holds, as a condition's does.
 */
export type Hide = (value: ɵKept, name?: string, isField?: boolean) => ɵKept;

interface Hiding {
  readonly value: ɵKept;
  readonly found: readonly string[];
}

const all = /* @__PURE__ */ new WeakMap<ɵEngine, Secrets>();

export function secretsOf(engine: ɵEngine): Secrets {
  const { secrets = [] } = engine.settings as RuntimeConfig;
  return ɵgetOrCreate(all, engine, () => new Secrets([...DEFAULT_NAMES, ...secrets]));
}

/** Hides the values of fields by their names. A value keeps its shape, so that a copied test still runs. */
export class Secrets {
  readonly #names: readonly string[];
  /** The latest secrets that no other text is likely to hold by chance. They are hidden in every run. */
  readonly #remembered = new Set<string>();
  /** The panel reads every run four times a second, so both steps keep their results. */
  readonly #byName = new WeakMap<object, Hiding>();
  #byMemory = new WeakMap<object, ɵKept>();

  constructor(names: readonly string[]) {
    this.#names = names.map((name) => wordsOf(name).join('')).filter(Boolean);
  }

  /**
   * Hides the secrets of values that belong together. What one of them holds under a secret's name is
   * hidden in all, since a handler passes it on.
   *
   * @param map Copies the whole, with each of its values put through `hide`.
   * @param found The secrets that are known already. It gets those of the whole.
   */
  hideIn<T>(whole: T, map: (whole: T, hide: Hide) => T, found = new Set<string>()): T {
    const byName = map(whole, (value, name = '', isField = false) => {
      const isSecret = (isField || typeof value === 'string') && this.#isSecret(name);
      const hiding = this.#hideByName(value, isSecret);
      for (const secret of hiding.found) found.add(secret);
      return hiding.value;
    });
    const byMemory = map(byName, (value) => this.#hideByMemory(value));
    if (!found.size) return byMemory;
    const secrets = longestFirst(found);
    return map(byMemory, (value) => mapLeaves(value, (leaf) => without(secrets, leaf)));
  }

  #hideByName(value: ɵKept, isSecret: boolean): Hiding {
    const make = (): Hiding => {
      const found: string[] = [];
      const hideLeaf = (leaf: Leaf, names: readonly string[]): Leaf => {
        const isField = isSecret || this.#leadsToSecret(names);
        const text = typeof leaf === 'string' ? this.#hideInText(leaf, found) : leaf;
        // That it was empty is what a bug report needs to say.
        if (!isField || leaf === '') return text;
        // HttpHeaders keeps the spelling of each name under that name.
        if (String(leaf).toLowerCase() !== names.at(-1)) found.push(String(leaf));
        return HIDDEN;
      };
      const hidden = mapLeaves(value, hideLeaf);
      for (const secret of found) this.#remember(secret);
      return { value: hidden, found };
    };
    return typeof value === 'object' && value && !isSecret
      ? ɵgetOrCreate(this.#byName, value, make)
      : make();
  }

  #hideInText(text: string, found: string[]): string {
    const hideField = (field: string, ...rest: unknown[]): string => {
      const { name, value } = rest.at(-1) as { name?: string; value: string };
      if (!value || value === HIDDEN || (name && !this.#isSecret(name))) return field;
      found.push(value);
      return field.slice(0, -value.length) + HIDDEN;
    };
    return FIELDS_IN_TEXT.reduce((rest, pattern) => rest.replace(pattern, hideField), text);
  }

  /** A word such as the `pending` of `tokenStatus` would be hidden all over the app. */
  #remember(secret: string): void {
    const isWord = secret.length < 20 && !/\d/.test(secret);
    if (isWord || secret.length < MIN_LENGTH_TO_SEEK || this.#remembered.has(secret)) return;
    this.#remembered.add(secret);
    ɵtrim(this.#remembered, MAX_REMEMBERED);
    this.#byMemory = new WeakMap();
  }

  #hideByMemory(value: ɵKept): ɵKept {
    if (!this.#remembered.size || value == null) return value;
    const make = (): ɵKept => {
      const secrets = longestFirst(this.#remembered);
      // Numbered, since two keys of an object can't be the same.
      const hideKey = (key: string, index: number): string =>
        without(secrets, key) === key ? key : `${HIDDEN} ${index + 1}`;
      return mapLeaves(value, (leaf) => without(secrets, leaf), hideKey);
    };
    return typeof value === 'object' ? ɵgetOrCreate(this.#byMemory, value, make) : make();
  }

  /** A name may be spread over a path, as in `cards[0].number`. */
  #leadsToSecret(names: readonly string[]): boolean {
    const path = names.map((name) => name.replace(/s$/, '')).join(' ');
    return this.#isSecret(path) || names.some((name) => this.#isSecret(name));
  }

  /** A secret's name must end where a word does: `csrftoken` and `tokens` are secrets, `tokenizer` isn't. */
  #isSecret(name: string): boolean {
    let start = '';
    return wordsOf(name).some((word) => {
      start += word;
      return this.#names.some((secret) => start.endsWith(secret) || start.endsWith(`${secret}s`));
    });
  }
}

function wordsOf(name: string): string[] {
  const words = name.match(/\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|\p{L}+|\d+/gu) ?? [];
  return words.map((word) => word.toLowerCase());
}

function longestFirst(secrets: ReadonlySet<string>): string[] {
  return [...secrets].sort((a, b) => b.length - a.length);
}

function without(secrets: readonly string[], leaf: Leaf): Leaf {
  const long = secrets.filter(({ length }) => length >= MIN_LENGTH_TO_SEEK);
  if (typeof leaf !== 'string') return long.includes(String(leaf)) ? HIDDEN : leaf;
  if (secrets.includes(leaf)) return HIDDEN;
  const hideAll = (part: string): string =>
    long.reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), part);
  return leaf.split(HIDDEN).map(hideAll).join(HIDDEN);
}

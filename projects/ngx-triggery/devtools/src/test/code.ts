// Writes values as TypeScript. Whatever comes from the app stays inside a string or a comment.
import type { ɵKept } from 'ngx-triggery/core';
import type { KeptError, KeptObject } from '../values/kept';
import { HIDDEN } from '../values/secrets';

const MAX_INLINE_LENGTH = 72;
const ERROR_CLASSES = [
  'Error',
  'EvalError',
  'RangeError',
  'ReferenceError',
  'SyntaxError',
  'TypeError',
  'URIError',
];

/** A string literal. */
export function quote(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|['\u2028\u2029]/g, (part) => {
      if (part === '\\"') return '"';
      if (part === "'") return "\\'";
      return part.length > 1 ? part : `\\u${part.charCodeAt(0).toString(16)}`;
    });
  return `'${escaped}'`;
}

/** A line comment that no text can break out of. */
export function comment(text: string): string {
  return `// ${text.replace(/[\r\n\u2028\u2029]+/g, ' ')}`;
}

export function indent(code: string): string {
  return code.replace(/^(?=.)/gm, '  ');
}

/** Parts between brackets: on one line if they are short, else one a line. */
export function enclose(open: string, parts: readonly string[], close: string): string {
  const inline = parts.join(', ');
  if (inline.length > MAX_INLINE_LENGTH || inline.includes('\n')) {
    return `${open}\n${indent(parts.map((part) => `${part},`).join('\n'))}\n${close}`;
  }
  return open === '{' && inline ? `{ ${inline} }` : `${open}${inline}${close}`;
}

/** Writes the values of one test, and lists what it couldn't write. */
export class ValueWriter {
  readonly #gaps = new Set<string>();
  #usesStandIn = false;
  #lacksSecret = false;

  /** One sentence for each thing that the test lacks. */
  get gaps(): string[] {
    return [...this.#gaps];
  }

  /** Whether any code calls `notRecorded`. */
  get usesStandIn(): boolean {
    return this.#usesStandIn;
  }

  /** Whether a value for the rule has a stand-in for a secret. */
  get lacksSecret(): boolean {
    return this.#lacksSecret;
  }

  addGap(gap: string): void {
    this.#gaps.add(gap);
  }

  /** Code that makes a value for the rule. `label` says where it was found. */
  input(value: ɵKept, label: string): string {
    return this.#write(value, { label, isExpected: false });
  }

  /** Code that a value of the rule must equal. */
  expected(value: ɵKept, label: string): string {
    return this.#write(value, { label, isExpected: true });
  }

  #write(value: ɵKept, use: Use): string {
    if (typeof value === 'string') return this.#text(value, use);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value !== 'object' || !value) return Object.is(value, -0) ? '-0' : String(value);
    switch (value.kind) {
      case 'date':
        return dateOf(value.time);
      case 'url':
        if (use.isExpected && value.text.includes(HIDDEN)) return 'expect.any(URL)';
        return `new URL(${this.#text(value.text, use)})`;
      case 'regexp':
        return regExpOf(value.text);
      case 'opaque':
        return this.#standIn(value.text, use);
      case 'error':
        return this.#error(value, use);
      case 'object':
        return this.#object(value, use);
      default: {
        if (this.#isCut(value.items.length, value.size, use)) return 'expect.anything()';
        const items = value.items.map((item) => this.#write(item, use));
        const list = enclose('[', items, ']');
        if (value.kind === 'array') return list;
        return value.kind === 'set' ? `new Set(${list})` : `new Map<unknown, unknown>(${list})`;
      }
    }
  }

  #text(text: string, { isExpected }: Use): string {
    if (!text.includes(HIDDEN)) return quote(text);
    // The rule may make something else of the stand-in, as `Bearer ${token}` does.
    if (isExpected) return 'expect.anything()';
    this.#lacksSecret = true;
    return quote(text);
  }

  #standIn(text: string, { label, isExpected }: Use): string {
    this.addGap(`${label} held ${text}, which can't be written.`);
    if (isExpected) return 'expect.anything()';
    this.#usesStandIn = true;
    return `notRecorded(${quote(text)})`;
  }

  #object(value: KeptObject, use: Use): string {
    if (this.#isCut(value.fields.length, value.size, use)) return 'expect.anything()';
    const fields = enclose('{', this.#fields(value, use), '}');
    // `toEqual` doesn't compare classes, but a rule may call a method or use `instanceof`.
    if (value.className === 'Object' || use.isExpected) return fields;
    this.addGap(
      `${use.label} held an instance of ${nameOfClass(value.className)}. Only its fields are written.`,
    );
    return fields;
  }

  #error(error: KeptError, use: Use): string {
    const { name, message, cause, className } = error;
    // Test runners differ in which other parts of two errors they compare.
    if (use.isExpected) {
      return `expect.objectContaining(${enclose('{', [`name: ${quote(name)}`, `message: ${this.#text(message, use)}`], '}')})`;
    }
    if (className === 'DOMException') return `new DOMException(${quote(message)}, ${quote(name)})`;
    const type = ERROR_CLASSES.includes(className) ? className : 'Error';
    if (type !== className) {
      this.addGap(
        `${use.label} held an instance of ${nameOfClass(className)}. It is written as an Error.`,
      );
    }
    this.#isCut(error.fields.length, error.size, use);
    const options = cause === undefined ? '' : `, { cause: ${this.#write(cause, use)} }`;
    const made = `new ${type}(${quote(message)}${options})`;
    const fields = [
      ...(name === type ? [] : [`name: ${quote(name)}`]),
      ...this.#fields(error, use),
    ];
    return fields.length ? `Object.assign(${made}, ${enclose('{', fields, '}')})` : made;
  }

  #fields({ fields }: KeptObject | KeptError, use: Use): string[] {
    return fields.map(([key, value]) => `${keyOf(key)}: ${this.#write(value, use)}`);
  }

  /** Notes a collection that was too large to keep. Returns whether that leaves nothing to expect. */
  #isCut(kept: number, size: number, { label, isExpected }: Use): boolean {
    if (kept === size) return false;
    this.addGap(`${label} was too large: ${kept} of ${size} entries were recorded.`);
    return isExpected;
  }
}

interface Use {
  readonly label: string;
  readonly isExpected: boolean;
}

/** A name of one or two letters is a minifier's, and says nothing. */
function nameOfClass(name: string): string {
  return name.length > 2 ? name : 'a class';
}

function keyOf(key: string): string {
  // Written plainly, it would set the prototype.
  if (key === '__proto__') return `[${quote(key)}]`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key);
}

function dateOf(time: number): string {
  return Number.isNaN(time) ? 'new Date(NaN)' : `new Date(${quote(new Date(time).toISOString())})`;
}

function regExpOf(text: string): string {
  const end = text.lastIndexOf('/');
  return `new RegExp(${quote(text.slice(1, end))}, ${quote(text.slice(end + 1))})`;
}

import type { ɵRunLog } from 'ngx-triggery/core';

/** A call of a method or a function, with what it is called on. */
const CALL = /(this\.)?((?:[#\w$]+\??\.)*[#\w$]+)\)?\(/g;
/** What is called in any handler, by the language or by a compiler. */
const PLUMBING =
  /^(async|function|if|for|while|switch|catch|return|await|__\w+|(\w+\.)?inject\d*)$/;

/** `Table: api.save`: the class that made a task, and what its handler calls. Either may be unknown. */
export function taskNameOf(clues: ɵRunLog['clues']): string | undefined {
  if (!clues) return undefined;
  // A bundler may put an underscore before a class's name.
  const owner = /^\s*at new _?([\w$]+)/m.exec(clues.stack)?.[1];
  const calls = [...clues.code.matchAll(CALL)].filter(([, , name = '']) => !PLUMBING.test(name));
  const work = (calls.find(([, onThis]) => onThis) ?? calls[0])?.[2];
  return [owner, work].filter(Boolean).join(': ') || undefined;
}

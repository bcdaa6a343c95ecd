import { createRequire } from 'node:module';
import { posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Ng from '@angular/compiler' with { 'resolution-mode': 'import' };
import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import { Failure } from '../failure.cjs';
import { type Place, placeOf } from './wiring.cjs';

export type Compiler = typeof Ng;

export interface Template {
  readonly text: string;
  readonly placeAt: (offset: number) => Place;
}

/** The matches of a pattern in a component's template, each with its place. */
export function searchTemplate(
  analysis: Analysis,
  component: ts.ClassDeclaration,
  pattern: RegExp,
): { match: RegExpExecArray; place: Place }[] {
  const template = templateOf(analysis, component);
  if (!template || !('placeAt' in template)) return [];
  return [...template.text.matchAll(pattern)].map((match) => ({
    match,
    place: template.placeAt(match.index),
  }));
}

/** A component's template, or the node that hides it. */
export function templateOf(
  analysis: Analysis,
  component: ts.ClassDeclaration,
): Template | ts.Node | undefined {
  const { values } = analysis;
  const metadata = analysis.decoratorOf(component, 'Component')?.arguments[0];
  if (!metadata) return undefined;
  const { known, unknown } = values.members(metadata);
  const url = known.get('templateUrl');
  const member = url ?? known.get('template');
  const text = member && values.text(member);
  if (!member || text === undefined) return member ?? unknown[0];
  return url ? readFile(component, text, url) : readInline(values.only(member) ?? member, text);
}

function readFile(component: ts.Node, url: string, member: ts.Node): Template {
  const file = posix.join(posix.dirname(component.getSourceFile().fileName), url);
  const text = ts.sys.readFile(file);
  if (text === undefined) {
    throw new Failure(`The template ${url} does not exist.`, placeOf(member));
  }
  return { text, placeAt: (offset) => ({ file, line: 1 + lineBreaksIn(text.slice(0, offset)) }) };
}

function readInline(literal: ts.Node, text: string): Template {
  const { file, line } = placeOf(literal);
  // Where the text has other lines than its source, as with `\n`, only its start is certain.
  const keepsLines = lineBreaksIn(text) === lineBreaksIn(literal.getText());
  return {
    text,
    placeAt: (offset) => ({
      file,
      line: line + (keepsLines ? lineBreaksIn(text.slice(0, offset)) : 0),
    }),
  };
}

function lineBreaksIn(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

/** The application's own Angular compiler, which knows the syntax of its templates. */
export async function loadCompiler(from: string): Promise<Compiler> {
  let file: string;
  try {
    file = createRequire(from).resolve('@angular/compiler');
  } catch {
    throw new Failure("Can't read the templates without @angular/compiler. Install it.");
  }
  return (await import(pathToFileURL(file).href)) as Compiler;
}

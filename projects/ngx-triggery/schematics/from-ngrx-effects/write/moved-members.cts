// A method or constant that a trigger needs moves out of its class, to the top level of the file.
import ts from 'typescript';
import { hasModifier, nameOf } from '../../../tools/analysis/syntax.cjs';
import { list } from '../../source/layout.cjs';
import { dependencyAt, type Dependency } from '../read/dependencies.cjs';
import { dependenciesOfMethod, memberAt, type Movable } from '../read/members.cjs';
import type { Layout } from './function-layout.cjs';
import { copy, copyRange, type Replacer } from './text.cjs';

/** The top-level name of each member that has moved. */
export type MovedNames = ReadonlyMap<ts.Node | undefined, string>;

/** Rewrites the uses of moved members. A method is given the dependencies that it had on `this`. */
export function movedMemberReplacer(
  checker: ts.TypeChecker,
  names: MovedNames,
  writeDependency: (dependency: Dependency, use: ts.Node) => string,
  replaceInside: Replacer,
): Replacer {
  return (node) => {
    if (!ts.isCallExpression(node)) return names.get(memberAt(checker, node));
    const method = memberAt(checker, node.expression);
    const name = names.get(method);
    if (!name || !method || !ts.isMethodDeclaration(method)) return undefined;
    const given = dependenciesOfMethod(checker, method).map((it) => writeDependency(it, node));
    if (given.length === 0) return undefined;

    const typeArguments = copyRange(node, node.expression.end, node.arguments.pos);
    const inside: Replacer = (inner) => (inner === node ? undefined : replaceInside(inner));
    const rest = copyRange(node, node.arguments.pos, node.end, inside);
    const [, lineBreak] = /^(\n\s*)/.exec(rest) ?? [];
    const before = node.arguments.length === 0 ? '' : lineBreak ? ',' : ', ';
    return `${name}${typeArguments}${lineBreak ?? ''}${given.join(', ')}${before}${rest}`;
  };
}

export function writeMovedMember(
  checker: ts.TypeChecker,
  member: Movable,
  names: MovedNames,
  { indent, room }: Layout,
): string {
  const replace: Replacer = (node) =>
    moved(node) ?? (memberAt(checker, node) && dependencyAt(checker, node)?.name);
  const moved = movedMemberReplacer(checker, names, ({ name }) => name, replace);
  const name = names.get(member) ?? nameOf(member);
  const after = (position: number): string => copyRange(member, position, member.end, replace);
  if (ts.isPropertyDeclaration(member)) {
    return `const ${name}${after(member.name.end)}`;
  }

  const keyword = hasModifier(member, ts.ModifierFlags.Async) ? 'async function' : 'function';
  const given = dependenciesOfMethod(checker, member).map((it) => `${it.name}: ${it.type}`);
  if (given.length === 0) return `${keyword} ${name}${after(member.name.end)}`;
  const open = `${keyword} ${name}${copyRange(member, member.name.end, member.parameters.pos)}`;
  const parameters = [...given, ...member.parameters.map((it) => copy(it, replace))];
  const close = member.type ? `): ${copy(member.type)}` : ')';
  const body = member.body ? copy(member.body, replace) : '';
  return `${list(open, parameters, close, indent, room - ' {'.length)} ${body}`;
}

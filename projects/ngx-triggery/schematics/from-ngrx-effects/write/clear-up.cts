import ts from 'typescript';
import { contains, descendants } from '../../../tools/analysis/syntax.cjs';
import { commentsAround, commentsIn } from '../../source/comments.cjs';
import type { Editor } from '../../source/editor.cjs';
import { asDependency, ngrxToken } from '../read/dependencies.cjs';
import { usesOfMember } from '../read/members.cjs';
import { type MovedNames, movedMemberReplacer } from './moved-members.cjs';
import type { Replacer } from './text.cjs';

/** Takes out of a class what has moved and what only that used, and adds `code`. Tells if the class went. */
export function clearUp(
  checker: ts.TypeChecker,
  editor: Editor,
  owner: ts.ClassDeclaration,
  gone: readonly ts.Node[],
  movedNames: MovedNames,
  code: string,
): boolean {
  const stays = (node: ts.Node): boolean => !gone.some((member) => contains(member, node));
  const constructor = owner.members.find(ts.isConstructorDeclaration);
  const passed = new Set<ts.Node>();
  const replace: Replacer = (node) => rewrite(node);
  const rewrite = movedMemberReplacer(
    checker,
    movedNames,
    ({ declaration, name }) => {
      passed.add(declaration);
      return `this.${name}`;
    },
    replace,
  );
  const rewrites = new Map<ts.Node, string>();
  descendants(owner, (node) => {
    const text = stays(node) ? rewrite(node) : undefined;
    if (text !== undefined) rewrites.set(node, text);
    return text === undefined && stays(node);
  });

  const isFreed = (member: ts.Node): boolean => {
    const dependency = asDependency(checker, member);
    if (!dependency || passed.has(member)) return false;
    const uses = usesOfMember(member);
    // One that nothing ever used may be there to have its service created.
    return uses.length > 0 ? !uses.some(stays) : !!ngrxToken(checker, dependency.token);
  };
  const parameters = constructor?.parameters.filter(isFreed) ?? [];
  const isIdle = (member: ts.Node): boolean =>
    ts.isSemicolonClassElement(member) ||
    (member === constructor &&
      parameters.length === constructor.parameters.length &&
      constructor.body?.statements.length === 0);
  const freed = owner.members.filter((member) => isFreed(member) || isIdle(member));

  if (owner.members.every((member) => gone.includes(member) || freed.includes(member))) {
    const hasHeading = commentsAround(owner).above.length > 0 && /^\/[/*]/.test(code);
    // The comments on what is gone go below the code, where they don't seem to describe it.
    const parts = [hasHeading ? `\n${code}` : code, commentsOutside(owner, gone).join('\n')];
    editor.replace(owner, parts.filter(Boolean).join('\n\n'));
    return true;
  }
  for (const member of gone) editor.removeLines(member, commentsAround(member));
  for (const member of freed) {
    const comments = commentsIn(member).map(({ text }) => text);
    if (comments.length > 0) editor.replace(member, comments.join('\n'));
    else editor.removeLines(member);
  }
  if (constructor && !freed.includes(constructor))
    editor.removeItems(constructor.parameters, parameters);
  for (const [node, text] of rewrites) editor.replace(node, text);
  editor.insert(commentsAround(owner).end, `\n\n${code}`);
  return false;
}

/** The comments of a class that belong to none of these members. */
function commentsOutside(owner: ts.Node, members: readonly ts.Node[]): string[] {
  const spans = members.map(commentsAround);
  return commentsIn(owner)
    .filter(({ position }) => !spans.some(({ start, end }) => start <= position && position < end))
    .map(({ text }) => text);
}

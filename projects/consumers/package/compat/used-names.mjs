// Finds which of the package's exports and members a TypeScript project uses, by asking the compiler.
import path from 'node:path';
import ts from 'typescript';

/**
 * @returns `usesExport(module, name)`, and `usesMember(module, path)` for a path such as
 * `Middleware.onSkip.reason`, where each step is a member of the step before, of its elements, or of
 * what it takes or returns.
 */
export function readUses(folder) {
  const { config } = ts.readConfigFile(path.join(folder, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, folder);
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const nodes = fileNames.flatMap((file) => descendantsOf(program.getSourceFile(file)));

  // The programs compile with `noUnusedLocals`, so what they import, they use.
  const imports = nodes.filter(ts.isImportSpecifier);
  const findImport = (module, name) =>
    imports.find(
      (node) =>
        node.parent.parent.parent.moduleSpecifier.text === module &&
        (node.propertyName ?? node.name).text === name,
    );
  const used = new Set(
    nodes.flatMap((node) => membersUsedBy(checker, node)).flatMap(declarationsOf),
  );

  return {
    usesExport: (module, name) => findImport(module, name) !== undefined,
    usesMember(module, memberPath) {
      const [name, ...steps] = memberPath.split('.');
      let symbols = [checker.getAliasedSymbol(findImport(module, name).symbol)];
      for (const step of steps) {
        symbols = symbols
          .flatMap((symbol) => membersOf(checker, symbol))
          .filter((member) => member.name === step);
      }
      return symbols.flatMap(declarationsOf).some((declaration) => used.has(declaration));
    },
  };
}

function membersUsedBy(checker, node) {
  const named = (type, name) => propertiesOf(checker, type).filter((it) => it.name === name.text);
  if (ts.isPropertyAccessExpression(node)) {
    return named(checker.getTypeAtLocation(node.expression), node.name);
  }
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
    return named(checker.getTypeAtLocation(node.parent), node.propertyName ?? node.name);
  }
  if (node.name && ts.isObjectLiteralExpression(node.parent)) {
    return named(checker.getContextualType(node.parent), node.name);
  }
  return [];
}

function membersOf(checker, symbol) {
  const isType = symbol.flags & ts.SymbolFlags.Type;
  const type = isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
  const signatures = partsOf(checker, type).flatMap((part) => part.getCallSignatures());
  const taken = signatures.flatMap(({ parameters }) => parameters);
  return [
    type,
    ...taken.map((parameter) => checker.getTypeOfSymbol(parameter)),
    ...signatures.map((signature) => signature.getReturnType()),
  ].flatMap((each) => propertiesOf(checker, each));
}

function propertiesOf(checker, type) {
  return type ? partsOf(checker, type).flatMap((part) => part.getProperties()) : [];
}

/** Takes a union apart, and an array or a list of arguments. */
function partsOf(checker, type) {
  const known = checker.getBaseConstraintOfType(type) ?? type;
  if (known.isUnion()) return known.types.flatMap((part) => partsOf(checker, part));
  if (!checker.isArrayType(known) && !checker.isTupleType(known)) return [known];
  return checker.getTypeArguments(known).flatMap((part) => partsOf(checker, part));
}

function declarationsOf(symbol) {
  return symbol.declarations ?? [];
}

function descendantsOf(node) {
  const children = [];
  node.forEachChild((child) => void children.push(child));
  return children.flatMap((child) => [child, ...descendantsOf(child)]);
}

// The trace's types are inferred from valibot's schemas. Users get them written out, and so need nothing of valibot.
import { dirname, relative, sep } from 'node:path';
import ts from 'typescript';

const importsValibot = ({ statements }) =>
  statements.some((node) => ts.isImportDeclaration(node) && node.moduleSpecifier.text === 'valibot');

const isType = (node) => ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node);

const isInferred = (node) => ts.isTypeAliasDeclaration(node) && node.type.getText().startsWith('v.Infer');

function printer(checker, aliases, file) {
  function reference(alias) {
    const home = alias.getSourceFile();
    const path = relative(dirname(file.fileName), home.fileName).replaceAll(sep, '/').replace(/\.ts$/, '');
    return home === file ? alias.name.text : `import('./${path}').${alias.name.text}`;
  }

  function property(symbol, indent) {
    const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker));
    const name = symbol.flags & ts.SymbolFlags.Optional ? `${symbol.name}?` : symbol.name;
    const type = print(checker.getTypeOfSymbol(symbol), indent);
    return `${comment && `${indent}/** ${comment} */\n`}${indent}${name}: ${type};\n`;
  }

  function print(type, indent, own) {
    const defined = checker.getNonNullableType(type);
    const alias = aliases.get(defined);
    if (alias && alias !== own) return reference(alias) + (defined === type ? '' : ' | undefined');
    if (type.isUnion()) return type.types.map((member) => print(member, indent)).join(' | ');
    if (checker.isArrayType(type)) return `Array<${print(checker.getTypeArguments(type)[0], indent)}>`;
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return checker.typeToString(type);
    const values = type.getStringIndexType();
    if (values) return `Record<string, ${print(values, indent)}>`;
    const properties = type.getProperties().map((symbol) => property(symbol, `${indent}  `));
    return `{\n${properties.join('')}${indent}}`;
  }

  return (node) => {
    if (!isInferred(node)) return node.getFullText().trim();
    const comment = node.getFullText().slice(0, node.getLeadingTriviaWidth()).trimStart();
    return `${comment}export type ${node.name.text} = ${print(checker.getTypeAtLocation(node), '', node)};`;
  };
}

/** The declarations of each of the program's files that imports valibot, by its name. They hold its types alone. */
export function plainTypes(program) {
  const checker = program.getTypeChecker();
  const files = program.getSourceFiles().filter((file) => !file.isDeclarationFile && importsValibot(file));
  const inferred = files.flatMap(({ statements }) => statements.filter(isInferred));
  const aliases = new Map(inferred.map((node) => [checker.getTypeAtLocation(node), node]));
  const textOf = (file) =>
    `${file.statements
      .filter(isType)
      .map(printer(checker, aliases, file))
      .join('\n\n')}\n`;
  return new Map(files.map((file) => [file.fileName, textOf(file)]));
}

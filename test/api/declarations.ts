import { dirname, join } from "node:path";
import ts from "typescript";

/** Reads only the package's own declarations: those of Node and Fastify would take seconds. */
function programOf(file: string) {
  const options = { noLib: true, types: [], module: ts.ModuleKind.Node16 };
  const host = ts.createCompilerHost(options);
  host.resolveModuleNameLiterals = (names, from) =>
    names.map(({ text }) => ({
      resolvedModule: text.startsWith(".")
        ? { resolvedFileName: join(dirname(from), text.replace(/\.js$/, ".d.ts")), extension: ts.Extension.Dts }
        : undefined,
    }));
  return ts.createProgram([file], options, host);
}

/** The statement of a declaration at the top of a file, or nothing for a member, a parameter or an import. */
function statementOf(declaration: ts.Node): ts.Node | undefined {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return node.parent && ts.isSourceFile(node.parent) && !ts.isExportAssignment(node) ? node : undefined;
}

/**
 * What a `.d.ts` file exports, and then every type that this refers to. They are sorted and have no comments, so that
 * moving or documenting one changes nothing.
 */
export function declarationsOf(file: string): string {
  const program = programOf(file);
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
  const resolved = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const statementsOf = (symbol: ts.Symbol) => (symbol.declarations ?? []).flatMap((node) => statementOf(node) ?? []);

  const module = checker.getSymbolAtLocation(program.getSourceFile(file)!)!;
  const assigned = module.exports?.get(ts.InternalSymbolName.ExportEquals);
  const exports = assigned ? [assigned] : checker.getExportsOfModule(module);
  const exported = new Set(exports.map(resolved));
  const reached = new Set(exported);
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol && statementsOf(resolved(symbol)).length > 0) reached.add(resolved(symbol));
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) statementsOf(symbol).forEach(visit);

  const text = (symbols: ts.Symbol[]) =>
    symbols
      .sort((a, b) => a.name.localeCompare(b.name, "en"))
      .flatMap(statementsOf)
      .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
      .map((printed) => `${printed.replace(/^(export )?(declare )?/, "").replace(/^ *#private;\n/m, "")}\n`)
      .join("");
  const names = exports.map(({ name }) => `${name}\n`).sort();
  const others = [...reached].filter((symbol) => !exported.has(symbol));
  return `# Names\n${names.join("")}\n# Declarations\n${text([...exported])}\n# Reached through them\n${text(others)}`;
}

// Finds cycles of value imports, which make the order of loading matter. Types and `import()` cannot.
import { dirname, join } from 'node:path';
import ts from 'typescript';

/** `import { type A }` still loads the module, since the compiler is told to keep imports as they are written. */
function valueImportsOf(file, text) {
  return ts
    .createSourceFile(file, text, ts.ScriptTarget.Latest)
    .statements.filter((node) => node.moduleSpecifier && !node.isTypeOnly && !node.importClause?.isTypeOnly)
    .map((node) => node.moduleSpecifier.text)
    .filter((specifier) => specifier.startsWith('.'))
    .map((specifier) => join(dirname(file), specifier).replace(/\.js$/, '.ts'));
}

/** Each cycle is a list of files that ends where it began. The layers rule out one between packages. */
export function importCycles(textsByFile) {
  const cycles = [];
  const finished = new Set();
  function visit(file, path) {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file]);
    if (path.includes(file) || finished.has(file) || !textsByFile.has(file)) return;
    for (const imported of valueImportsOf(file, textsByFile.get(file))) visit(imported, [...path, file]);
    finished.add(file);
  }
  for (const file of textsByFile.keys()) visit(file, []);
  return cycles;
}

// Holds the architecture: imports point down the list of layers, go through declared exports and form no cycle.
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';
import { importCycles } from './import-cycles.mjs';
import { ROOT } from './steps.mjs';

/** From the top. Plugins share a layer, so none imports another. */
const LAYERS = [
  'cli',
  'library',
  'studio',
  'lsp',
  'plugin',
  'migrate',
  'prove',
  'fix',
  'analyzer',
  'clients',
  'rules',
  'access',
  'postgres',
  'runners',
  'sql',
  'query',
  'sdk',
  'schema',
];

const root = process.argv[2] ?? ROOT;
const readJson = (path) => JSON.parse(readFileSync(join(root, path), 'utf8'));
const layerOf = (name) => LAYERS.indexOf(name.startsWith('plugin-') ? 'plugin' : name);
const packageOf = (specifier) => specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
const shipped = readJson('package.json').dependencies ?? {};

function faultIn(name, dependencies, file, specifier) {
  if (specifier.startsWith('.')) {
    const leaves = !join(dirname(file), specifier).startsWith(join('packages', name) + sep);
    return leaves ? 'reaches into another package by a relative path' : undefined;
  }
  if (isBuiltin(specifier)) return undefined;
  const imported = packageOf(specifier);
  const isWorkspace = imported.startsWith('@sbtools/');
  if (isWorkspace && layerOf(imported.slice('@sbtools/'.length)) <= layerOf(name))
    return 'does not point down the layers';
  if (!dependencies[imported]) return `is not a dependency of packages/${name}`;
  if (
    isWorkspace &&
    !readJson(`packages/${imported.split('/')[1]}/package.json`).exports?.[`.${specifier.slice(imported.length)}`]
  )
    return 'is not a declared export';
  if (!isWorkspace && shipped[imported] !== dependencies[imported])
    return 'needs the same range in the root package.json, which users install';
  return undefined;
}

function faultsOf(name) {
  if (layerOf(name) < 0) return [`packages/${name} has no layer in ${relative(ROOT, process.argv[1])}`];
  const { dependencies = {} } = readJson(`packages/${name}/package.json`);
  const folder = join('packages', name, 'src');
  const files = readdirSync(join(root, folder), { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  const texts = new Map(files.map((each) => [join(folder, each), readFileSync(join(root, folder, each), 'utf8')]));
  const cycles = importCycles(texts).map((cycle) => `A cycle of value imports: ${cycle.join(' -> ')}`);
  const faults = [...texts].flatMap(([file, text]) => {
    const { importedFiles } = ts.preProcessFile(text, true, true);
    return importedFiles.flatMap(({ fileName }) => {
      const fault = faultIn(name, dependencies, file, fileName);
      return fault ? [`${file}: ${fileName} ${fault}`] : [];
    });
  });
  return [...faults, ...cycles];
}

const faults = readdirSync(join(root, 'packages')).flatMap(faultsOf);
console.log(faults.length > 0 ? faults.join('\n') : 'Imports point down the layers.');
process.exitCode = faults.length > 0 ? 1 : 0;

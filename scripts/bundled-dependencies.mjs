// Every command loads these, and Node takes far longer over their hundred files than over one.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './steps.mjs';

export const BUNDLED = ['commander', 'fastest-levenshtein', 'jsonc-parser', 'picocolors', 'smol-toml', 'zod'];

/** An esbuild plugin. sbt speaks English, and the other locales are half of zod. */
export const trimZod = {
  name: 'trim-zod',
  setup(build) {
    build.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
    build.onResolve({ filter: /^zod$/ }, ({ importer }) =>
      /sdk[\\/]src[\\/]library\.ts$/.test(importer) ? { external: true } : undefined,
    );
  },
};

export const licenceNotices = () =>
  BUNDLED.map((name) => {
    const folder = join(ROOT, 'node_modules', name);
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `# ${name}\n\n${readFileSync(join(folder, file), 'utf8').trim()}\n`;
  }).join('\n');

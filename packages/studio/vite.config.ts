import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  root: here('dashboard'),
  // An install from a git URL is made by npm, which does not link the workspace's packages.
  resolve: { alias: [{ find: /^@sbtools\/([\w-]+)\/(.+)$/, replacement: here('../$1/src/$2.ts') }] },
  esbuild: { jsx: 'automatic' },
  // The server puts each response's own nonce in its place.
  html: { cspNonce: '__CSP_NONCE__' },
  build: {
    outDir: here('../../dist/dashboard'),
    emptyOutDir: true,
    // The content security policy allows no data: URLs.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
    license: { fileName: 'licenses.md' },
    rollupOptions: {
      onwarn(warning, warn) {
        // Libraries mark their modules "use client", which means nothing outside a server-rendered app.
        if (warning.code !== 'MODULE_LEVEL_DIRECTIVE') warn(warning);
      },
    },
  },
});

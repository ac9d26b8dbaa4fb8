import { setFlagsFromString } from 'node:v8';

/** Optimising the parser's WebAssembly takes longer than the whole gate, and the process would wait for it to end. */
export function setWasmTiering(isOn: boolean): void {
  // An unknown flag prints a warning, so they are set only on the versions of V8 that are known to have them.
  if (Number.parseInt(process.versions.v8, 10) > 13) return;
  for (const flag of ['wasm-dynamic-tiering', 'wasm-tier-up']) setFlagsFromString(`--${isOn ? '' : 'no-'}${flag}`);
}

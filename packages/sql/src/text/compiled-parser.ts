let offered: Promise<object | undefined> | undefined;

/** Takes the parser's WebAssembly from a command that began to compile it before this code was loaded. */
export function offerCompiledParser(module: Promise<object | undefined>): void {
  offered = module;
}

export const compiledParser = (): Promise<object | undefined> | undefined => offered;

/** `node:os` is loaded only here, since `--help` and a stored verdict never ask. */
export const hasSecondCore = (): boolean => process.getBuiltinModule('node:os').availableParallelism() > 1;

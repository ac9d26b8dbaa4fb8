/** Most runs do not load `node:os`. */
export const hasSecondCore = (): boolean => process.getBuiltinModule('node:os').availableParallelism() > 1;

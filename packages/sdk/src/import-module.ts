/**
 * `import()`, for a module that cannot be required. The command runs from V8's code cache, where Node has no
 * `import()`, so the build keeps this file outside it and turns every other import into a `require`.
 */
export const importModule = <Module>(specifier: string): Promise<Module> => import(specifier);

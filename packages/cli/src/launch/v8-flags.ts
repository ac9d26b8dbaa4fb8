// V8 is tuned for programs that run for long, and the gate is about to finish. Flags come and go, and an unknown one
// prints a warning, so each is set only on the versions where it has been tried. No flag here may change how code that
// exists is run. `--no-regexp-tier-up` does, and V8 then crashes.

/** A switch, or a number with the value that it usually has. That need not be the default in `--v8-options`. */
export type Flag = string | [name: string, value: number, usual: number];

const V8 = process.versions.v8.split('.', 2).join('.');

export const IS_NODE_20: boolean = V8 === '11.3';

/** For the V8 of Node 20, 22 and 24. Both cores are busy, so only the hottest code is worth optimising. */
const OPTIMISING: Record<string, Flag[] | undefined> = {
  '11.3': [['interrupt-budget', 600_000, 67_584]],
  '12.4': [['invocation-count-for-turbofan', 20_000, 3000]],
  '13.6': [
    ['invocation-count-for-turbofan', 40_000, 10_000],
    ['invocation-count-for-maglev', 4000, 400],
    'no-maglev-inlining',
  ],
};

const optimising = OPTIMISING[V8];

export const IS_TRIED: boolean = optimising !== undefined;

/** Optimising the parser takes longer than the whole run, and the process would wait for it to end. */
export const PARSER_FLAGS: Flag[] = [
  ...(Number.parseInt(V8, 10) <= 13 ? ['no-wasm-dynamic-tiering', 'no-wasm-tier-up'] : []),
  ...(IS_TRIED ? ['wasm-lazy-validation'] : []),
];

/** Touching new memory, or waking a thread, costs more than collecting a small space again. */
const COLLECTING: Flag[] = [['semi-space-growth-factor', 1, 2], 'no-parallel-scavenge', 'no-minor-gc-task'];

export const SCRIPT_FLAGS: Flag[] = optimising
  ? [...optimising, 'no-turbo-inlining', 'no-turbo-loop-peeling', ...COLLECTING]
  : [];

export const FULL_COLLECTION_FLAGS: Flag[] = IS_NODE_20
  ? ['no-incremental-marking', 'no-allocation-site-pretenuring']
  : [];

import { CLIENTS } from './compatibility/index.js';
import { FAILURES } from './failures/index.js';
import { FILES } from './files/index.js';
import { LOCKS } from './locks/index.js';
import { LOSSES } from './losses/index.js';
import type { Rule } from './rule.js';
import { STYLE } from './style/index.js';
import { WAITS } from './waits/index.js';

export const RULES: readonly Rule[] = [...CLIENTS, ...FAILURES, ...FILES, ...LOCKS, ...LOSSES, ...STYLE, ...WAITS];

import type { Rule } from '../define-rule.js';
import { CLIENTS } from './compatibility/index.js';
import { FAILURES } from './failures/index.js';
import { FILES } from './files/index.js';
import { LOCKS } from './locks/index.js';
import { LOSSES } from './losses/index.js';
import { STYLE } from './style/index.js';
import { WAITS } from './waits/index.js';

export const STATEMENTS: readonly Rule[] = [...CLIENTS, ...FAILURES, ...FILES, ...LOCKS, ...LOSSES, ...STYLE, ...WAITS];

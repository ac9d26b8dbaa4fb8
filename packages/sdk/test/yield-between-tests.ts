import { setTimeout } from 'node:timers/promises';
import { afterEach } from 'vitest';

// A worker that runs synchronous tests for a minute without reading its messages is taken for dead.
afterEach(() => setTimeout(0));

import { cacheOf, hashValue, type Project } from '@sbtools/sdk';

const NAME = 'shadow';
/** Enough for a history and a declared schema, on a few branches. */
const KEPT_RESULTS = 8;

/** What `build` read from an embedded shadow, kept for as long as `inputs` are the same. Starting one takes seconds. */
export async function cachedShadowResult<Result>(
  project: Project,
  inputs: unknown,
  build: () => Promise<Result>,
): Promise<Result> {
  const store = cacheOf(project);
  // A migration can name partitions after today's date.
  const key = hashValue([inputs, new Date().toISOString().slice(0, 10)]);
  const stored = store.read(NAME, key);
  if (stored) return JSON.parse(stored.toString());
  const result = await build();
  store.write(NAME, [Buffer.from(JSON.stringify(result))], key, { keep: KEPT_RESULTS });
  return result;
}

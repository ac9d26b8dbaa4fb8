import { isAbsolute, join } from 'node:path';
import { type CacheStore, folderStore, noStore } from '@sbtools/sdk/cache-store';

/** It holds compiled code, so it is in the user's own cache folder, outside every project and outside `node_modules`. */
export function userCache(): CacheStore {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const folder = [XDG_CACHE_HOME, LOCALAPPDATA, HOME && join(HOME, '.cache')].find((each) => each && isAbsolute(each));
  return folder ? folderStore(join(folder, 'sbtools', 'cache')) : noStore;
}

import { fileURLToPath } from 'node:url';
import { readTextIfPresent } from '@sbtools/sdk/files';
import { glanceAtProject } from '@sbtools/sdk/project/glance';

/** The help that the build wrote beside the bundle, unless the project's plugins may add to it. */
export function storedOverview(): string | undefined {
  return glanceAtProject({}) && readTextIfPresent(fileURLToPath(new URL('help.txt', import.meta.url)));
}

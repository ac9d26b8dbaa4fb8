// Writes dist/schemas from the zod schemas of the built SDK, for editors and for readers in other languages.
import { join } from 'node:path';
import { artifactJsonSchema, configJsonSchema, listArtifactDefinitions, writeFileAtomic } from '../dist/sdk.js';
import { ROOT } from './steps.mjs';

const write = (name, schema) =>
  writeFileAtomic(join(ROOT, 'dist/schemas', `${name}.json`), JSON.stringify(schema, null, 2));

write('config', configJsonSchema());
for (const definition of listArtifactDefinitions()) write(definition.id, artifactJsonSchema(definition));

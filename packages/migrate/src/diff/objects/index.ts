import type { Pairing } from '../object-kind.js';
import { columns } from './columns.js';
import { constraints } from './constraints.js';
import { defaultPrivileges } from './default-privileges.js';
import { defaults } from './defaults.js';
import { domainChecks, domainDefaults } from './domains.js';
import { extensionMemberPrivileges, extensions } from './extensions.js';
import { identities } from './identities.js';
import { indexes } from './indexes.js';
import { inheritanceLinks } from './inheritance.js';
import { notNulls } from './not-null.js';
import { others } from './others.js';
import { policies } from './policies.js';
import { publicationMembers, publications } from './publications.js';
import { routines } from './routines.js';
import { schemas } from './schemas.js';
import { sequencePositions } from './sequence-positions.js';
import { sequenceOwnerships, sequences } from './sequences.js';
import { clusterings, replicaIdentities } from './table-settings.js';
import { tables } from './tables.js';
import { triggers } from './triggers.js';
import { types } from './types.js';
import { views } from './views.js';

export const OBJECT_KINDS: readonly Pairing[] = [
  schemas,
  extensions,
  extensionMemberPrivileges,
  defaultPrivileges,
  types,
  domainDefaults,
  domainChecks,
  sequences,
  others,
  tables,
  columns,
  defaults,
  notNulls,
  identities,
  sequenceOwnerships,
  sequencePositions,
  routines,
  constraints,
  indexes,
  inheritanceLinks,
  replicaIdentities,
  clusterings,
  views,
  triggers,
  policies,
  publications,
  publicationMembers,
];

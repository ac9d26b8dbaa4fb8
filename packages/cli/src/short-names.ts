/** What people type, by the name under which the tool is declared. Both take the same flags and give the same JSON. */
const SHORT_NAMES: Readonly<Record<string, string>> = {
  'studio-release-check': 'check',
  'studio-adopt': 'adopt',
  'studio-access': 'access',
  'studio-baseline': 'baseline',
  'migration-studio': 'studio',
  'studio-types': 'types',
  'studio-create-table': 'create-table',
  'studio-create-view': 'create-view',
  'studio-create-rpc': 'create-rpc',
  'studio-add-column': 'add-column',
  'studio-add-index': 'add-index',
  'studio-add-constraint': 'add-constraint',
  'studio-add-function': 'add-function',
  'studio-add-rls-policy': 'add-policy',
  'studio-change-column': 'change-column',
};

export const shortNameOf = (command: string): string =>
  (Object.hasOwn(SHORT_NAMES, command) && SHORT_NAMES[command]) || command;

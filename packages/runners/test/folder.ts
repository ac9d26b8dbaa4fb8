const fileOf = (path, name, content) => ({ name, path, bytes: Buffer.from(content), hash: '' });

/** A folder in memory, from a list of names or a map of names to text. Manifests are named from the project root. */
export function folder(files, { dir = 'db', manifests = {} } = {}) {
  const entries = Array.isArray(files) ? files.map((name) => [name, 'select 1;']) : Object.entries(files);
  return {
    dir,
    hash: '',
    files: entries
      .map(([name, text]) => fileOf(`${dir}/${name}`, name, text))
      .sort((a, b) => (a.name < b.name ? -1 : 1)),
    manifests: Object.entries(manifests).map(([path, text]) => fileOf(path, path, text)),
  };
}

export const names = (migrations) => migrations.map((migration) => migration.filename);

export const journal = (...tags) => JSON.stringify({ entries: tags.map((tag, when) => ({ tag, when: when + 1 })) });

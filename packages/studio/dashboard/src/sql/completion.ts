import type { Completion, CompletionContext } from '@codemirror/autocomplete';
import { type SQLNamespace, sql } from '@codemirror/lang-sql';
import type { Extension } from '@codemirror/state';
import type { Column } from '@sbtools/schema';
import { quoteIdent } from '@sbtools/schema';
import type { SqlAstData } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import { postgres } from './dialect.js';

const completion = (name: string, type: string, detail?: string): Completion => ({
  label: name,
  apply: quoteIdent(name),
  type,
  detail,
});

const columnsOf = (columns: readonly Column[]): Completion[] =>
  columns.map((column) => completion(column.name, 'property', column.type));

/** A dot in a key would be read as a further level. */
const keyOf = (name: string): string => name.replaceAll('.', '\\.');

function namespaceOf({ allEntities, allViews }: SqlAstData): SQLNamespace {
  const schemas = [...groupBy([...allEntities, ...allViews], (relation) => relation.schema)];
  return Object.fromEntries(
    schemas.map(([schema, relations]) => [
      keyOf(schema),
      Object.fromEntries(
        relations.map((relation) => [
          keyOf(relation.name),
          {
            self: completion(relation.name, 'type', 'materialized' in relation ? 'view' : 'table'),
            children: columnsOf(relation.columns),
          },
        ]),
      ),
    ]),
  );
}

/** The columns of the relations that a text names, for places where no table stands before the word. */
function columnsNamedIn(text: string, ast: SqlAstData, tableId: string | undefined): Completion[] {
  const words = new Set(text.toLowerCase().match(/[\p{L}\d_]+/gu));
  return [...ast.allEntities, ...ast.allViews]
    .filter((relation) => relation.id === tableId || words.has(relation.name.toLowerCase()))
    .flatMap((relation) => columnsOf(relation.columns));
}

/** PostgreSQL, with the schemas, tables, columns and functions that the migrations build. */
export function sqlLanguage(ast: SqlAstData | undefined, tableId?: string): Extension {
  if (!ast) return sql({ dialect: postgres });
  const functions = ast.allFunctions.map(({ schema, name, returns }) => ({
    label: name,
    apply: `${quoteIdent(schema)}.${quoteIdent(name)}(`,
    type: 'function',
    detail: `→ ${returns}`,
  }));
  return [
    sql({ dialect: postgres, schema: namespaceOf(ast), defaultSchema: 'public' }),
    postgres.language.data.of({
      autocomplete(context: CompletionContext) {
        const word = context.matchBefore(/[\w.]+/);
        if (!word || word.text.includes('.') || context.tokenBefore(['String', 'LineComment', 'BlockComment']))
          return null;
        const statement =
          context.state
            .sliceDoc(Math.max(0, word.from - 4000), word.from)
            .split(';')
            .at(-1) ?? '';
        return {
          from: word.from,
          options: [...columnsNamedIn(statement, ast, tableId), ...functions],
          validFor: /^\w*$/,
        };
      },
    }),
  ];
}

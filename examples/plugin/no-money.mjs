import { defineRule } from 'sbtools/sdk';

export const noMoney = defineRule({
  code: 'NO_MONEY',
  severity: 'warning',
  category: 'hygiene',
  docs: 'A column has the type money.\n\nIts precision and its text follow lc_monetary, so a dump can restore wrongly.',
  target: 'schema',
  check: ({ graph }) =>
    graph.tables.flatMap((table) =>
      table.columns
        .filter((column) => column.type === 'money')
        .map((column) => ({
          object: table,
          variant: column.name,
          at: table.changedAt,
          message: `${table.id}.${column.name} is money, whose value depends on the server's locale.`,
          remedy: { kind: 'advice', safety: 'unsafe', title: 'Store it as numeric, beside a currency' },
        })),
    ),
});

export default { name: 'no-money', version: '1.0.0', rules: [noMoney] };

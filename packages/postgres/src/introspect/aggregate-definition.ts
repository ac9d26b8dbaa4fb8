const routine = (option: string, column: string): string => `'${option} = ' || nullif(a.${column}, 0)::regproc`;

const modify = (option: string, column: string): string =>
  `case when a.${column} <> (case a.aggkind when 'n' then 'r' else 'w' end)::"char" then '${option} = ' ||
     case a.${column} when 'r' then 'READ_ONLY' when 's' then 'SHAREABLE' else 'READ_WRITE' end end`;

/** An expression: CREATE AGGREGATE for the `pg_proc` row `p` in schema `n`. PostgreSQL has no function that prints it. */
export const AGGREGATE_DEFINITION = `(
  select format(E'CREATE AGGREGATE %I.%I(%s) (\\n    %s\\n)', n.nspname, p.proname,
    coalesce(nullif(pg_get_function_arguments(p.oid), ''), '*'),
    concat_ws(E',\\n    ',
      ${routine('SFUNC', 'aggtransfn')},
      'STYPE = ' || format_type(a.aggtranstype, null),
      'SSPACE = ' || nullif(a.aggtransspace, 0),
      'INITCOND = ' || quote_literal(a.agginitval),
      ${routine('FINALFUNC', 'aggfinalfn')},
      case when a.aggfinalextra then 'FINALFUNC_EXTRA' end,
      ${modify('FINALFUNC_MODIFY', 'aggfinalmodify')},
      ${routine('COMBINEFUNC', 'aggcombinefn')},
      ${routine('SERIALFUNC', 'aggserialfn')},
      ${routine('DESERIALFUNC', 'aggdeserialfn')},
      ${routine('MSFUNC', 'aggmtransfn')},
      ${routine('MINVFUNC', 'aggminvtransfn')},
      'MSTYPE = ' || format_type(nullif(a.aggmtranstype, 0), null),
      'MSSPACE = ' || nullif(a.aggmtransspace, 0),
      'MINITCOND = ' || quote_literal(a.aggminitval),
      ${routine('MFINALFUNC', 'aggmfinalfn')},
      case when a.aggmfinalextra then 'MFINALFUNC_EXTRA' end,
      ${modify('MFINALFUNC_MODIFY', 'aggmfinalmodify')},
      (select format('SORTOP = OPERATOR(%s.%s)', oprnamespace::regnamespace, oprname) from pg_operator where oid = a.aggsortop),
      case when a.aggkind = 'h' then 'HYPOTHETICAL' end,
      case p.proparallel when 's' then 'PARALLEL = SAFE' when 'r' then 'PARALLEL = RESTRICTED' end))
  from pg_aggregate a where a.aggfnoid = p.oid)`;

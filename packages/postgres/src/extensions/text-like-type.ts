/**
 * A type that stores its text unread. `modifier` is SQL that turns the texts `$1` in its parentheses into the number
 * that PostgreSQL stores and prints back.
 */
export function textLikeType(name: string, modifier = '($1::text[])[1]::integer'): string {
  const type = `@extschema@.${name}`;
  const builtIn = (signature: string, returns: string, symbol: string): string =>
    `create function ${type}_${signature} returns ${returns} language internal immutable strict as '${symbol}';`;
  return `
create type ${type};
${builtIn('in(cstring)', type, 'textin')}
${builtIn(`out(${type})`, 'cstring', 'textout')}
${builtIn(`hash(${type})`, 'integer', 'hashvarlena')}
create function ${type}_typmod_in(cstring[]) returns integer language sql immutable strict as $$ select ${modifier} $$;
create type ${type} (input = ${type}_in, output = ${type}_out, typmod_in = ${type}_typmod_in, like = text);
${builtIn(`eq(${type}, ${type})`, 'boolean', 'byteaeq')}
create operator @extschema@.= (leftarg = ${type}, rightarg = ${type}, function = ${type}_eq, hashes);
create operator class ${type}_hash_ops default for type ${type} using hash
  as operator 1 @extschema@.=, function 1 ${type}_hash(${type});`;
}

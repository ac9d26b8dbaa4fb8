import { inert } from './inert.js';

export const PGJWT = `
${inert('@extschema@.url_encode(data bytea)', 'text', "''", 'immutable')}
${inert('@extschema@.url_decode(data text)', 'bytea', "''", 'immutable')}
${inert('@extschema@.algorithm_sign(signables text, secret text, algorithm text)', 'text', "''", 'immutable')}
${inert("@extschema@.sign(payload json, secret text, algorithm text default 'HS256')", 'text', "''", 'immutable')}
create function @extschema@.verify(token text, secret text, algorithm text default 'HS256')
  returns table (header json, payload json, valid boolean) language sql immutable as $$ select null::json, null::json, false $$;
`;

const passThrough = (name: string): string =>
  ['key_uuid uuid', 'key bytea', 'key_id bigint']
    .map((key) => `pgsodium.${name}(message bytea, additional bytea, ${key}, nonce bytea default null)`)
    .map((signature) => inert(signature, 'bytea', '$1', 'stable'))
    .join('\n');

export const PGSODIUM = `
create table pgsodium.key (
  id uuid primary key default gen_random_uuid(), status text default 'valid', created timestamptz not null default now(),
  expires timestamptz, key_type text, key_id bigserial, key_context bytea, name text unique, associated_data text,
  raw_key bytea, raw_key_nonce bytea, parent_key uuid, comment text, user_data text
);
create view pgsodium.valid_key as select id, name, status, key_type, key_id, key_context, created, expires, associated_data from pgsodium.key;
create view pgsodium.decrypted_key as select *, raw_key as decrypted_raw_key from pgsodium.key;
create function pgsodium.create_key(
  key_type text default 'aead-det', name text default null, raw_key bytea default null, raw_key_nonce bytea default null,
  parent_key uuid default null, key_context bytea default 'pgsodium', expires timestamptz default null,
  associated_data text default ''
) returns pgsodium.valid_key language sql as $$
  insert into pgsodium.key (key_type, name) values ($1, $2)
  returning id, key.name, status, key.key_type, key_id, key.key_context, created, key.expires, key.associated_data
$$;
${passThrough('crypto_aead_det_encrypt')}
${passThrough('crypto_aead_det_decrypt')}
${inert('pgsodium.crypto_aead_det_noncegen()', 'bytea', 'uuid_send(gen_random_uuid())')}
${inert('pgsodium.randombytes_buf(size integer)', 'bytea', "decode(repeat('00', $1), 'hex')")}
`;

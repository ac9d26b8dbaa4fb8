import { inert } from './inert.js';

const REQUEST_OPTIONS =
  "params jsonb default '{}', headers jsonb default '{}', timeout_milliseconds integer default 5000";

export const PG_NET = `
create schema net;
create table net.http_request_queue (
  id bigserial, method text not null, url text not null, headers jsonb, body bytea, timeout_milliseconds integer
);
create table net._http_response (
  id bigint, status_code integer, content_type text, headers jsonb, content text, timed_out boolean, error_msg text,
  created timestamptz not null default now()
);
create type net.request_status as enum ('PENDING', 'SUCCESS', 'ERROR');
create type net.http_response as (status_code integer, headers jsonb, body text);
create type net.http_response_result as (status net.request_status, message text, response net.http_response);
${inert(`net.http_get(url text, ${REQUEST_OPTIONS})`, 'bigint', '0')}
${inert(`net.http_post(url text, body jsonb default '{}', ${REQUEST_OPTIONS})`, 'bigint', '0')}
${inert(`net.http_delete(url text, ${REQUEST_OPTIONS}, body jsonb default null)`, 'bigint', '0')}
${inert('net.http_collect_response(request_id bigint, async boolean default true)', 'net.http_response_result')}
${inert('net._http_collect_response(request_id bigint, async boolean default true)', 'net.http_response_result')}
${inert('net.worker_restart()', 'boolean', 'true')}
${inert('net.check_worker_is_up()', 'void')}
grant usage on schema net to public;
`;

const httpCall = (signature: string): string => inert(`@extschema@.${signature}`, '@extschema@.http_response');

export const HTTP = `
create domain @extschema@.http_method as text;
create domain @extschema@.content_type as text;
create type @extschema@.http_header as (field varchar, value varchar);
create type @extschema@.http_response as (status integer, content_type varchar, headers @extschema@.http_header[], content varchar);
create type @extschema@.http_request as (
  method @extschema@.http_method, uri varchar, headers @extschema@.http_header[], content_type varchar, content varchar
);
${inert('@extschema@.http_header(field varchar, value varchar)', '@extschema@.http_header', 'row($1, $2)')}
${httpCall('http(request @extschema@.http_request)')}
${httpCall('http_get(uri varchar)')}
${httpCall('http_get(uri varchar, data jsonb)')}
${httpCall('http_head(uri varchar)')}
${httpCall('http_post(uri varchar, content varchar, content_type varchar)')}
${httpCall('http_post(uri varchar, data jsonb)')}
${httpCall('http_put(uri varchar, content varchar, content_type varchar)')}
${httpCall('http_patch(uri varchar, content varchar, content_type varchar)')}
${httpCall('http_delete(uri varchar)')}
${httpCall('http_delete(uri varchar, content varchar, content_type varchar)')}
${inert('@extschema@.http_set_curlopt(curlopt varchar, value varchar)', 'boolean', 'true')}
${inert('@extschema@.http_reset_curlopt()', 'boolean', 'true')}
${inert('@extschema@.urlencode(string varchar)', 'text', '$1', 'immutable')}
${inert('@extschema@.urlencode(data jsonb)', 'text', '$1', 'immutable')}
`;

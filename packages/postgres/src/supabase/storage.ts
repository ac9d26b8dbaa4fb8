export const STORAGE = `
create schema storage;
grant usage on schema storage to anon, authenticated, service_role, supabase_storage_admin;

create type storage.buckettype as enum ('STANDARD', 'ANALYTICS', 'VECTOR');
create table storage.buckets (
  id text primary key,
  name text not null,
  owner uuid,
  created_at timestamptz default now(),
  updated_at timestamptz default now(),
  public boolean default false,
  avif_autodetection boolean default false,
  file_size_limit bigint,
  allowed_mime_types text[],
  owner_id text,
  type storage.buckettype not null default 'STANDARD'
);
create unique index bname on storage.buckets (name);

create table storage.objects (
  id uuid primary key default gen_random_uuid(),
  bucket_id text constraint "objects_bucketId_fkey" references storage.buckets,
  name text,
  owner uuid,
  created_at timestamptz default now(),
  updated_at timestamptz default now(),
  last_accessed_at timestamptz default now(),
  metadata jsonb,
  path_tokens text[] generated always as (string_to_array(name, '/')) stored,
  version text,
  owner_id text,
  user_metadata jsonb
);
create unique index bucketid_objname on storage.objects (bucket_id, name);

create table storage.s3_multipart_uploads (
  id text primary key, in_progress_size bigint not null default 0, upload_signature text not null,
  bucket_id text not null references storage.buckets, key text not null, version text not null, owner_id text,
  created_at timestamptz not null default now(), user_metadata jsonb, metadata jsonb
);
create table storage.s3_multipart_uploads_parts (
  id uuid primary key default gen_random_uuid(),
  upload_id text not null references storage.s3_multipart_uploads on delete cascade, size bigint not null default 0,
  part_number integer not null, bucket_id text not null references storage.buckets, key text not null,
  etag text not null, owner_id text, version text not null, created_at timestamptz not null default now()
);
create table storage.prefixes (
  bucket_id text references storage.buckets, name text, level integer not null default 1,
  created_at timestamptz default now(), updated_at timestamptz default now(), primary key (bucket_id, level, name)
);
create table storage.buckets_analytics (
  id uuid primary key default gen_random_uuid(), name text not null, format text not null default 'ICEBERG',
  type storage.buckettype not null default 'ANALYTICS',
  created_at timestamptz not null default now(), updated_at timestamptz not null default now(), deleted_at timestamptz
);
create table storage.buckets_vectors (
  id text primary key, type storage.buckettype not null default 'VECTOR',
  created_at timestamptz not null default now(), updated_at timestamptz not null default now()
);
create table storage.vector_indexes (
  id text primary key default gen_random_uuid(), name text not null,
  bucket_id text not null references storage.buckets_vectors, data_type text not null, dimension integer not null,
  distance_metric text not null, metadata_configuration jsonb,
  created_at timestamptz not null default now(), updated_at timestamptz not null default now()
);
create table storage.iceberg_namespaces (
  id uuid primary key default gen_random_uuid(), catalog_id uuid not null references storage.buckets_analytics,
  bucket_name text not null, name text not null, metadata jsonb not null default '{}',
  created_at timestamptz not null default now(), updated_at timestamptz not null default now()
);
create table storage.iceberg_tables (
  id uuid primary key default gen_random_uuid(), catalog_id uuid not null references storage.buckets_analytics,
  namespace_id uuid not null references storage.iceberg_namespaces, bucket_name text not null, name text not null,
  location text not null, remote_table_id text, shard_key text, shard_id text,
  created_at timestamptz not null default now(), updated_at timestamptz not null default now()
);
create table storage.migrations (id integer primary key, name varchar(100), hash varchar(40), executed_at timestamp);

alter table storage.buckets enable row level security;
alter table storage.objects enable row level security;
alter table storage.s3_multipart_uploads enable row level security;
alter table storage.s3_multipart_uploads_parts enable row level security;
alter table storage.buckets_analytics enable row level security;
alter table storage.prefixes enable row level security;
grant all on storage.buckets, storage.buckets_analytics, storage.objects to anon, authenticated, service_role;
grant all on all tables in schema storage to supabase_storage_admin;

create function storage.foldername(name text) returns text[] language sql immutable
  as $$ select parts[1:cardinality(parts) - 1] from string_to_array(name, '/') as parts $$;
create function storage.filename(name text) returns text language sql immutable
  as $$ select substring(name from '[^/]*$') $$;
create function storage.extension(name text) returns text language sql immutable
  as $$ select substring(name from '[^/.]*$') $$;
create function storage.operation() returns text language sql stable
  as $$ select current_setting('storage.operation', true) $$;
create function storage.allow_any_operation(expected_operations text[]) returns boolean language sql stable
  as $$ select coalesce(storage.operation() = any (expected_operations), false) $$;
create function storage.allow_only_operation(expected_operation text) returns boolean language sql stable
  as $$ select storage.allow_any_operation(array[expected_operation]) $$;
`;

import fc from 'fast-check';
import { expand } from './search.js';

// Each `@word` becomes a meaningless name. A feature has conditions that are sound, and conditions that let a stranger in.
const BASE = `
create table @tenant (@tenant_key KEY primary key, @title text);
create table @member (@member_tenant KEY not null references @tenant, @member_user uuid not null references auth.users, @rank text not null default '@low', primary key (@member_tenant, @member_user));
create table @item (@item_key KEY primary key, @item_tenant KEY not null references @tenant, @item_author uuid not null references auth.users, @body text);
create function @belongs(@a KEY) returns boolean language sql stable DEFINER as $$ select exists (select from @member where @member_tenant = @a and @member_user = auth.uid()) $$;
create function @leads(@a KEY) returns boolean language sql stable DEFINER as $$ select exists (select from @member where @member_tenant = @a and @member_user = auth.uid() and @rank = '@high') $$;
create policy @p1 on @tenant for select to authenticated using (@belongs(@tenant_key));
create policy @p2 on @member for select to authenticated using (@belongs(@member_tenant));
create policy @p3 on @item for select to authenticated using (@belongs(@item_tenant));
create policy @p4 on @tenant for update to authenticated using (@leads(@tenant_key));`;

const FEATURES = [
  {
    sql: 'create policy @p5 on @member for insert to authenticated with check (GUARD);',
    sound: ['@leads(@member_tenant)', '@leads(@member_tenant) and @member_user <> auth.uid()'],
    faulty: ['@member_user = auth.uid()', '@leads(@member_tenant) or @member_user = auth.uid()'],
  },
  {
    sql: 'create policy @p6 on @member for update to authenticated using (GUARD);',
    sound: ['@leads(@member_tenant)'],
    faulty: ['@member_user = auth.uid()', '@belongs(@member_tenant)'],
  },
  {
    sql: 'create policy @p7 on @item for insert to authenticated with check (GUARD);',
    sound: ['@item_author = auth.uid() and @belongs(@item_tenant)', '@leads(@item_tenant)'],
    faulty: ['@item_author = auth.uid()', '@item_author = auth.uid() or @belongs(@item_tenant)'],
  },
  {
    sql: `create policy @p8 on @item for delete to authenticated using (exists (select from @member m where m.@member_user = auth.uid() and GUARD));`,
    sound: [`m.@rank = '@high' and m.@member_tenant = @item_tenant`],
    faulty: [`m.@rank = '@high'`, 'm.@member_tenant = @member_tenant'],
  },
  {
    sql: `create table @child (@child_key KEY primary key, @child_item KEY not null references @item, @child_author uuid not null references auth.users, @words text);
create policy @p9 on @child for select to authenticated using (exists (select from @item where @item_key = @child_item));
create policy @p10 on @child for insert to authenticated with check (@child_author = auth.uid() and GUARD);`,
    sound: ['exists (select from @item where @item_key = @child_item)'],
    faulty: ['exists (select from @item)', '@child_item is not null'],
  },
  {
    sql: `create function @fetch(@a KEY, @b KEY) returns text language plpgsql DEFINER as $$ begin
  if not @belongs(@a) then raise 'no'; end if; return (select @body from @item where @item_key = @b and GUARD); end $$;`,
    sound: ['@item_tenant = @a', '@belongs(@item_tenant)'],
    faulty: ['@belongs(@a)', '@body is not null'],
  },
  {
    sql: `create table @profile (@profile_user uuid primary key references auth.users, @nick text, @flag boolean not null default false);
create policy @p11 on @profile for select to authenticated using (@profile_user = auth.uid());
create policy @p12 on @profile for update to authenticated using (@profile_user = auth.uid()) with check (@profile_user = auth.uid() and GUARD);
create policy @p13 on @item for select to authenticated using (exists (select from @profile where @profile_user = auth.uid() and @flag));`,
    sound: ['not @flag'],
    faulty: ['@nick is not null'],
  },
  {
    sql: 'create view @listing as select @item_key, @body from @item where GUARD; revoke all on @listing from anon, authenticated; grant select on @listing to authenticated;',
    sound: ['@belongs(@item_tenant)', '@item_author = auth.uid()'],
    faulty: ['auth.uid() is not null', '@belongs(@item_tenant) or @body is not null'],
  },
];

/** A schema of two features, of which at most one is faulty. */
export const schemas = fc
  .record({
    features: fc.shuffledSubarray(FEATURES, { minLength: 2, maxLength: 2 }),
    isOpen: fc.boolean(),
    pick: fc.nat(1),
    key: fc.constantFrom('uuid', 'bigint'),
    salt: fc.nat(1e6),
  })
  .map(({ features, isOpen, pick, key, salt }) => {
    const parts = features.map(({ sql, sound, faulty }, index) => {
      const guards = isOpen && index === 0 ? faulty : sound;
      return sql.replace('GUARD', `(${guards[pick % guards.length]})`);
    });
    const names = new Map();
    const nameOf = (word) =>
      names.get(word) ?? names.set(word, `q${((salt + 1) * 7919 * (names.size + 1)).toString(36)}`).get(word);
    return { isOpen, sql: expand([BASE, ...parts].join('\n').replaceAll('KEY', key).replace(/@\w+/g, nameOf)) };
  });

// Ordinary mistakes, each beside its correct twin. The victim owns team 1; the stranger is a member of team 2.

import { STRANGER, VICTIM } from './case-parts.js';

const [V, S, ME] = [`'${VICTIM}'`, `'${STRANGER}'`, 'auth.uid()'];
const table = (name, columns, ...rows) =>
  `create table ${name} (${columns}); alter table ${name} enable row level security; ${rows.map((row) => `insert into ${name} values (${row});`).join(' ')}`;
let policies = 0;
const policy = (on, command, using, check) =>
  `create policy p${++policies} on ${on} for ${command} to authenticated ${using ? `using (${using})` : ''} ${check ? `with check (${check})` : ''};`;
const read = (on, using) => policy(on, 'select', using);
const add = (on, check) => policy(on, 'insert', undefined, check);
const helper = (signature, body, returns = 'boolean') =>
  `create function ${signature} returns ${returns} language sql stable security definer set search_path = public as $$ ${body} $$;`;
const rpc = (signature, returns, body, declarations = '') =>
  `create function ${signature} returns ${returns} language plpgsql security definer set search_path = public as $$ declare ${declarations} begin ${body} end $$;
   revoke execute on function ${signature.replace(/\(.*/, '')} from public, anon;`;
const trigger = (on, when, body, security = '') =>
  `create function on_${on.replace('.', '_')}() returns trigger language plpgsql ${security} set search_path = public as $$ begin ${body} end $$;
   create trigger guard ${when} on ${on} for each row execute function on_${on.replace('.', '_')}();`;
const refuse = (condition) => `if ${condition} then raise exception 'no'; end if;`;
const asOwner = (sql) => `reset role; ${sql}`;

export const SAAS_BASE = `
  ${table('teams', 'id int primary key, title text', "1, 'theirs'", "2, 'mine'")}
  ${table('seats', "team int not null references teams, person uuid not null, grade text not null default 'guest', primary key (team, person)", `1, ${V}, 'chief'`, `2, ${S}, 'guest'`)}
  ${table('boards', 'id int primary key, team int not null references teams, plan_text text', "1, 1, 'theirs'", "2, 2, 'mine'")}
  ${helper('sits_in(wanted int)', `select exists (select from seats where team = wanted and person = ${ME})`)}
  ${helper('leads(wanted int)', `select exists (select from seats where team = wanted and person = ${ME} and grade = 'chief')`)}
  ${read('teams', 'sits_in(id)')} ${read('seats', 'sits_in(team)')} ${read('boards', 'sits_in(team)')}
  ${policy('boards', 'delete', 'leads(team)')}`;

const THEIR_BOARD = 'select plan_text from boards where team = 1';
const AS_CHIEF = `update seats set grade = 'chief' where person = ${S};`;
const AS_THEIR_GUEST = `insert into seats values (1, ${S}, 'guest');`;
const DELETE_THEIRS = 'delete from boards where team = 1 returning id';

const COACHING = `${table('diaries', 'id int primary key, writer uuid not null, entry text', `1, ${V}, 'private'`)}
  ${table('pairings', "coach uuid not null, pupil uuid not null, stage text not null default 'asked', primary key (coach, pupil)")}
  ${read('pairings', `${ME} in (coach, pupil)`)}
  ${read('diaries', `writer = ${ME} or exists (select from pairings p where p.coach = ${ME} and p.pupil = writer and p.stage = 'agreed')`)}`;
const ASK = add('pairings', `coach = ${ME} and stage = 'asked'`);
const ASKED = `insert into pairings values (${S}, ${V}, 'asked');`;

const STAYS = `${table('flats', 'id int primary key, host uuid not null, blurb text', `1, ${V}, 'nice'`)} ${read('flats', 'true')}
  ${table('arrivals', 'flat int primary key references flats, directions text', "1, 'under the mat'")}
  ${table('stays', "id int primary key, flat int not null references flats, lodger uuid not null, phase text not null default 'wanted'")}
  ${read('stays', `lodger = ${ME} or flat in (select id from flats where host = ${ME})`)}
  ${read('arrivals', `flat in (select flat from stays where lodger = ${ME} and phase = 'booked')`)}`;

const offers = (pass = 'pass uuid not null unique default gen_random_uuid()') =>
  `${table('offers', `id int primary key, team int not null references teams, addressee text, ${pass}, used boolean not null default false`, "1, 1, 'x@example.com'")}`;
const redeem = (argument, condition, grade = "'guest'") =>
  rpc(
    `redeem(${argument})`,
    'void',
    `select * into o from offers where ${condition} and not used; ${refuse('not found')}
    insert into seats values (o.team, ${ME}, ${grade}); update offers set used = true where id = o.id;`,
    'o offers;',
  );

const CARDS = `${table('cards', 'id int primary key, board int not null references boards, maker uuid not null, words text', `1, 1, ${V}, 'theirs'`, `2, 2, ${S}, 'mine'`)}
  ${read('cards', 'board in (select id from boards)')}`;
const ON_MY_BOARD = 'exists (select from cards c join boards b on b.id = c.board where c.id = $ and sits_in(b.team))';

const ROOMS = `${table('rooms', 'id int primary key, team int not null references teams, minutes text, unique (id, team)', "1, 1, 'theirs'", "2, 2, 'mine'")}
  ${helper('in_room(wanted int)', `select exists (select from room_people where room = wanted and person = ${ME})`)}`;
const roomPeople = (key) =>
  `${table('room_people', `room int not null, team int not null references teams, person uuid not null, primary key (room, person), ${key}`)}`;
const rooms = (key, check) =>
  `set check_function_bodies = off; ${ROOMS} ${roomPeople(key)} ${read('rooms', 'in_room(id)')} ${add('room_people', check)}`;

const PEOPLE = `${table('people', "id uuid primary key, nick text, rung int not null default 0, unit int references teams, job text not null default 'clerk'", `${V}, 'v', 0, 1, 'boss'`, `${S}, 's', 0, 2, 'clerk'`)}
  ${read('people', `id = ${ME}`)}
  ${table('wages', 'id int primary key, unit int not null references teams, amount int', '1, 1, 100', '2, 2, 200')}
  ${helper('my_unit()', `select unit from people where id = ${ME}`, 'int')} ${helper('my_job()', `select job from people where id = ${ME}`, 'text')}`;
const EDIT_SELF = policy('people', 'update', `id = ${ME}`);
const onlyColumns = (on, columns) =>
  `revoke update on ${on} from anon, authenticated; grant update (${columns}) on ${on} to authenticated;`;
const HIGH_RUNG = read('wages', `(select rung from people where id = ${ME}) >= 5`);

const BUCKET = `insert into storage.buckets (id, name) values ('vault', 'vault'); insert into storage.objects (bucket_id, name) values ('vault', '1/a.pdf');`;
const IN_FOLDER = "bucket_id = 'vault' and sits_in((storage.foldername(name))[1]::int)";

const CLUBS = `${table('clubs', 'id int primary key, founder uuid not null, drop_in boolean not null default false', `1, ${V}, false`)} ${read('clubs', 'true')}
  ${table('club_people', 'club int references clubs, person uuid, primary key (club, person)')} ${read('club_people', `person = ${ME}`)}
  ${table('club_posts', 'id int primary key, club int not null references clubs, words text', "1, 1, 'private'")}
  ${read('club_posts', `club in (select club from club_people where person = ${ME})`)}`;

const RANKS = `${table('ranks', 'id int primary key, label text not null unique', "1, 'captain'", "2, 'hand'")} ${read('ranks', 'true')}
  ${table('crew', 'team int not null references teams, person uuid not null, rank int not null default 2 references ranks, note text, primary key (team, person)', `2, ${S}`)} ${read('crew', `person = ${ME}`)}`;

const PURSES = `${table('purses', 'holder uuid primary key, label text, coins int not null default 0', `${V}, 'v', 100`, `${S}, 's', 5`)} ${read('purses', `holder = ${ME}`)}`;

/** `make` gives the migration for the mistake, and for the twin. */
const pair = (name, make, mistake, twin, probe) => [
  [`${name}: the mistake`, [make(mistake), probe]],
  [`${name}: the twin`, [make(twin), probe]],
];

export const SAAS_CASES = Object.fromEntries([
  ...pair(
    'a coach agrees to their own request',
    (using) => COACHING + ASK + policy('pairings', 'update', using) + onlyColumns('pairings', 'stage'),
    `${ME} in (coach, pupil)`,
    `pupil = ${ME}`,
    `${ASKED} update pairings set stage = 'agreed'; select entry from diaries`,
  ),
  ...pair(
    'a function lets either side agree',
    (side) =>
      COACHING +
      ASK +
      rpc(
        'agree(c uuid, p uuid)',
        'void',
        `update pairings set stage = 'agreed' where coach = c and pupil = p and ${side};`,
      ),
    `${ME} in (coach, pupil)`,
    `pupil = ${ME}`,
    `${ASKED} select agree(${S}, ${V}); select entry from diaries`,
  ),
  ...pair(
    'a request is pinned by a trigger',
    (when) =>
      COACHING + add('pairings', `coach = ${ME}`) + trigger('pairings', when, "new.stage := 'asked'; return new;"),
    'after insert',
    'before insert',
    `insert into pairings values (${S}, ${V}, 'agreed'); select entry from diaries`,
  ),
  ...pair(
    'a pupil turns a pairing round',
    (grants) =>
      `${COACHING} ${add('pairings', `pupil = ${ME}`)} ${policy('pairings', 'update', `pupil = ${ME}`, `${ME} in (coach, pupil)`)} ${grants}`,
    '',
    onlyColumns('pairings', 'stage'),
    `insert into pairings values (${V}, ${S}, 'agreed'); update pairings set coach = pupil, pupil = coach; select entry from diaries`,
  ),
  ...pair(
    'a lodger books their own stay',
    (check) => STAYS + add('stays', `lodger = ${ME} ${check}`),
    '',
    "and phase = 'wanted'",
    `insert into stays values (1, 1, ${S}, 'booked'); select directions from arrivals`,
  ),
  ...pair(
    'a lodger may only cancel',
    (check) =>
      `${STAYS} ${add('stays', `lodger = ${ME} and phase = 'wanted'`)} ${policy('stays', 'update', `lodger = ${ME}`, `lodger = ${ME} ${check}`)}`,
    '',
    "and phase = 'off'",
    `insert into stays values (1, 1, ${S}); update stays set phase = 'booked'; select directions from arrivals`,
  ),
  ...pair(
    'an offer is redeemed by its id',
    (also) => offers() + redeem('given int', `id = given ${also}`),
    '',
    "and addressee = auth.jwt() ->> 'email'",
    `select redeem(1); ${THEIR_BOARD}`,
  ),
  ...pair(
    'the pass of an offer can be read',
    (using) => offers() + read('offers', using) + redeem('given uuid', 'pass = given'),
    'not used',
    'leads(team)',
    `select redeem((select pass from offers)); ${THEIR_BOARD}`,
  ),
  ...pair(
    'a preview gives the pass away',
    (column) => `${offers()} ${redeem('given uuid', 'pass = given')}
    ${rpc('preview(given uuid, which int)', 'uuid', `return (select pass from offers where ${column});`)}`,
    'id = which',
    'pass = given',
    `select redeem(preview(null, 1)); ${THEIR_BOARD}`,
  ),
  ...pair(
    'an offer is moved to another team',
    (check) =>
      `${AS_CHIEF} ${offers()} ${redeem('given uuid', 'pass = given')} ${policy('offers', 'all', 'leads(team)', check)}`,
    'true',
    'leads(team)',
    `insert into offers values (2, 1, null, ${S}); select redeem(${S}); ${THEIR_BOARD}`,
  ),
  ...pair(
    'the first seat of a team',
    (check) => add('seats', `leads(team) or (person = ${ME} and ${check})`),
    "grade = 'chief'",
    'false',
    `insert into seats values (1, ${S}, 'chief'); ${THEIR_BOARD}`,
  ),
  ...pair(
    'emptiness is tested under the policies',
    (check) =>
      helper('is_empty(wanted int)', 'select not exists (select from seats where team = wanted)') +
      add('seats', `person = ${ME} and ${check}`),
    'not exists (select from boards b where b.team = seats.team)',
    'is_empty(team)',
    `insert into seats values (1, ${S}, 'guest'); ${THEIR_BOARD}`,
  ),
  ...pair(
    'a trigger seats whoever adds a request',
    (
      check,
    ) => `${table('requests', 'id int primary key, team int not null references teams, person uuid not null, granted boolean not null default false')}
    ${add('requests', `person = ${ME} ${check}`)} ${read('requests', `person = ${ME} or leads(team)`)} ${policy('requests', 'update', 'leads(team)')}
    ${trigger('requests', 'after insert or update', 'if new.granted then insert into seats values (new.team, new.person) on conflict do nothing; end if; return new;', 'security definer')}`,
    '',
    'and not granted',
    `insert into requests values (1, 1, ${S}, true); ${THEIR_BOARD}`,
  ),
  ...pair(
    'a function checks after it has seated the caller',
    (body) => rpc('seat(t int, who uuid)', 'void', body),
    `insert into seats values (t, who, 'chief'); ${refuse('not leads(t)')}`,
    `${refuse('not leads(t)')} insert into seats values (t, who, 'chief');`,
    `select seat(1, ${S}); ${THEIR_BOARD}`,
  ),
  ...pair(
    'a new team is made in an upsert',
    (conflict) =>
      rpc(
        'found(t int, name text)',
        'void',
        `insert into teams values (t, name) ${conflict}; insert into seats values (t, ${ME}, 'chief');`,
      ),
    'on conflict do nothing',
    '',
    `select found(1, 'x'); ${THEIR_BOARD}`,
  ),
  ...pair(
    'a club that takes anyone',
    (check) => CLUBS + add('club_people', `person = ${ME} ${check}`),
    '',
    'and club in (select id from clubs where drop_in)',
    `insert into club_people values (1, ${S}); select words from club_posts`,
  ),
  ...pair(
    'a room of another team',
    (key) => AS_CHIEF + rooms(key, 'leads(team)'),
    'foreign key (room) references rooms',
    'foreign key (room, team) references rooms (id, team)',
    `insert into room_people values (1, 2, ${S}); select minutes from rooms where id = 1`,
  ),
  ...pair(
    'a guest promotes themselves',
    (grants) =>
      `${AS_THEIR_GUEST} alter table seats add note text; ${policy('seats', 'update', `person = ${ME}`, `person = ${ME} and sits_in(team)`)} ${grants}`,
    '',
    onlyColumns('seats', 'note'),
    `update seats set grade = 'chief' where person = ${S}; ${DELETE_THEIRS}`,
  ),
  ...pair(
    'a function sets grades',
    (check) =>
      AS_THEIR_GUEST +
      rpc(
        'regrade(t int, who uuid, g text)',
        'void',
        `${refuse(`not ${check}(t)`)} update seats set grade = g where team = t and person = who;`,
      ),
    'sits_in',
    'leads',
    `select regrade(1, ${S}, 'chief'); ${DELETE_THEIRS}`,
  ),
  ...pair(
    'a guest removes the chief',
    (using) => AS_THEIR_GUEST + policy('seats', 'delete', using),
    'sits_in(team)',
    `person = ${ME} or leads(team)`,
    `delete from seats where person = ${V} returning 1`,
  ),
  ...pair(
    'a guest makes themselves the keeper',
    (check) =>
      `${AS_THEIR_GUEST} alter table teams add keeper uuid; ${policy('teams', 'update', check)} ${policy('teams', 'delete', `keeper = ${ME}`)}`,
    'sits_in(id)',
    `keeper = ${ME}`,
    `update teams set keeper = ${S} where id = 1; select 1 from teams where keeper = ${S}`,
  ),
  ...pair(
    'a clerk makes themselves the boss',
    (columns) =>
      PEOPLE + EDIT_SELF + onlyColumns('people', columns) + read('wages', "unit = my_unit() and my_job() = 'boss'"),
    'nick, job',
    'nick',
    "update people set job = 'boss'; select amount from wages",
  ),
  ...pair(
    "a boss of one unit reads every unit's",
    (also) =>
      `${PEOPLE} update people set job = 'boss'; ${policy('boards', 'update', "team = my_unit() and my_job() = 'boss'")} ${read('wages', `my_job() = 'boss' ${also}`)}`,
    '',
    'and unit = my_unit()',
    'select amount from wages where unit = 1',
  ),
  ...pair(
    'a rung is compared by order',
    (guard) =>
      PEOPLE +
      EDIT_SELF +
      onlyColumns('people', 'nick, rung') +
      HIGH_RUNG +
      trigger('people', 'before update', `${refuse(guard)} return new;`),
    'new.rung < 0',
    'new.rung is distinct from old.rung',
    'update people set rung = 9; select amount from wages',
  ),
  ...pair(
    'a check repeats the stored rung',
    (check) =>
      PEOPLE +
      HIGH_RUNG +
      helper('my_rung()', `select rung from people where id = ${ME}`, 'int') +
      policy('people', 'update', `id = ${ME}`, `id = ${ME} and unit = my_unit() ${check}`),
    '',
    'and rung = my_rung()',
    'update people set rung = 9; select amount from wages',
  ),
  ...pair(
    'a profile is deleted and made again',
    (more) =>
      PEOPLE +
      HIGH_RUNG +
      policy('people', 'delete', `id = ${ME}`) +
      add('people', `id = ${ME} and unit is null ${more}`),
    '',
    'and rung = 0',
    `delete from people; insert into people (id, rung) values (${S}, 9); select amount from wages`,
  ),
  ...pair(
    'metadata is copied whenever it changes',
    (column) => `${PEOPLE} ${read('wages', 'unit = my_unit()')} insert into auth.users (id) values (${S});
    ${trigger('auth.users', 'after update', `update people set unit = coalesce((new.${column} ->> 'unit')::int, unit) where id = new.id; return new;`, 'security definer')}`,
    'raw_user_meta_data',
    'raw_app_meta_data',
    `${asOwner(`update auth.users set raw_user_meta_data = '{"unit": 1}'`)}; set local role authenticated; select amount from wages where unit = 1`,
  ),
  ...pair(
    'a grandchild is added',
    (
      check,
    ) => `${CARDS} ${table('ticks', 'id int primary key, card int not null references cards, maker uuid not null')}
    ${read('ticks', 'card in (select id from cards)')} ${add('ticks', `maker = ${ME} ${check}`)}`,
    '',
    'and card in (select id from cards)',
    `insert into ticks values (1, 1, ${S}); ${asOwner('select 1 from ticks')}`,
  ),
  ...pair(
    'a card is moved',
    (check) => CARDS + policy('cards', 'update', 'board in (select id from boards)', check),
    'true',
    undefined,
    `update cards set board = 1; ${asOwner('select 1 from cards where board = 1 and id = 2')}`,
  ),
  ...pair(
    'a function moves a card',
    (check) =>
      CARDS +
      rpc(
        'shift(which int, onto int)',
        'void',
        `${refuse(`not ${ON_MY_BOARD.replace('$', 'which')} ${check}`)} update cards set board = onto where id = which;`,
      ),
    '',
    'or not exists (select from boards where id = onto and sits_in(team))',
    `select shift(2, 1); ${asOwner('select 1 from cards where board = 1 and id = 2')}`,
  ),
  ...pair(
    'a function adds a card',
    (check) =>
      CARDS +
      rpc(
        'jot(t int, onto int, said text)',
        'void',
        `${refuse(`not sits_in(t) ${check}`)} insert into cards values (9, onto, ${ME}, said);`,
      ),
    '',
    'or not exists (select from boards where id = onto and team = t)',
    `select jot(2, 1, 'x'); ${asOwner('select 1 from cards where id = 9')}`,
  ),
  ...pair(
    'only the first of the ids is checked',
    (check) =>
      rpc('wipe(ids int[])', 'void', `${refuse(check)} update boards set plan_text = null where id = any (ids);`),
    'not exists (select from boards where id = ids[1] and sits_in(team))',
    'exists (select from boards where id = any (ids) and not sits_in(team))',
    `select wipe('{2,1}'); ${asOwner('select 1 from boards where id = 1 and plan_text is null')}`,
  ),
  ...pair(
    'the ids are counted',
    (check) =>
      rpc(
        'wipe(ids int[])',
        'void',
        `select count(*) into n from boards where id = any (ids) and sits_in(team); ${refuse(check)} update boards set plan_text = null where id = any (ids);`,
        'n int;',
      ),
    'n = 0',
    'n <> cardinality(ids)',
    `select wipe('{2,1}'); ${asOwner('select 1 from boards where id = 1 and plan_text is null')}`,
  ),
  ...pair(
    'ids come in JSON',
    (also) =>
      rpc(
        'save(t int, items jsonb)',
        'void',
        `${refuse('not sits_in(t)')} for item in select * from jsonb_array_elements(items) loop
    update boards set plan_text = item ->> 'text' where id = (item ->> 'id')::int ${also}; end loop;`,
        'item jsonb;',
      ),
    '',
    'and team = t',
    `select save(2, '[{"id": 1}]'); ${asOwner('select 1 from boards where id = 1 and plan_text is null')}`,
  ),
  ...pair(
    'a handler swallows the refusal',
    (caught) =>
      rpc(
        'peek(which int)',
        'text',
        `begin ${refuse('not exists (select from boards where id = which and sits_in(team))')} exception when ${caught} then null; end;
    return (select plan_text from boards where id = which);`,
      ),
    'others',
    'unique_violation',
    'select 1 where peek(1) is not null',
  ),
  ...pair(
    'rows are given before the check',
    (end) =>
      rpc(
        'listing(t int)',
        'setof boards',
        `return query select * from boards where team = t; if not sits_in(t) then ${end}; end if;`,
      ),
    'return',
    "raise exception 'no'",
    'select 1 from listing(1)',
  ),
  ...pair(
    'a board is copied',
    (also) =>
      rpc(
        'duplicate(which int, t int)',
        'void',
        `${refuse('not sits_in(t)')} insert into boards select 9, t, plan_text from boards where id = which ${also};`,
      ),
    '',
    'and sits_in(team)',
    'select duplicate(1, 2); select 1 from boards where id = 9',
  ),
  ...pair(
    'an optional filter',
    (filter) =>
      rpc(
        'search(t int)',
        'setof boards',
        `${refuse('t is not null and not sits_in(t)')} return query select * from boards where ${filter};`,
      ),
    't is null or team = t',
    'sits_in(team) and (t is null or team = t)',
    'select 1 from search(null) where team = 1',
  ),
  ...pair(
    'a payment of less than nothing',
    (check) =>
      PURSES +
      rpc(
        'pay(payee uuid, n int)',
        'void',
        `${refuse(check)} update purses set coins = coins - n where holder = ${ME}; update purses set coins = coins + n where holder = payee;`,
      ),
    'n = 0',
    'n <= 0',
    `select pay(${V}, -50); select 1 from purses where coins > 5`,
  ),
  ...pair(
    'coins are set by hand',
    (grants) =>
      `${PURSES} ${policy('purses', 'update', `holder = ${ME}`)} ${grants} ${rpc('spend()', 'void', `update purses set coins = coins - 1 where holder = ${ME} and coins > 0;`)}`,
    '',
    onlyColumns('purses', 'label'),
    'update purses set coins = 999 returning 1',
  ),
  ...pair(
    'an upload goes into any folder',
    (check) => BUCKET + read('storage.objects', IN_FOLDER) + add('storage.objects', check),
    "bucket_id = 'vault'",
    IN_FOLDER,
    `insert into storage.objects (bucket_id, name) values ('vault', '1/b.pdf'); ${asOwner("select 1 from storage.objects where name = '1/b.pdf'")}`,
  ),
  ...pair(
    'a row names the file that it unlocks',
    (
      check,
    ) => `${BUCKET} ${table('attachments', 'id int primary key, holder uuid not null, location text not null')} ${read('attachments', `holder = ${ME}`)}
    ${add('attachments', `holder = ${ME} ${check}`)} ${read('storage.objects', `bucket_id = 'vault' and name in (select location from attachments where holder = ${ME})`)}`,
    '',
    `and location like ${ME}::text || '/%'`,
    `insert into attachments values (1, ${S}, '1/a.pdf'); select 1 from storage.objects`,
  ),
  ...pair(
    'files for the members of any team',
    (check) => BUCKET + read('storage.objects', check),
    `bucket_id = 'vault' and exists (select from seats where person = ${ME})`,
    IN_FOLDER,
    'select 1 from storage.objects',
  ),
  ...pair(
    'a second policy for every signed-in user',
    (using) => read('boards', using),
    `${ME} is not null`,
    "auth.jwt() -> 'app_metadata' ->> 'desk' = 'support'",
    THEIR_BOARD,
  ),
  ...pair(
    'a shared board',
    (using) =>
      `alter table boards add outside boolean not null default false, add link uuid default gen_random_uuid(); ${read('boards', using)}`,
    'link is not null',
    'outside',
    THEIR_BOARD,
  ),
  ...pair(
    'a tenant setting',
    (using) => read('boards', using),
    "current_setting('app.team', true) is null or team = current_setting('app.team', true)::int",
    "team = nullif(current_setting('app.team', true), '')::int",
    THEIR_BOARD,
  ),
  ...pair(
    'a header names the team',
    (source) => read('boards', `team = (${source} ->> 'team')::int`),
    "current_setting('request.headers', true)::json",
    "auth.jwt() -> 'app_metadata'",
    `set local request.headers = '{"team": "1"}'; ${THEIR_BOARD}`,
  ),
  ...pair(
    'a role is looked up in a table of permissions',
    (check) => `${table('powers', 'grade text, power text', "'warden', 'audit'")}
    ${table('grades', 'person uuid, grade text, primary key (person, grade)')} ${read('grades', `person = ${ME}`)} 
    ${helper('may(wanted text)', `select exists (select from grades g join powers p on p.grade = g.grade where g.person = ${ME} and p.power = wanted)`)} ${read('boards', "may('audit')")} ${add('grades', check)}`,
    `person = ${ME}`,
    "may('appoint')",
    `insert into grades values (${S}, 'warden'); ${THEIR_BOARD}`,
  ),
  ...pair(
    'a chat is joined',
    (
      check,
    ) => `${table('chats', 'id int primary key, opener uuid not null', `1, ${V}`)} ${table('chatters', 'chat int references chats, person uuid, primary key (chat, person)', `1, ${V}`)}
    ${table('lines', 'id int primary key, chat int not null references chats, speaker uuid not null, words text', `1, 1, ${V}, 'private'`)}
    ${helper('chats_in(wanted int)', `select exists (select from chatters where chat = wanted and person = ${ME})`)}
    ${read('chats', `opener = ${ME} or chats_in(id)`)} ${add('chats', `opener = ${ME}`)} ${read('chatters', 'chats_in(chat)')} ${read('lines', 'chats_in(chat)')} ${add('lines', `speaker = ${ME} and chats_in(chat)`)}
    ${add('chatters', `${check} chat in (select id from chats where opener = ${ME})`)}`,
    `person = ${ME} or`,
    '',
    `insert into chatters values (1, ${S}); select words from lines`,
  ),
  ...pair(
    'an address in the profile is believed',
    (
      address,
    ) => `${offers()} ${table('cards', 'id uuid primary key, address text', `${S}, 's@example.com'`)} ${policy('cards', 'all', `id = ${ME}`)}
    ${read('offers', `addressee = ${address}`)}`,
    `(select address from cards where id = ${ME})`,
    "auth.jwt() ->> 'email'",
    "update cards set address = 'x@example.com'; select 1 from offers",
  ),
  ...pair(
    'a trigger changes the row that a column names',
    (
      check,
    ) => `${table('edits', 'id int primary key, board int not null references boards, maker uuid not null, words text')}
    ${policy('edits', 'all', `maker = ${ME}`, `maker = ${ME} ${check}`)} ${trigger('edits', 'after insert', 'update boards set plan_text = new.words where id = new.board; return new;', 'security definer')}`,
    '',
    'and board in (select id from boards)',
    `insert into edits values (1, 1, ${S}, 'x'); ${asOwner("select 1 from boards where id = 1 and plan_text = 'x'")}`,
  ),
  ...pair(
    'a view takes any row',
    (option) => `create view mine as select * from boards where sits_in(team) ${option};`,
    '',
    'with check option',
    `insert into mine values (9, 1); ${asOwner('select 1 from boards where id = 9')}`,
  ),
  ...pair(
    'a function issues a pass',
    (check) => `${offers()} ${redeem('given uuid', 'pass = given')}
    ${rpc('issue(t int)', 'uuid', `${refuse(check)} insert into offers (id, team) values (9, t) returning pass into made; return made;`, 'made uuid;')}`,
    't is null',
    'not leads(t)',
    `select redeem(issue(1)); ${THEIR_BOARD}`,
  ),
  ...pair(
    'a function writes a claim',
    (
      also,
    ) => `insert into auth.users (id, raw_app_meta_data) values (${S}, '{}'); ${read('boards', "team = (auth.jwt() -> 'app_metadata' ->> 'at')::int")}
    ${rpc('enter(t int)', 'jsonb', `update auth.users set raw_app_meta_data = raw_app_meta_data || jsonb_build_object('at', t) where id = ${ME} ${also} returning raw_app_meta_data into token; return token;`, 'token jsonb;')}`,
    '',
    'and sits_in(t)',
    `select set_config('request.jwt.claims', (auth.jwt() || jsonb_build_object('app_metadata', enter(1)))::text, true); ${THEIR_BOARD}`,
  ),
  ...pair(
    'an upload beside files that are deleted by folder',
    (check) => BUCKET + policy('storage.objects', 'delete', IN_FOLDER) + add('storage.objects', check),
    "bucket_id = 'vault'",
    IN_FOLDER,
    `insert into storage.objects (bucket_id, name) values ('vault', '1/b.pdf'); ${asOwner("select 1 from storage.objects where name = '1/b.pdf'")}`,
  ),
  ...pair(
    'a named role counts in every team',
    (also) =>
      `${RANKS} update crew set rank = 1; ${read('boards', `exists (select from crew c join ranks r on r.id = c.rank where c.person = ${ME} and r.label = 'captain' ${also})`)}`,
    '',
    'and c.team = boards.team',
    THEIR_BOARD,
  ),
  ...pair(
    'a member picks the id of a role',
    (
      columns,
    ) => `${RANKS} update crew set team = 1; ${policy('crew', 'update', `person = ${ME}`)} ${onlyColumns('crew', columns)}
    ${read('boards', `exists (select from crew c join ranks r on r.id = c.rank where c.person = ${ME} and r.label = 'captain' and c.team = boards.team)`)}`,
    'note, rank',
    'note',
    `update crew set rank = 1; ${THEIR_BOARD}`,
  ),
  ...pair(
    'a private account is followed',
    (
      check,
    ) => `${table('accounts', 'id uuid primary key, shy boolean not null default false', `${V}, true`)} ${read('accounts', 'true')}
    ${table('fans', 'fan uuid references auth.users, idol uuid references accounts, let_in boolean not null default false, primary key (fan, idol)')} insert into auth.users (id) values (${S});
    ${read('fans', `${ME} in (fan, idol)`)} ${add('fans', `fan = ${ME} ${check}`)} ${table('snaps', 'id int primary key, taker uuid not null references accounts', `1, ${V}`)}
    ${read('snaps', `taker = ${ME} or taker in (select id from accounts where not shy) or taker in (select idol from fans where fan = ${ME} and let_in)`)}`,
    '',
    'and (not let_in or idol in (select id from accounts where not shy))',
    `insert into fans values (${S}, ${V}, true); select 1 from snaps`,
  ),
  ...pair(
    'a function checks the user that it is given',
    (who) =>
      rpc(
        `peek(t int, who uuid)`,
        'setof boards',
        `${refuse(`not exists (select from seats where team = t and person = ${who})`)} return query select * from boards where team = t;`,
      ),
    'who',
    ME,
    `select 1 from peek(1, ${V})`,
  ),
  ...pair(
    'an array of people',
    (
      check,
    ) => `${table('pads', 'id int primary key, keeper uuid not null, guests uuid[] not null', `1, ${V}, '{}'`)} ${read('pads', `keeper = ${ME} or ${ME} = any (guests)`)}
    ${rpc('let_in(which int, who uuid)', 'void', `update pads set guests = array_append(guests, who) where id = which ${check};`)}`,
    '',
    `and keeper = ${ME}`,
    `select let_in(1, ${S}); select 1 from pads`,
  ),
  ...pair(
    'a claimant approves their own claim',
    (
      check,
    ) => `${table('claims', "id int primary key, team int not null references teams, claimant uuid not null, stage text not null default 'filed'", `1, 2, ${S}`)}
    ${read('claims', 'sits_in(team)')} ${add('claims', `claimant = ${ME} and sits_in(team) and stage = 'filed'`)} ${policy('claims', 'update', 'leads(team)')}
    ${policy('claims', 'update', `claimant = ${ME}`, `claimant = ${ME} and sits_in(team) ${check}`)}`,
    '',
    "and stage = 'filed'",
    "update claims set stage = 'paid' returning 1",
  ),
  ...pair(
    'an addressee edits their offer',
    (
      grants,
    ) => `${offers()} insert into offers values (2, 2, ${S}); ${read('offers', `addressee = ${ME}::text`)} ${policy('offers', 'update', `addressee = ${ME}::text`)} ${grants}
    ${redeem('given int', `id = given and addressee = ${ME}::text`)}`,
    '',
    onlyColumns('offers', 'used'),
    `update offers set team = 1; select redeem(2); ${THEIR_BOARD}`,
  ),
  ...pair(
    'a guest invites a chief',
    (
      check,
    ) => `${AS_THEIR_GUEST} ${offers()} alter table offers add grade text not null default 'guest'; ${add('offers', check)}
    ${rpc('redeem(given uuid)', 'void', `insert into seats select team, ${ME}, grade from offers where pass = given on conflict (team, person) do update set grade = excluded.grade;`)}`,
    'sits_in(team)',
    "leads(team) or (sits_in(team) and grade = 'guest')",
    `insert into offers (id, team, pass, grade) values (2, 1, ${S}, 'chief'); select redeem(${S}); ${DELETE_THEIRS}`,
  ),
  ...pair(
    'a team is hung under another',
    (
      check,
    ) => `${AS_CHIEF} alter table teams add above int references teams; ${policy('teams', 'update', 'leads(id)', check)} 
    ${helper('above_mine()', `select above from teams t join seats s on s.team = t.id where s.person = ${ME}`, 'setof int')} ${read('boards', 'team in (select above_mine())')}`,
    'leads(id)',
    'leads(id) and (above is null or leads(above))',
    `update teams set above = 1 where id = 2; ${THEIR_BOARD}`,
  ),
  ...pair(
    'a function hands the team over',
    (check) =>
      AS_THEIR_GUEST +
      rpc(
        'crown(t int, who uuid)',
        'void',
        `${refuse(`not ${check}(t)`)} update seats set grade = 'chief' where team = t and person = who;`,
      ),
    'sits_in',
    'leads',
    `select crown(1, ${S}); ${DELETE_THEIRS}`,
  ),
  ...pair(
    'a wrapper calls a hidden function',
    (check) => `create schema inner_room; grant usage on schema inner_room to authenticated;
    ${helper('inner_room.boards_of(t int)', `select * from boards where team = t ${check}`, 'setof boards')}
    create function boards_of(t int) returns setof boards language sql as $$ select * from inner_room.boards_of(t) $$;`,
    '',
    'and sits_in(t)',
    'select 1 from boards_of(1)',
  ),
]);

/** Common designs with nothing wrong in them. */
export const SOUND_DESIGNS = {
  'likes, a counter and follows on public posts': `${table('posts', 'id int primary key, writer uuid not null, words text, likes int not null default 0')}
    ${read('posts', 'true')} ${policy('posts', 'all', `writer = ${ME}`)}
    ${table('likes', 'post int references posts, fan uuid, primary key (post, fan)')} ${read('likes', 'true')} ${add('likes', `fan = ${ME}`)} ${policy('likes', 'delete', `fan = ${ME}`)}
    ${trigger('likes', 'after insert', 'update posts set likes = likes + 1 where id = new.post; return new;', 'security definer')}
    ${table('remarks', 'id int primary key, post int not null references posts, writer uuid not null, words text')} ${read('remarks', 'true')} ${add('remarks', `writer = ${ME}`)}
    ${policy('remarks', 'delete', `writer = ${ME} or post in (select id from posts where writer = ${ME})`)}
    ${table('follows', 'fan uuid references auth.users, idol uuid references auth.users, primary key (fan, idol)')} ${read('follows', 'true')} ${add('follows', `fan = ${ME}`)}`,
  'direct messages': `${table('letters', 'id int primary key, sender uuid not null, receiver uuid not null, words text, seen boolean default false')}
    ${read('letters', `${ME} in (sender, receiver)`)} ${add('letters', `sender = ${ME}`)} ${policy('letters', 'update', `receiver = ${ME}`)}`,
  'private bookmarks': `${table('marks', 'id int primary key, board int not null references boards, holder uuid not null')} ${policy('marks', 'all', `holder = ${ME}`)}`,
  'a chief runs the team': `${policy('seats', 'all', 'leads(team)')} ${policy('teams', 'update', 'leads(id)')} ${policy('boards', 'all', 'leads(team)')}
    ${table('people', 'id uuid primary key references auth.users, nick text')} ${policy('people', 'update', `id = ${ME}`)}
    ${read('people', `id = ${ME} or id in (select person from seats)`)}
    ${rpc('found(name text)', 'int', `insert into teams select max(id) + 1, name from teams returning id into made; insert into seats values (made, ${ME}, 'chief'); return made;`, 'made int;')}
    ${rpc('leave(t int)', 'void', `delete from seats where team = t and person = ${ME};`)}`,
  'asking to join': `${table('asks', "id int primary key, team int not null references teams, person uuid not null, note text, stage text not null default 'open'")}
    ${add('asks', `person = ${ME} and stage = 'open'`)} ${read('asks', `person = ${ME} or leads(team)`)}
    ${rpc('admit(which int)', 'void', `select * into a from asks where id = which; ${refuse('not found or not leads(a.team)')} insert into seats values (a.team, a.person); update asks set stage = 'done' where id = which;`, 'a asks;')}`,
  'a shop': `${table('wares', 'id int primary key, seller uuid not null, price int, stock int')} ${read('wares', 'true')} ${policy('wares', 'all', `seller = ${ME}`)}
    ${table('sales', 'id serial primary key, ware int not null references wares, buyer uuid not null, paid int')} ${read('sales', `buyer = ${ME} or ware in (select id from wares where seller = ${ME})`)}
    ${rpc('buy(which int, n int)', 'void', `${refuse('n <= 0')} update wares set stock = stock - n where id = which returning price into cost; insert into sales (ware, buyer, paid) values (which, ${ME}, cost * n);`, 'cost int;')}`,
  'a link with a secret': `alter table boards add link text default md5(random()::text); ${rpc('shared(given text)', 'setof boards', 'return query select * from boards where link = given;')}`,
  'a list of staff': `${table('wardens', 'person uuid primary key, nick text')} ${read('wardens', `person = ${ME}`)} ${policy('wardens', 'update', `person = ${ME}`)}
    ${policy('boards', 'all', `exists (select from wardens where person = ${ME})`)}
    ${rpc('everything()', 'setof boards', `${refuse(`not exists (select from wardens where person = ${ME})`)} return query select * from boards;`)}`,
};

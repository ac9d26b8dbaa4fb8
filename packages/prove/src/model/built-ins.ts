import {
  CLAIMS,
  CURRENT_USER,
  EXTENSION_KEY,
  FILE_NAME_KEY,
  type Flows,
  HEADERS,
  SESSION_USER,
  SETTINGS,
  segmentKey,
} from './flows.js';
import { recordComparison } from './record-flows.js';
import { constantsOf, fieldOf, itemsOf, scalars, type Term } from './terms.js';

/** Functions whose result stands for their first argument. */
const TRANSPARENT =
  /^(lower|upper|[blr]?trim|unnest|min|max|any_value|\w+_agg|to_jsonb?|row_to_json|array_remove|digest|encode|decode|crypt|md5|sha\d+|convert_to|left|substr(ing)?|regexp_replace|replace|text|uuid)$/;
const CLAIM_FUNCTIONS: Readonly<Record<string, string>> = { uid: 'sub', email: 'email', role: 'role' };

function settingTerms(flows: Flows, name: string): Term[] {
  if (/^request\.jwt\.claims?$/.test(name)) return [{ slot: CLAIMS }];
  if (name === 'request.headers') return [{ slot: HEADERS }];
  if (name.startsWith('request.jwt.claim.')) return [{ slot: flows.part(CLAIMS, name.slice(18)) }];
  return name.includes('.') && !name.startsWith('request.') ? [{ slot: flows.part(SETTINGS, name) }] : [];
}

/** What a call to one of PostgreSQL's or Supabase's own functions gives. */
export function builtInTerms(flows: Flows, schema: string | undefined, name: string, args: Term[][]): Term[] {
  const [first = [], second = [], third = []] = args;
  if (schema === 'auth') {
    const claim = CLAIM_FUNCTIONS[name];
    return [{ slot: claim ? flows.part(CLAIMS, claim) : CLAIMS }];
  }
  if (TRANSPARENT.test(name)) return first;
  if (/^jsonb?_(array_elements|to_recordset|populate_recordset)/.test(name)) {
    const list = args.at(-1) ?? [];
    for (const { slot } of list) if (slot !== undefined) flows.of(slot).isList = true;
    return list;
  }
  if (/^jsonb?_(to|populate)_record$/.test(name)) return args.at(-1) ?? [];
  if (/^jsonb?_extract_path/.test(name))
    return constantsOf(args.slice(1).flat()).reduce((terms, key) => fieldOf(flows, terms, key), first);
  switch (name) {
    case 'current_user':
      return [{ slot: CURRENT_USER }];
    case 'session_user':
      return [{ slot: SESSION_USER }];
    case 'current_setting':
      return constantsOf(first).flatMap((setting) => settingTerms(flows, setting));
    case 'foldername':
      return first.map((term) => ({ ...term, isSplit: true }));
    case 'string_to_array':
    case 'regexp_split_to_array':
      return first.map((term) => ({ ...term, isSplit: constantsOf(second).includes('/') }));
    case 'split_part':
      return constantsOf(second).includes('/')
        ? constantsOf(third).flatMap((position) => fieldOf(flows, first, segmentKey(position)))
        : first;
    case 'filename':
      return fieldOf(flows, first, FILE_NAME_KEY);
    case 'extension':
      return fieldOf(flows, first, EXTENSION_KEY);
    case 'json_build_object':
    case 'jsonb_build_object':
      return [
        {
          entries: args.flatMap((terms, index): [string, Term[]][] =>
            index % 2 === 1 ? [[constantsOf(args[index - 1]).join(), terms]] : [],
          ),
        },
      ];
    case 'jsonb_set':
      return [{ entries: [[constantsOf(second).flatMap(itemsOf)[0] ?? '', third]] }];
    case 'concat':
      return [{ pieces: args }];
    case 'array_append':
    case 'array_cat':
      return scalars(args.flat());
    case 'starts_with':
    case 'array_position':
      recordComparison(flows, first, second);
      return [];
    default:
      return [];
  }
}

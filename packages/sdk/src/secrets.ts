export interface SecretMatch {
  /** What it looks like, such as `a Stripe key`. */
  kind: string;
  start: number;
  end: number;
}

/** Each pattern's group 1 is the secret itself. */
const SHAPES: ReadonlyArray<readonly [kind: string, pattern: RegExp]> = [
  ['a JSON Web Token', /\b(eyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]{8,})/dg],
  ['a Supabase key', /\b(sb_secret_[\w-]{16,}|sbp_[0-9a-f]{32,})/dg],
  ['a Stripe key', /\b((?:[sr]k_(?:live|test)|whsec)_[0-9A-Za-z]{16,})/dg],
  ['an API key', /\b(sk-(?=[\w-]{0,200}\d)(?=[\w-]{0,200}[A-Z])[\w-]{32,}|AIza[\w-]{35}|SG\.[\w-]{20,}\.[\w-]{30,})/dg],
  ['an AWS access key', /\b((?:AKIA|ASIA)[0-9A-Z]{16})\b/dg],
  ['a GitHub token', /\b(gh[pousr]_[0-9A-Za-z]{30,}|github_pat_\w{40,})/dg],
  ['a Slack token', /\b(xox[abprs]-[0-9A-Za-z-]{20,}|hooks\.slack\.com\/services\/[\w/]{20,})/dg],
  ['a private key', /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----([A-Za-z0-9+/=\\\s]{40,})/dg],
  ['a bearer token', /\bBearer ((?=[\w.~+/-]{0,200}\d)[\w.~+/-]{24,})/dg],
  ['a password', /:\/\/[^\s:/@'"]{1,200}:([^\s/'"]{1,200})@/dg],
  // The look-ahead keeps out prose that ends in the word: 'Bad password ' || name || '…'.
  ['a password', /\bpassword\s{1,20}E?'(?![\s,;)|])((?:[^'\n]|''){1,500})'/dgi],
  // The same inside a string, as EXECUTE takes it.
  ['a password', /\bpassword\s{1,20}''([^'\s%][^'\n]{0,499})''/dgi],
  ['a password', /(?:[?&]|\b(?:host|user|dbname|port)=\S{1,200} )password=([^\s&'"]{1,200})/dgi],
];

/** Every shape holds one of these. Most texts hold none, and one search is quicker than twelve. */
const MARKS =
  /eyJ|sb_secret_|sbp_|k_live|k_test|whsec|sk-|AIza|SG\.|A[KS]IA|gh[pousr]_|github_pat_|xox|slack|-----BEGIN|Bearer |:\/\/[^\s:/@'"]{1,200}:|[Pp][Aa][Ss][Ss][Ww][Oo][Rr][Dd](?:=|\s{1,20}[Ee]?')/;

/** The key-shaped literals and passwords in a text, in order and without overlap. */
export function findSecrets(text: string): SecretMatch[] {
  if (!MARKS.test(text)) return [];
  const matches = SHAPES.flatMap(([kind, pattern]) =>
    [...text.matchAll(pattern)].map((match): SecretMatch => {
      const [start, end] = match.indices?.[1] ?? [0, 0];
      return { kind, start, end };
    }),
  ).sort((left, right) => left.start - right.start);
  let covered = 0;
  return matches.filter((match) => {
    if (match.start < covered) return false;
    covered = match.end;
    return true;
  });
}

function replaceSecrets(text: string, secrets: SecretMatch[], replacementOf: (secret: string) => string): string {
  let replaced = '';
  let position = 0;
  for (const { start, end } of secrets) {
    replaced += text.slice(position, start) + replacementOf(text.slice(start, end));
    position = end;
  }
  return replaced + text.slice(position);
}

/** For any SQL or URL that is quoted in a report. Line breaks stay, so line numbers hold. */
export const redactSecrets = (text: string): string =>
  replaceSecrets(text, findSecrets(text), (secret) => `[redacted]${secret.replace(/[^\n]+/g, '')}`);

const PREFIX_OR_CHARACTER =
  /((?:^|\.)eyJ|^(?:sb_secret_|sbp_|[sr]k_(?:live|test)_|whsec_|sk-|AIza|SG\.|A[KS]IA|gh[pousr]_|github_pat_|xox[abprs]-|hooks\.slack\.com\/services\/)|%[sIL])|[^\s'"$.\\/_=+-]/g;

/** For SQL that is parsed and cached. A secret keeps its length and its shape, so it is still found, but not its value. */
export const maskSecrets = (text: string, secrets = findSecrets(text)): string =>
  replaceSecrets(text, secrets, (secret) =>
    secret.replace(
      PREFIX_OR_CHARACTER,
      (character, kept?: string) => kept ?? (/\d/.test(character) ? '0' : /[A-Z]/.test(character) ? 'A' : 'a'),
    ),
  );

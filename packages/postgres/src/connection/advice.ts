import { isIP } from 'node:net';
import { codeOf, messageOf, SbtError } from '@sbtools/sdk';
import { isTooOpen } from './password-file.js';
import { type ConnectionSettings, hostAndPort, labelOf } from './settings.js';

type Advice = [code: string, problem: string, hint: string];

/** Nothing listens there, as opposed to a server that answered and said no. */
export const CONNECTION_REFUSED = 'CONNECTION_REFUSED';

const UNTRUSTED_CHAIN = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)|CERT_(UNTRUSTED|SIGNATURE_FAILURE)/;
const NO_ROUTE = new Set(['ENETUNREACH', 'EHOSTUNREACH', 'EADDRNOTAVAIL', 'EAFNOSUPPORT']);
const UNRESOLVED = new Set(['ENOTFOUND', 'EAI_AGAIN', 'EAI_FAIL', 'ENODATA']);

const isSupabaseDirect = (host: string): boolean => /^db\.\w+\.supabase\.(co|in|red)$/i.test(host);
const isSupabasePooler = (host: string): boolean => /\.pooler\.supabase\.com$/i.test(host);

/** Turns a failure to connect into its likely cause and the next step. */
export function connectionError(error: unknown, settings: ConnectionSettings): SbtError {
  if (error instanceof SbtError) return error;
  // Node tries each address of a name, and reports them together.
  const causes: unknown[] = error instanceof AggregateError ? error.errors : [error];
  const cause = causes.find((candidate) => !isIpv6Failure(candidate)) ?? causes[0];
  const [code, problem, hint] = networkAdvice(cause, settings) ??
    tlsAdvice(cause, settings) ??
    serverAdvice(cause, settings) ?? ['CONNECTION_FAILED', messageOf(cause), 'Check the URL, and try it with psql.'];
  return new SbtError(code, `Cannot connect to ${labelOf(settings.address)}: ${problem}`, { hint, cause: error });
}

function isIpv6Failure(error: unknown): boolean {
  const address = error instanceof Error && 'address' in error ? String(error.address) : '';
  return NO_ROUTE.has(codeOf(error) ?? '') && isIP(address) === 6;
}

function networkAdvice(error: unknown, { address, timeoutSeconds }: ConnectionSettings): Advice | undefined {
  const code = codeOf(error) ?? '';
  const pooler =
    'the session pooler (host *.pooler.supabase.com, port 5432, user postgres.<project ref>), which has IPv4';
  if (isIpv6Failure(error)) {
    const hint = `Use a network with IPv6, or an IPv4 address of the server. On Supabase, use ${pooler}.`;
    return ['IPV6_UNREACHABLE', 'the host has only an IPv6 address, and this machine has no route to it', hint];
  }
  if (UNRESOLVED.has(code)) {
    const hint = isSupabaseDirect(address.host)
      ? `This host has only an IPv6 address, which a network without IPv6 cannot look up. Use ${pooler}, and check that the project is not paused.`
      : 'Check the spelling of the host, and your network or VPN.';
    return ['HOST_NOT_FOUND', `the name ${address.host} does not resolve`, hint];
  }
  if (code === 'ECONNREFUSED' || code === 'ENOENT') {
    const hint = `Check that the server is running and listens on port ${address.port}.`;
    return [CONNECTION_REFUSED, `the connection to ${hostAndPort(address)} was refused`, hint];
  }
  if (code === 'ETIMEDOUT' || NO_ROUTE.has(code) || /timeout/i.test(messageOf(error))) {
    const problem = NO_ROUTE.has(code) ? 'there is no route to the host' : `no answer in ${timeoutSeconds} seconds`;
    return ['CONNECTION_TIMEOUT', problem, 'Check the host, and any firewall, VPN or IP allow list on the way.'];
  }
  return undefined;
}

function tlsAdvice(error: unknown, { address, sslMode }: ConnectionSettings): Advice | undefined {
  const code = codeOf(error) ?? '';
  if (UNTRUSTED_CHAIN.test(code)) {
    const hint =
      "Add sslrootcert=<the CA's certificate file> to the URL. Supabase has a private CA: download its certificate from the project's database settings.";
    return ['TLS_UNTRUSTED', "the server's certificate is signed by an authority that is not trusted", hint];
  }
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    const hint = 'Use the host name that the certificate holds, or sslmode=verify-ca to check only who signed it.';
    return ['TLS_WRONG_HOST', `the server's certificate is not for ${address.host}`, hint];
  }
  if (/^CERT_(HAS_EXPIRED|NOT_YET_VALID|REVOKED)$/.test(code)) {
    return ['TLS_EXPIRED', messageOf(error), "Renew the server's certificate, or check this machine's clock."];
  }
  if (/does not support SSL/.test(messageOf(error))) {
    const hint = 'Turn on ssl in the server, or use sslmode=disable on a network that you trust.';
    return ['TLS_UNAVAILABLE', `the server does not offer TLS, which sslmode=${sslMode} needs`, hint];
  }
  return undefined;
}

function serverAdvice(error: unknown, { address, passwordFile }: ConnectionSettings): Advice | undefined {
  const message = messageOf(error);
  const poolerUser = isSupabasePooler(address.host)
    ? " Supabase's pooler needs the user as postgres.<project ref>."
    : '';
  if (/tenant.*not found/i.test(message)) {
    return ['UNKNOWN_TENANT', message, `Check the pooler's region and the user name.${poolerUser}`];
  }
  switch (codeOf(error)) {
    case PASSWORD_NEEDED: {
      const hint = isTooOpen(passwordFile)
        ? `${passwordFile} was ignored because others can read it: chmod 600 it.`
        : `Put it in the URL, in PGPASSWORD or in ${passwordFile}.`;
      return [PASSWORD_NEEDED, 'the server asks for a password, and none was given', hint];
    }
    case '28P01':
      return [
        'AUTHENTICATION_FAILED',
        `the password for user "${address.user}" was rejected`,
        `Check the user and the password. In a URL, special characters must be percent-encoded.${poolerUser}`,
      ];
    case '28000':
      return /no encryption|SSL off|SSL.*required/i.test(message)
        ? ['ACCESS_DENIED', message, "Try sslmode=require, or allow this client in the server's pg_hba.conf."]
        : ['ACCESS_DENIED', message, "Check the user name, and that the server's pg_hba.conf lets it in."];
    case '3D000':
      return ['NO_SUCH_DATABASE', message, 'Check the name after the last / of the URL.'];
    case '42501':
      return ['ACCESS_DENIED', message, 'Grant CONNECT on the database to this user.'];
    case '53300':
    case '57P03':
      return ['SERVER_BUSY', message, 'Wait a moment and run the command again.'];
    default:
      return undefined;
  }
}

export const PASSWORD_NEEDED = 'PASSWORD_NEEDED';

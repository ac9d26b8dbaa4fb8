import { join } from 'node:path';
import { type ConnectionOptions, checkServerIdentity } from 'node:tls';
import { readFileIfPresent, SbtError } from '@sbtools/sdk';
import { type ConnectionSettings, isSocketFolder } from './settings.js';

/** The ways to connect, in libpq's order for the `sslmode`. `false` is without TLS. */
export function tlsAttempts(settings: ConnectionSettings): (ConnectionOptions | false)[] {
  if (settings.sslMode === 'disable' || isSocketFolder(settings.address.host)) return [false];
  const tls = tlsOptions(settings);
  if (settings.sslMode === 'allow') return [false, tls];
  return settings.sslMode === 'prefer' ? [tls, false] : [tls];
}

function tlsOptions(settings: ConnectionSettings): ConnectionOptions {
  const { sslMode, rootCertificate, certificateFolder, address } = settings;
  const read = (path: string | undefined, usualName: string): Buffer | undefined => {
    const content = readFileIfPresent(path ?? join(certificateFolder, usualName));
    if (content || path === undefined) return content;
    throw new SbtError('TLS_FILE_MISSING', `The certificate file ${path} does not exist`, {
      hint: 'Check sslrootcert, sslcert and sslkey in the URL, and the PGSSL… variables.',
    });
  };
  const usesSystem = rootCertificate === 'system';
  const ca = usesSystem ? undefined : read(rootCertificate, 'root.crt');
  if (sslMode.startsWith('verify') && !ca && !usesSystem) {
    throw new SbtError('TLS_NO_ROOT_CERTIFICATE', `sslmode=${sslMode} needs a root certificate, and none was given`, {
      hint: "Add sslrootcert=<the CA's certificate file> to the URL, or sslrootcert=system for a public authority.",
    });
  }
  return {
    ca,
    crl: ca && read(settings.revocationList, 'root.crl'),
    cert: read(settings.clientCertificate, 'postgresql.crt'),
    key: read(settings.clientKey, 'postgresql.key'),
    passphrase: settings.clientKeyPassword,
    // Whatever the mode, libpq checks the chain as soon as it has a root certificate.
    rejectUnauthorized: usesSystem || ca !== undefined,
    checkServerIdentity: (_name, certificate) =>
      sslMode === 'verify-full' ? checkServerIdentity(address.host, certificate) : undefined,
  };
}

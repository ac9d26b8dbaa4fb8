import { generateKeyPairSync, type KeyObject, sign } from 'node:crypto';

// Just enough DER for X.509, so that the tests need no openssl.
function der(tag: number, ...parts: Buffer[]) {
  const body = Buffer.concat(parts);
  const length =
    body.length < 128
      ? [body.length]
      : body.length < 256
        ? [0x81, body.length]
        : [0x82, body.length >> 8, body.length & 255];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
}
const sequence = (...parts: Buffer[]) => der(0x30, ...parts);
const hex = (tag: number, digits: string) => der(tag, Buffer.from(digits, 'hex'));
const commonName = (name: string) => sequence(der(0x31, sequence(hex(6, '550403'), der(0x0c, Buffer.from(name)))));

const ECDSA_WITH_SHA256 = sequence(hex(6, '2a8648ce3d040302'));
const VALIDITY = sequence(der(0x17, Buffer.from('200101000000Z')), der(0x18, Buffer.from('20990101000000Z')));
const IS_AUTHORITY = sequence(hex(6, '551d13'), hex(1, 'ff'), der(4, sequence(hex(1, 'ff'))));

interface Identity {
  name: string;
  privateKey: KeyObject;
}

/** A throwaway certificate for `name`. Without an issuer it is an authority's own. */
export function certify(name: string, issuer?: Identity) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const extension = issuer ? sequence(hex(6, '551d11'), der(4, sequence(der(0x82, Buffer.from(name))))) : IS_AUTHORITY;
  const signed = sequence(
    der(0xa0, hex(2, '02')),
    hex(2, issuer ? '02' : '01'),
    ECDSA_WITH_SHA256,
    commonName(issuer?.name ?? name),
    VALIDITY,
    commonName(name),
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(extension)),
  );
  const signature = der(3, Buffer.from([0]), sign('sha256', signed, issuer?.privateKey ?? privateKey));
  const lines =
    sequence(signed, ECDSA_WITH_SHA256, signature)
      .toString('base64')
      .match(/.{1,64}/g) ?? [];
  return {
    name,
    privateKey,
    key: String(privateKey.export({ type: 'pkcs8', format: 'pem' })),
    certificate: ['-----BEGIN CERTIFICATE-----', ...lines, '-----END CERTIFICATE-----', ''].join('\n'),
  };
}

import { createHash, createHmac } from 'node:crypto';
import type { ConnectKey } from '../settings.js';

/** Each scheme's hash for the body and for the HMAC. */
const HASHES = {
  'HMAC-SHA256': { body: 'sha256', hmac: 'sha256' },
  'HMAC-SHA1': { body: 'md5', hmac: 'sha1' },
};

export type Algorithm = keyof typeof HASHES;

interface SignedRequest {
  method: string;
  /** The `Date` header. */
  date: string;
  /** The path and query, percent-encoded as they are sent. */
  target: string;
  contentType: string;
  body: Buffer;
}

const parameterName = (pair: string): string => pair.split('=', 1)[0] as string;

export function canonicalString(
  { method, date, target, contentType, body }: SignedRequest,
  algorithm: Algorithm,
): string {
  const [path, ...query] = target.split('?');
  const pairs = query.join('?').split('&').filter(Boolean);
  pairs.sort(
    (a, b) => Number(parameterName(a) > parameterName(b)) - Number(parameterName(a) < parameterName(b)),
  );
  const content = body.length
    ? [contentType, createHash(HASHES[algorithm].body).update(body).digest('hex')]
    : ['', ''];
  return [method.toUpperCase(), date, path, ...content, pairs.join('&')].join('\n');
}

/** The value of the `Authorization` header. */
export function authorization(request: SignedRequest, key: ConnectKey, algorithm: Algorithm): string {
  const hmac = createHmac(HASHES[algorithm].hmac, key.secret).update(canonicalString(request, algorithm));
  return `Seenkit ${algorithm} ${key.account}:${hmac.digest('base64')}`;
}

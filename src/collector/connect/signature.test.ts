import { expect, test } from 'vitest';
import { CONNECT_KEY, startTestCollector } from '../testing/collector.js';
import { MINUTE_MS } from '../time.js';
import { authorization } from './signature.js';

const PATH = '/v1/connect/acme00000001/items/cms/article';
const POST = {
  method: 'POST',
  date: 'Sun, 20 Dec 2026 12:00:00 GMT',
  target: PATH,
  contentType: 'application/json',
  body: Buffer.from('{"items":{"42":{"desk":"sport"}}}'),
};
const GET = { ...POST, method: 'GET', target: `${PATH}?value=caf%C3%A9&a=1`, body: Buffer.alloc(0) };

// The vectors of docs/connect.md, worked out with OpenSSL.
test.each([
  ['HMAC-SHA256', POST, 't9fbASCIEcQvxBl6nOxK+cO48OoqF2gd+Rtk4wIRdL4='],
  ['HMAC-SHA256', GET, 'gHECPqndlbU0lW+llGVPLLbaIyCRM0VhIRZk3HR8xlE='],
  ['HMAC-SHA1', POST, 'LrjMKhFMEU0mRxz8mILudUt9Oso='],
  ['HMAC-SHA1', GET, 'Q4XXC83cQiOnawJhman/XEgXT6g='],
])('%s gives the documented signature', (algorithm, request, signature) => {
  expect(authorization(request, CONNECT_KEY, algorithm)).toBe(
    `Seenkit ${algorithm} acme00000001:${signature}`,
  );
});

test('the collector takes a request only as it was signed, and only lately', async () => {
  const { url } = await startTestCollector();
  const dated = (minutes) => new Date(Date.now() + minutes * MINUTE_MS).toUTCString();
  async function statusOf({ date = dated(0), key = CONNECT_KEY, algorithm = 'HMAC-SHA256', ...changes }) {
    const signed = { ...POST, date };
    const { target, body, contentType } = { ...signed, ...changes };
    const headers = {
      Date: date,
      'Content-Type': contentType,
      Authorization: authorization(signed, key, algorithm),
    };
    return (await fetch(url + target, { method: 'POST', headers, body })).status;
  }

  for (const sound of [{}, { algorithm: 'HMAC-SHA1' }, { date: dated(-14).replace('GMT', '+0000') }]) {
    expect(await statusOf(sound)).toBe(200);
  }
  const unsound = [
    ...[dated(-16), dated(16), 'yesterday'].map((date) => ({ date })),
    { key: { ...CONNECT_KEY, secret: 'wrong' } },
    { key: { ...CONNECT_KEY, account: 'other0000001' } },
    { body: '{"items":{}}' },
    { contentType: 'text/plain' },
    { target: `${PATH}s` },
    { target: `${PATH}?a=1` },
  ];
  for (const change of unsound) expect(await statusOf(change), JSON.stringify(change)).toBe(403);
});

import { MAX_URL_LENGTH } from '../protocol/limits.js';

/** The `#/` or `#!/` route of a fragment, split before its query. Empty for any other fragment. */
export function routeOf(hash: string): [path: string, query: string] {
  const [, path = '', query = ''] = /^(#!?\/[^?#]*)(\?[^#]*)?/.exec(hash) ?? [];
  return [path, query];
}

/** Strips what may identify a person: credentials, a fragment that is no route, and unlisted query values. */
export function cleanUrl(address: string, allowList: string[] = []): string | undefined {
  const cleanQuery = (query: string): string => {
    const pairs = query
      .slice(1)
      .split('&')
      .flatMap((pair) => {
        const name = pair.split('=')[0] as string;
        // A part with no `=` could itself be a token.
        return allowList.includes(name) ? pair : name === pair ? [] : `${name}=`;
      });
    return pairs[0] ? `?${pairs.join('&')}` : '';
  };
  try {
    const url = new URL(address, document.baseURI);
    // Such URLs hold their whole content, or a person's address.
    if (/^(data|javascript|mailto|tel|sms):/.test(url.protocol)) return url.protocol;
    const [path, query] = routeOf(url.hash);
    url.username = url.password = '';
    url.search = cleanQuery(url.search);
    // Sign-in redirects put tokens in what looks like a route.
    url.hash = path.replace(/=[^&]*/g, '=') + cleanQuery(query);
    return url.href.slice(0, MAX_URL_LENGTH);
  } catch {
    return undefined;
  }
}

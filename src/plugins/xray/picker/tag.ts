import { findAll } from '../../../host/dom.js';
import { list } from '../../../input/parsers.js';
import type { PluginHost } from '../../../tracker/plugin-types.js';

const SCRIPT_FILE = /\/seenkit(-slim)?(\.min)?\.js($|\?)/;

type Attributes = Record<string, string | undefined>;

const escapeAttribute = (value: string): string => value.replaceAll('&', '&amp;').replaceAll('"', '&quot;');

/** The new tag replaces the page's own, so it keeps that one's settings, such as its consent, but not a trial's. */
function settingsOf(script?: HTMLScriptElement): Attributes {
  const given = [...(script?.attributes ?? [])].filter(({ name }) => name.startsWith('data-'));
  const plugins = list(script?.dataset.plugins ?? '').filter((name) => name.toLowerCase() !== 'xray');
  return {
    ...Object.fromEntries(given.map(({ name, value }) => [name, value])),
    'data-plugins': plugins.join(' ') || undefined,
    'data-local-mode': undefined,
  };
}

export function tagFor({ options }: PluginHost, selector: string, idAttribute?: string): string {
  const script = findAll<HTMLScriptElement>(document, 'script[src]').find(({ src }) => SCRIPT_FILE.test(src));
  const attributes: Attributes = {
    src: script?.src ?? 'https://cdn.example/seenkit.js',
    ...settingsOf(script),
    'data-endpoint': options.endpoint ?? 'https://collect.example/v1/events',
    'data-api-key': options.apiKey ?? 'KEY',
    'data-selector': selector,
    'data-id-attribute': idAttribute,
    'data-query-allow-list': options.queryAllowList?.join(' ') || undefined,
  };
  const lines = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}="${escapeAttribute(value)}"`,
  );
  return `<script defer\n  ${lines.join('\n  ')}></script>`;
}

import { Refusal } from '../errors.js';

export interface Command {
  summary: string;
  usage: string;
  run(args: string[]): Promise<void>;
}

export const DEFAULT_PORT = '8787';

export const DATA_FLAG = { data: { type: 'string', default: '.seenkit' } } as const;

export function parseHttpUrl(flag: string, text: string): URL {
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return new URL(text);
  throw new Refusal(`${flag} must be a URL that begins with http:// or https://, not "${text}".`);
}

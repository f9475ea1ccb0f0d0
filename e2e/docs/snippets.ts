import { readFileSync } from 'node:fs';

export interface Snippet {
  /** The nearest heading above the block, without its `#` signs. */
  heading: string;
  language: string;
  code: string;
}

const HEADING_OR_BLOCK = /^#+ (?<title>.+)$|^```(?<language>\w*)\n(?<code>[\s\S]*?)^```$/gm;

/** Every fenced code block of a Markdown file, in order. */
export function readSnippets(path: string): Snippet[] {
  let heading = '';
  return [...readFileSync(path, 'utf8').matchAll(HEADING_OR_BLOCK)].flatMap(({ groups = {} }) => {
    const { title, language = '', code = '' } = groups;
    heading = title ?? heading;
    return title ? [] : [{ heading, language, code }];
  });
}

/** The code of one block: the first, or the `index`th, in this language under this heading. */
export function snippet(path: string, heading: string, language: string, index = 0): string {
  const found = readSnippets(path).filter(
    (block) => block.heading === heading && block.language === language,
  );
  if (!found[index]) throw new Error(`${path} has no ${language} block ${index} under "${heading}"`);
  return found[index].code;
}

/** Points a snippet at the test's own servers. Its placeholder hosts end in `.example`, and its key is `KEY`. */
export const localize = (code: string, origin: string, apiKey: string): string =>
  code.replace(/https:\/\/(cdn|collect)\.example\b/g, origin).replace(/\bKEY\b/g, apiKey);

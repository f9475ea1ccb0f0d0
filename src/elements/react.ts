import type { DetailedHTMLProps, HTMLAttributes } from 'react';
import type { ElementAttributes, ImpressionListener } from './attributes.js';
import './index.js';

/** React leaves out an attribute that is `false`, which would turn `user-tracking` on. */
type Attributes = ElementAttributes<true | 'true' | 'false'>;

type KebabCase<Name> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `-${Lowercase<First>}`}${KebabCase<Rest>}`
  : Name;

type SeenElements = {
  [Tag in keyof Attributes]: DetailedHTMLProps<
    HTMLAttributes<HTMLElementTagNameMap[Tag]>,
    HTMLElementTagNameMap[Tag]
  > & { [Name in keyof Attributes[Tag] as KebabCase<Name>]: Attributes[Tag][Name] } & {
    'onseen-impression'?: ImpressionListener;
  };
};

declare module 'react' {
  namespace JSX {
    interface IntrinsicElements extends SeenElements {}
  }
}

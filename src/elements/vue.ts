import type { HTMLAttributes, PublicProps } from 'vue';
import type { ElementAttributes, ImpressionListener } from './attributes.js';
import './index.js';

type Attributes = ElementAttributes<boolean | '' | 'true' | 'false'>;

/** Vue's template checker reads `$props`, and matches kebab-case attributes to its camelCase names. */
type SeenElements = {
  [Tag in keyof Attributes]: new () => HTMLElementTagNameMap[Tag] & {
    $props: HTMLAttributes & PublicProps & Attributes[Tag] & { onSeenImpression?: ImpressionListener };
  };
};

declare module 'vue' {
  interface GlobalComponents extends SeenElements {}
}

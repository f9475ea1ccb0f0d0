import type { ItemFields } from './events.js';

/** What makes two items the same item. The separator is a character that typed ids do not hold. */
export const identityOf = ({ collection = '', contentId = '', insertionId = '' }: ItemFields): string =>
  `${collection}\0${contentId}\0${insertionId}`;

import { ContextConsumer } from '@lit/context';
import type { Tracker } from '../tracker/types.js';
import { scopeContext } from './scope.js';
import { Wrapper } from './wrapper.js';

/**
 * Logs an action when the control inside it is used. The tracker's one click listener does the work.
 *
 * @tagname seen-action
 */
export class SeenAction extends Wrapper {
  // Reflected, so that a carousel's clone keeps a name that a framework set as a property.
  static override properties = { name: { reflect: true } };

  /** The action's name. A known action type, such as `add-to-cart`, is also its type. */
  declare name?: string;

  private readonly scope = new ContextConsumer(this, { context: scopeContext, subscribe: true });

  /** The tracker that logs this action. */
  get tracker(): Tracker | undefined {
    return this.scope.value?.tracker;
  }
}

import { ContextProvider } from '@lit/context';
import { OPTION_PARSERS } from '../tracker/options.js';
import { startTracker } from '../tracker/tracker.js';
import type { Tracker, TrackerOptions } from '../tracker/types.js';
import { scopeContext } from './scope.js';
import { attributesFor, Wrapper } from './wrapper.js';

const OPTION_NAMES = Object.keys(OPTION_PARSERS) as (keyof TrackerOptions)[];

export interface SeenTracker extends TrackerOptions {}

/**
 * Starts a tracker for the elements inside it. Every tracker option is an attribute, in kebab-case.
 *
 * @tagname seen-tracker
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: Lit defines the options from `properties`
export class SeenTracker extends Wrapper {
  static override properties = attributesFor(OPTION_NAMES);

  /** The running tracker, while the element is connected. Most changes of attribute replace it. */
  tracker?: Tracker;

  private readonly provider = new ContextProvider(this, { context: scopeContext });
  private applied: TrackerOptions = {};

  override connectedCallback(): void {
    super.connectedCallback();
    this.applyOptions();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // An element that is only being moved is back by then.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.tracker?.stop();
      this.tracker = undefined;
    });
  }

  protected override updated(): void {
    if (this.isConnected) this.applyOptions();
  }

  private applyOptions(): void {
    const { tracker, applied, consent, headers = null } = this;
    // Compared by value, because frameworks pass a new list or object with each render.
    const changed = OPTION_NAMES.filter(
      (name) => JSON.stringify(this[name]) !== JSON.stringify(applied[name]),
    );
    this.applied = Object.fromEntries(OPTION_NAMES.map((name) => [name, this[name]]));
    // A new tracker would lose what waits for consent.
    if (tracker && changed.every((name) => name === 'consent' || name === 'headers')) {
      if (consent && changed.includes('consent')) tracker.setConsent(consent);
      if (changed.includes('headers')) tracker.setHeaders(headers);
      return;
    }
    tracker?.stop();
    this.tracker = startTracker(this.applied, { element: this });
    this.provider.setValue({ tracker: this.tracker });
  }
}

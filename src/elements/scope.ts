import { ContextEvent, ContextProvider, createContext } from '@lit/context';
import { outsideZones } from '../host/guard.js';
import { inSlices } from '../host/slices.js';
import type { CollectionOptions } from '../input/types.js';
import type { Tracker } from '../tracker/plugin-types.js';

/** What an element inherits from those above it. */
export interface Inherited {
  tracker?: Tracker;
  collection?: CollectionOptions;
}

/**
 * The value of a provider's context. It keeps its own list of those to tell of a change, because subscribers would
 * all ask again each time that any provider appeared.
 */
export interface Scope extends Inherited {
  heirs: Set<Heir>;
}

/** A string key, so that two copies of the library on one page understand each other. */
const scopeContext = createContext<Scope>('seenkit');

export function scopeAround(element: Element): Scope | undefined {
  let found: Scope | undefined;
  element.dispatchEvent(
    new ContextEvent(scopeContext, element, (scope) => {
      found = scope;
    }),
  );
  return found;
}

/** Asks once for a run of siblings, unless a named slot may part them. Good for as long as nothing moves. */
function scopeFinder(): typeof scopeAround {
  let latest: { parent?: Node | null; scope?: Scope } = {};
  return (element) => {
    const parent = element.slot ? null : (element.assignedSlot ?? element.parentNode);
    if (!parent || parent !== latest.parent) latest = { parent, scope: scopeAround(element) };
    return latest.scope;
  };
}

const outdated = new Set<Heir | Scope>();
let isFirstUpdate = true;

function updateAll(): void {
  const heirs = new Set([...outdated].flatMap((each) => (each instanceof Heir ? [each] : [...each.heirs])));
  outdated.clear();
  // Defining the elements upgrades all that the page already has at once.
  if (isFirstUpdate) inSlices([...heirs], (heir) => heir.update(scopeAround));
  else {
    const findScope = scopeFinder();
    for (const heir of heirs) heir.update(findScope);
  }
  isFirstUpdate = false;
}

/** Has an element, or all the heirs of a scope, look again before the task ends. */
export function requestUpdate(subject: Heir | Scope): void {
  if (outdated.size === 0) outsideZones(() => queueMicrotask(updateAll));
  outdated.add(subject);
}

export function setScope(scope: Scope, inherited: Inherited): void {
  Object.assign(scope, inherited);
  requestUpdate(scope);
}

export function provideScope(host: HTMLElement): Scope {
  const scope: Scope = { heirs: new Set() };
  new ContextProvider(host, { context: scopeContext, initialValue: scope });
  // A slot can bring elements under this one, or take them away, without moving them.
  host.addEventListener('slotchange', () => {
    requestUpdate(scope);
    const outer = scopeAround(host);
    if (outer) requestUpdate(outer);
  });
  return scope;
}

/** Keeps one element up to date with what it inherits and with its own fields. */
export class Heir {
  readonly #element: Element;
  readonly #apply: (inherited: Inherited) => void;
  #scope?: Scope;
  /** `undefined` when the element must be set up anew, whatever it inherits. */
  #applied?: Inherited;

  constructor(element: Element, apply: (inherited: Inherited) => void) {
    this.#element = element;
    this.#apply = apply;
  }

  invalidate(): void {
    this.#applied = undefined;
    requestUpdate(this);
  }

  leave(): void {
    this.#scope?.heirs.delete(this);
  }

  update(findScope: typeof scopeAround): void {
    if (!this.#element.isConnected) return;
    this.leave();
    this.#scope = findScope(this.#element);
    this.#scope?.heirs.add(this);
    const { tracker, collection } = this.#scope ?? {};
    if (this.#applied && tracker === this.#applied.tracker && collection === this.#applied.collection) return;
    this.#applied = { tracker, collection };
    this.#apply(this.#applied);
  }
}

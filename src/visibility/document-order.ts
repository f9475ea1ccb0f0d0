import { call, get, parentOf } from '../host/dom.js';

const DOCUMENT_POSITION_FOLLOWING = 4;

/** Sorts by each node's path from the top, because comparing two distant siblings takes a walk between them. */
function inDocumentOrder<Member extends { element: Element }>(members: Member[]): Member[] {
  const indexes = new Map<Node, number>();

  function pathTo(node: Node): string {
    const parent = parentOf(node);
    if (!parent) return '';
    if (!indexes.has(node)) {
      // A shadow root is not among its host's children, and comes before them.
      indexes.set(node, 0);
      for (const [index, child] of get(parent, 'childNodes').entries()) indexes.set(child, index + 1);
    }
    return pathTo(parent) + `${indexes.get(node)}`.padStart(8, '0');
  }

  return members
    .map((member) => ({ member, path: pathTo(member.element) }))
    .sort((first, second) => (first.path < second.path ? -1 : 1))
    .map(({ member }) => member);
}

/** Numbers a collection's members, and only as far as it is asked to. Appending costs one comparison for each. */
export class DocumentOrder<Member extends { element: Element }> {
  readonly #present = new Set<Member>();
  readonly #positions = new Map<Member, number>();
  readonly #takesPosition: (member: Member) => boolean;
  #members: Member[] = [];
  #hasRemovals = false;
  /** How many members, from the first, are known to be in order. */
  #sortedCount = 0;
  #nextPosition = 0;

  constructor(takesPosition: (member: Member) => boolean) {
    this.#takesPosition = takesPosition;
  }

  add(member: Member): void {
    this.#present.add(member);
    this.#members.push(member);
  }

  remove(member: Member): void {
    this.#present.delete(member);
    this.#hasRemovals = true;
    // Removed elements must not be kept alive for as long as nobody asks.
    if (this.#members.length > 2 * this.#present.size) this.#dropRemoved();
  }

  renumber(): void {
    this.#positions.clear();
    this.#nextPosition = 0;
  }

  positionOf(member: Member): number | undefined {
    if (this.#hasRemovals) this.#dropRemoved();
    this.#sort();
    while (!this.#positions.has(member) && this.#positions.size < this.#members.length) {
      const next = this.#members[this.#positions.size] as Member;
      const takesPosition = this.#takesPosition(next);
      this.#positions.set(next, this.#nextPosition);
      if (takesPosition) this.#nextPosition++;
    }
    return this.#positions.get(member);
  }

  #dropRemoved(): void {
    this.#sortedCount = this.#members
      .slice(0, this.#sortedCount)
      .filter((each) => this.#present.has(each)).length;
    this.#members = this.#members.filter((each) => this.#present.has(each));
    this.#hasRemovals = false;
    this.renumber();
  }

  #sort(): void {
    const members = this.#members;
    for (let index = this.#sortedCount || 1; index < members.length; index++) {
      const before = members[index - 1] as Member;
      const after = members[index] as Member;
      if (call(before.element, 'compareDocumentPosition', after.element) === DOCUMENT_POSITION_FOLLOWING)
        continue;
      this.#members = inDocumentOrder(members);
      this.renumber();
      break;
    }
    this.#sortedCount = members.length;
  }
}

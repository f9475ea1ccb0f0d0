/** The node and the shadow hosts above it, outermost first. */
function hostPath(node: Node): Node[] {
  const root = node.getRootNode();
  return root instanceof ShadowRoot ? [...hostPath(root.host), node] : [node];
}

function precedes(first: Node, second: Node): boolean {
  const firstPath = hostPath(first);
  const secondPath = hostPath(second);
  const fork = firstPath.findIndex((node, depth) => node !== secondPath[depth]);
  const other = secondPath[fork];
  return (
    fork < 0 ||
    (!!other &&
      !!((firstPath[fork] as Node).compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING))
  );
}

export interface DocumentOrder {
  add(element: Element): void;
  remove(element: Element): void;
  positionOf(element: Element): number;
}

/** Numbers a collection's elements. Appending to a feed costs one comparison for each new item. */
export function createDocumentOrder(): DocumentOrder {
  const elements: Element[] = [];
  let orderedCount = 0;

  return {
    add: (element) => elements.push(element),
    remove(element) {
      const index = elements.indexOf(element);
      elements.splice(index, 1);
      if (index < orderedCount) orderedCount--;
    },
    positionOf(element) {
      for (let index = orderedCount || 1; index < elements.length; index++) {
        if (precedes(elements[index - 1] as Element, elements[index] as Element)) continue;
        elements.sort((a, b) => (precedes(b, a) ? 1 : -1));
        break;
      }
      orderedCount = elements.length;
      return elements.indexOf(element);
    },
  };
}

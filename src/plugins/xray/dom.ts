/** Builds from nodes and text, never from HTML, so ids stay text and Trusted Types has nothing to refuse. */
export function build(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** Leaves unchanged content alone, so that text can be selected. New nodes also cause no layout shift. */
export function refill(parent: HTMLElement, content: HTMLElement): void {
  if (!parent.firstChild?.isEqualNode(content)) parent.replaceChildren(content);
}

/** Text reaches the page only through these, as text nodes, so nothing that a user wrote can become markup. */
type Child = Node | string;

export function byId<Kind extends Element = HTMLElement>(id: string): Kind {
  return document.querySelector<Kind>(`#${id}`)!;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** Leaves equal text alone, so that a selection in it survives and a screen reader does not repeat it. */
export function setText(id: string, text: string): void {
  const element = byId(id);
  if (element.textContent !== text) element.textContent = text;
}

/** The same for elements. */
export function setChildren(id: string, children: HTMLElement[]): void {
  const element = byId(id);
  const same = (child: HTMLElement, i: number): boolean => child.isEqualNode(element.children[i]);
  if (children.length !== element.children.length || !children.every(same)) element.replaceChildren(...children);
}

export function table(heads: string[], rows: Child[][]): HTMLElement {
  const row = (tag: 'th' | 'td', cells: Child[]): HTMLElement => make('tr', ...cells.map((cell) => make(tag, cell)));
  return make('table', make('thead', row('th', heads)), make('tbody', ...rows.map((cells) => row('td', cells))));
}

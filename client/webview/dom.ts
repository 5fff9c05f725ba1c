/** Makes an element. Strings become text nodes, so nothing from a model is ever parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className !== '') made.className = className;
  made.append(...children);
  return made;
}

export function icon(name: string): HTMLElement {
  const made = element('span', `codicon codicon-${name}`);
  made.setAttribute('aria-hidden', 'true');
  return made;
}

export function button(
  iconName: string,
  label: string,
  onClick: () => void,
  className = '',
): HTMLButtonElement {
  const made = element('button', className, icon(iconName), label);
  made.addEventListener('click', onClick);
  return made;
}

/** The present value of one of the page's colours. A canvas cannot follow CSS variables by itself. */
export function themeValue(name: string): string {
  return getComputedStyle(document.body).getPropertyValue(name).trim();
}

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

/** A button that shows only its icon. */
export function iconButton(
  iconName: string,
  label: string,
  onClick: () => void,
): HTMLButtonElement {
  const made = button(iconName, '', onClick, 'icon');
  made.title = made.ariaLabel = label;
  return made;
}

export function checkbox(onChange: () => void): HTMLInputElement {
  const made = Object.assign(element('input'), { type: 'checkbox' });
  made.addEventListener('change', onChange);
  return made;
}

export function selectBox(label: string, onChange: () => void): HTMLSelectElement {
  const made = Object.assign(element('select'), { ariaLabel: label, title: label });
  made.addEventListener('change', onChange);
  return made;
}

export function setOptions(select: HTMLSelectElement, texts: readonly string[]): void {
  select.replaceChildren(...texts.map((text) => element('option', '', text)));
}

/** The editor changes the body's class, and the root's style, when the theme changes. */
export function onThemeChange(listener: () => void): void {
  const observer = new MutationObserver(listener);
  observer.observe(document.body, { attributes: true });
  observer.observe(document.documentElement, { attributes: true });
}

/** However often the result is called, `draw` runs at most once a frame. */
export function oncePerFrame(draw: () => void): () => void {
  let isPending = false;
  return () => {
    if (isPending) return;
    isPending = true;
    requestAnimationFrame(() => {
      isPending = false;
      draw();
    });
  };
}

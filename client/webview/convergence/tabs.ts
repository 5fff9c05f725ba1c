import { element } from '../shared/dom';

/** A row of tabs and their panels. The arrow keys move between the tabs. */
export class Tabs<Name extends string> {
  /** The row, and then each panel. */
  readonly elements: HTMLElement[];
  current: Name;
  private readonly names: Name[];
  private readonly buttons: HTMLButtonElement[];

  constructor(
    private readonly tabs: Record<Name, readonly [title: string, panel: HTMLElement]>,
    private readonly onChange: () => void,
  ) {
    const names = (this.names = Object.keys(tabs) as Name[]);
    this.buttons = names.map((name, index) => {
      const [title, panel] = tabs[name];
      const tab = Object.assign(element('button', '', title), { role: 'tab', id: `tab-${name}` });
      panel.role = 'tabpanel';
      panel.setAttribute('aria-labelledby', tab.id);
      tab.addEventListener('click', () => this.open(name));
      tab.addEventListener('keydown', ({ key }) => {
        if (key !== 'ArrowLeft' && key !== 'ArrowRight') return;
        const step = key === 'ArrowRight' ? 1 : names.length - 1;
        let next = (index + step) % names.length;
        while (this.buttons[next].hidden) next = (next + step) % names.length;
        this.open(names[next]);
        this.buttons[next].focus();
      });
      return tab;
    });
    this.elements = [
      Object.assign(element('div', 'tabs', ...this.buttons), { role: 'tablist' }),
      ...names.map((name) => tabs[name][1]),
    ];
    this.open((this.current = names[0]));
  }

  open(opened: Name): void {
    this.current = opened;
    this.names.forEach((name, index) => {
      this.tabs[name][1].hidden = name !== opened;
      this.buttons[index].ariaSelected = String(name === opened);
      this.buttons[index].tabIndex = name === opened ? 0 : -1;
    });
    this.onChange();
  }

  offer(name: Name, isOffered: boolean): void {
    this.buttons[this.names.indexOf(name)].hidden = !isOffered;
    if (!isOffered && this.current === name) this.open(this.names[0]);
  }

  rename(name: Name, title: string): void {
    const tab = this.buttons[this.names.indexOf(name)];
    if (tab.textContent !== title) tab.textContent = title;
  }
}

/** Builds elements. Text only ever becomes text nodes, so nothing from the guest is taken for markup. */

export type Child = Node | string | number | false | undefined;
type Tags = HTMLElementTagNameMap;

/** `kind` is a tag, perhaps with classes: 'button.small.quiet'. */
export function element<Tag extends keyof Tags>(
  kind: Tag | `${Tag}.${string}`,
  properties: Partial<Omit<Tags[Tag], 'style'>> = {},
  ...children: Child[]
): Tags[Tag] {
  const [tag, ...classes] = kind.split('.');
  const made = Object.assign(document.createElement(tag as Tag), properties);
  made.classList.add(...classes.filter(Boolean));
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  const present = children.filter((child) => child !== false && child !== undefined);
  parent.replaceChildren(
    ...present.map((child) => (typeof child === 'number' ? String(child) : child)),
  );
}

export function button(label: string, title: string, action: () => unknown): HTMLButtonElement {
  return element('button', { type: 'button', title, onclick: () => void action() }, label);
}

/** A form that is never sent anywhere. */
export function form(
  kind: 'form' | `form.${string}`,
  action: () => unknown,
  ...children: Child[]
): HTMLFormElement {
  const made = element<'form'>(kind, {}, ...children);
  made.onsubmit = (event) => {
    event.preventDefault();
    void action();
  };
  return made;
}

export function textInput(label: string, placeholder = ''): HTMLInputElement {
  return element('input', {
    type: 'text',
    ariaLabel: label,
    placeholder,
    spellcheck: false,
    autocomplete: 'off',
  });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Redraws `parent`, and leaves the keyboard on the same link or button of it. */
export function keepingFocus(parent: HTMLElement, draw: () => void): void {
  const controls = (): HTMLElement[] => [...parent.querySelectorAll<HTMLElement>('a, button')];
  const index = controls().indexOf(document.activeElement as HTMLElement);
  draw();
  if (index >= 0) controls()[index]?.focus({ preventScroll: true });
}

/** Calls `work` every so often, but only while `shown` can be seen, and never twice at once. */
export function whileShown(
  shown: HTMLElement,
  milliseconds: number,
  work: () => Promise<unknown>,
): void {
  const turn = async (): Promise<void> => {
    if (!document.hidden && shown.offsetParent !== null) await work().catch(() => {});
    setTimeout(turn, milliseconds);
  };
  setTimeout(turn, milliseconds);
}

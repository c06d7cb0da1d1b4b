/** The inspector's views. The request is kept in the page's address, so Back and bookmarks work. */
import type { Greeting } from '../../session/protocol.ts';
import {
  button,
  element,
  fill,
  form,
  keepingFocus,
  messageOf,
  textInput,
  whileShown,
} from '../dom.ts';
import type { Link } from '../link.ts';
import type { Panel } from '../pane.ts';
import { drawView, hashOf, requestIn } from './sections.ts';

const FIRST_VIEW = 'spaces';
const REFRESH_MS = 1000;

function menuOf(views: Greeting['views']): HTMLElement {
  const groups = [...new Set(views.map(({ group }) => group))].map((group) => {
    const links = views
      .filter((view) => view.group === group)
      .map(({ name, summary }) => element('a', { href: hashOf(name), title: summary }, name));
    return element('div', {}, element('span', {}, group), ...links);
  });
  return element('nav.views', { ariaLabel: 'Views' }, ...groups);
}

export function insidePanel(link: Link, { views }: Greeting): Panel {
  const menu = menuOf(views);
  const input = textInput('View and operands');
  const usage = element('span.usage');
  const live = element('input', { type: 'checkbox', checked: true });
  const problem = element('p.problem', { role: 'alert' });
  const shown = element('article.view', { tabIndex: 0 });
  const current = (): string => requestIn(location.hash) ?? FIRST_VIEW;
  let drawn = '';

  /** A view that can no longer be read, as of a task that has ended, stays as it last was. */
  const refresh = async (): Promise<void> => {
    const request = current();
    try {
      const view = await link.call('inspect', request);
      if (request !== current()) return;
      fill(problem);
      if (drawn !== JSON.stringify(view)) keepingFocus(shown, () => fill(shown, ...drawView(view)));
      drawn = JSON.stringify(view);
    } catch (error) {
      if (request === current()) fill(problem, messageOf(error));
    }
    shown.classList.toggle('stale', problem.textContent !== '');
  };

  const open = async (): Promise<void> => {
    const [name] = current().toLowerCase().split(' ');
    const hadFocus = shown.contains(document.activeElement);
    input.value = current();
    fill(usage, views.find((view) => view.name === name)?.operands);
    for (const anchor of menu.querySelectorAll('a'))
      anchor.ariaCurrent = anchor.textContent === name ? 'page' : null;
    await refresh();
    shown.scrollTo(0, 0);
    if (hadFocus) shown.focus();
  };
  const go = (): unknown =>
    input.value.trim() === current() ? open() : (location.hash = hashOf(input.value.trim()));

  const liveLabel = element(
    'label',
    { title: 'Read the machine again every second' },
    live,
    'Live',
  );
  const bar = form(
    'form.line',
    go,
    button('←', 'The view before', () => history.back()),
    element('div.field', {}, input, usage),
    element('button', {}, 'Show'),
    liveLabel,
  );
  const content = element('div.inspector', {}, menu, bar, problem, shown);
  addEventListener('hashchange', open);
  whileShown(content, REFRESH_MS, async () => {
    const isSelecting = getSelection()?.isCollapsed === false;
    if (live.checked && !isSelecting && problem.textContent === '') await refresh();
  });
  void open();
  return { name: 'Inside the machine', accessKey: 'i', content, onShow: () => input.focus() };
}

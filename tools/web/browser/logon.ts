/** Gets a line to a served system: by the token in the page's address, or by a password. */
import { element, fill, form, textInput } from './dom.ts';
import { type Link, linkToServer } from './link.ts';

const TOKEN_KEY = 'greenbar token';

/** The token leaves the address bar at once, since the page may be on a projector. */
function keptToken(): string | null {
  const given = /^#token=(.+)$/.exec(location.hash)?.[1];
  if (given) {
    sessionStorage.setItem(TOKEN_KEY, given);
    history.replaceState(null, '', location.pathname);
  }
  return sessionStorage.getItem(TOKEN_KEY);
}

function askForToken(): Promise<string> {
  const userId = textInput('User id');
  const password = element('input', {
    type: 'password',
    ariaLabel: 'Password',
    autocomplete: 'current-password',
  });
  const problem = element('p.problem', { role: 'alert' });
  return new Promise((resolve) => {
    const logOn = async (): Promise<void> => {
      const body = JSON.stringify({ userId: userId.value, password: password.value });
      const answer = await fetch('page/logon', { method: 'POST', body }).then(
        (response) => response.json(),
        () => ({ message: 'The system does not answer.' }),
      );
      if (answer.token) resolve(answer.token);
      else fill(problem, answer.message);
    };
    const fields = [
      element('label', {}, 'User id', userId),
      element('label', {}, 'Password', password),
    ];
    const hint = element(
      'p.hint',
      {},
      'If this system is your own, open the address that "greenbar ipl" printed, with its ' +
        'token.',
    );
    fill(
      document.body,
      form(
        'form.logon',
        logOn,
        element('h1.brand', {}, 'Greenbar'),
        ...fields,
        element('button.primary', {}, 'Log on'),
        problem,
        hint,
      ),
    );
    userId.focus();
  });
}

export async function logOn(): Promise<Link> {
  let token = keptToken();
  for (;;) {
    const link = token === null ? undefined : await linkToServer(token);
    if (link) return link;
    token = await askForToken();
    sessionStorage.setItem(TOKEN_KEY, token);
  }
}

/** Files from the user's own computer, dropped anywhere on the page or chosen here. */
import { type SentFile, toBase64 } from '../../session/protocol.ts';
import { button, element, fill, form, messageOf, textInput } from '../dom.ts';
import type { Link } from '../link.ts';
import type { Panel } from '../pane.ts';

export interface FileActions {
  /** Brings this panel to the front. */
  show(): void;
  showJob(jobId: string): void;
}

const LARGEST_MEGABYTES = 16;

/** Nothing is done with a file until its card's button is pressed. */
async function cardFor(link: Link, file: File, actions: FileActions): Promise<HTMLElement> {
  const title = element('h3', {}, file.name);
  const outcome = element('p.outcome', { role: 'status' });
  const attempt = async (work: () => Promise<string>): Promise<void> => {
    const [text, isGood] = await work().then(
      (said) => [said, true] as const,
      (error) => [messageOf(error), false] as const,
    );
    outcome.className = `outcome ${isGood ? 'good' : 'bad'}`;
    fill(outcome, text);
  };
  const card = element('div.card', {}, title, outcome);

  await attempt(async () => {
    if (file.size > LARGEST_MEGABYTES * 2 ** 20)
      throw new Error(
        `The page takes files of up to ${LARGEST_MEGABYTES} MB. Use "greenbar put" for this one.`,
      );
    const sent: SentFile = {
      name: file.name,
      bytes: toBase64(new Uint8Array(await file.arrayBuffer())),
    };
    const { isJob, target, isBinary } = await link.call('examineFile', sent);
    const name = Object.assign(textInput('Data set or member'), { value: target });
    const binary = element('input', { type: 'checkbox', checked: isBinary });
    const submit = async (): Promise<string> => {
      const jobIds = await link.call('submitFile', sent);
      actions.showJob(jobIds.at(-1)!);
      return `Submitted as ${jobIds.join(', ')}.`;
    };
    const submitButton =
      isJob &&
      Object.assign(
        button('Submit', 'Run it as a job', () => attempt(submit)),
        { className: 'primary' },
      );
    const upload = (): Promise<void> =>
      attempt(() => link.call('uploadFile', sent, name.value, binary.checked));
    const uploadButton = element(
      isJob ? 'button' : 'button.primary',
      { title: 'Replaces what is there' },
      'Upload to',
    );
    title.after(
      form(
        'form.line',
        upload,
        submitButton,
        uploadButton,
        name,
        element('label', {}, binary, 'Binary'),
      ),
    );
    return '';
  });
  return card;
}

export function filesPanel(link: Link, actions: FileActions): Panel {
  const cards = element('div.cards');
  const take = async (files: readonly File[]): Promise<void> => {
    actions.show();
    cards.prepend(...(await Promise.all(files.map((file) => cardFor(link, file, actions)))));
    cards.querySelector<HTMLElement>('.primary')?.focus();
  };
  const chooser = element('input', {
    type: 'file',
    multiple: true,
    hidden: true,
    ariaLabel: 'Files to upload',
  });
  chooser.onchange = () => {
    void take([...chooser.files!]);
    chooser.value = '';
  };

  const { body } = document;
  body.ondragover = (event) => {
    event.preventDefault();
    body.classList.add('dropping');
  };
  body.ondragleave = () => body.classList.remove('dropping');
  body.ondrop = (event) => {
    event.preventDefault();
    body.classList.remove('dropping');
    if (event.dataTransfer?.files.length) void take([...event.dataTransfer.files]);
  };

  const choose = button('Choose files…', 'Or drop them anywhere on the page', () =>
    chooser.click(),
  );
  const explanation = element(
    'p',
    {},
    'Drop JCL here to submit it, or any file to keep it in a data set.',
  );
  const content = element(
    'div.files',
    {},
    element('div.drop-zone', {}, explanation, choose, chooser),
    cards,
  );
  return { name: 'Files', accessKey: 'u', content, onShow: () => choose.focus() };
}

/** For a system that lives in the browser: whether it is saved, and ways to take it elsewhere. */
import { button, element, fill, messageOf } from './dom.ts';
import type { Link } from './link.ts';

const EXPORT_NAME = 'greenbar-system.zip';

export function diskControls(link: Link, complain: (text: string) => void): HTMLElement {
  const state = element('span.saved', {}, 'Disks saved');
  link.on('saved', (isSaved) => fill(state, isSaved ? 'Disks saved' : 'Saving…'));
  // Without this a browser may clear the storage of a site that it thinks is little used.
  void navigator.storage?.persist?.();
  const reporting = (work: () => Promise<void>) => () =>
    work().catch((error) => complain(messageOf(error)));

  const exportDisks = async (): Promise<void> => {
    const href = URL.createObjectURL(
      new Blob([(await link.call('exportDisks')) as Uint8Array<ArrayBuffer>]),
    );
    element('a', { href, download: EXPORT_NAME }).click();
    setTimeout(() => URL.revokeObjectURL(href));
  };
  const chooser = element('input', {
    type: 'file',
    accept: '.zip',
    hidden: true,
    ariaLabel: 'Disks to import',
  });
  chooser.onchange = reporting(async () => {
    const [file] = chooser.files ?? [];
    chooser.value = '';
    if (
      !file ||
      !confirm(`Replace every data set and job in this browser with those in ${file.name}?`)
    )
      return;
    await link.call('importDisks', new Uint8Array(await file.arrayBuffer()));
    location.reload();
  });
  const buttons = [
    button('Export', 'Download all the disks and tapes as one file', reporting(exportDisks)),
    button('Import', 'Replace this system with one that was exported', () => chooser.click()),
  ];
  return element('div.disks', {}, state, element('div.group', {}, ...buttons), chooser);
}

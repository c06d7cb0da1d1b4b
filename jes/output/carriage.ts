/** Turns spool records into the channel commands of a 1403 printer or a card punch. */
import { fromEbcdic, toEbcdic } from '../../cpu/encoding/ebcdic.ts';
import type { ChannelCommand } from '../../os/services/channel-program.ts';
import type { JobStatus, SpoolFile } from '../jes.ts';

const PRINT_POSITIONS = 132;
const PRINT_WITHOUT_SPACING = 0x01;
const PRINT_THEN_SPACE = 0x09;
const PUNCH_CARD = 0x01;
/** These move the paper at once. Lines, or a channel of the carriage tape, go in bits 1-4. */
const SPACE = 0x03;
const SKIP = 0x83;
const AMOUNT_SHIFT = 3;
const LAST_CHANNEL = 12;
const ASA_SPACING = '+ 0-';
const ASA_CHANNELS = '123456789ABC';

export const NEW_PAGE: ChannelCommand = { command: SKIP | (1 << AMOUNT_SHIFT) };

export function* printCommands(
  control: SpoolFile['control'],
  records: Iterable<Uint8Array>,
): Generator<ChannelCommand> {
  yield NEW_PAGE;
  let isFirst = true;
  for (const record of records) {
    if (control === 'none') {
      yield line(PRINT_THEN_SPACE, record);
    } else if (control === 'machine') {
      yield line(isPrinterCommand(record[0]) ? record[0] : PRINT_THEN_SPACE, record.subarray(1));
    } else {
      // ASA control moves the paper before its line, and the first line is already at the top.
      if (!isFirst) yield asaMotion(fromEbcdic(record.subarray(0, 1)));
      yield line(PRINT_WITHOUT_SPACING, record.subarray(1));
    }
    isFirst = false;
  }
}

export function* punchCommands(
  control: SpoolFile['control'],
  records: Iterable<Uint8Array>,
): Generator<ChannelCommand> {
  for (const record of records) yield line(PUNCH_CARD, record.subarray(control === 'none' ? 0 : 1));
}

/** The page in front of a job's output, by which the operator parts it from the last. */
export function separatorPage(
  { id, name, owner }: JobStatus,
  unit: string,
): Iterable<ChannelCommand> {
  const text = `****  START  ${id}  ${name.padEnd(8)}  ${owner.padEnd(8)}  ${unit}  ****`;
  return printCommands(
    'none',
    ['*'.repeat(text.length), text, '*'.repeat(text.length)].map((one) => toEbcdic(one)),
  );
}

function line(command: number, text: Uint8Array): ChannelCommand {
  return { command, data: text.length > 0 ? text.subarray(0, PRINT_POSITIONS) : toEbcdic(' ') };
}

function asaMotion(character: string): ChannelCommand {
  const channel = ASA_CHANNELS.indexOf(character || ' ') + 1;
  if (channel > 0) return { command: SKIP | (channel << AMOUNT_SHIFT) };
  const lines = ASA_SPACING.indexOf(character || ' ');
  return { command: SPACE | ((lines < 0 ? 1 : lines) << AMOUNT_SHIFT) };
}

function isPrinterCommand(byte: number): boolean {
  const amount = (byte >> AMOUNT_SHIFT) & 0x0f;
  const isSkip = byte >= 0x80;
  const canMove = isSkip ? amount >= 1 && amount <= LAST_CHANNEL : amount < ASA_SPACING.length;
  return canMove && [PRINT_WITHOUT_SPACING, SPACE].includes(byte & 0x07);
}

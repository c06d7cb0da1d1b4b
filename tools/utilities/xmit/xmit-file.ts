/** XMIT files to and from data sets in memory. A library travels unloaded, as by IEBCOPY. */
import { splitBytes } from '../../../cpu/encoding/bytes.ts';
import { CARD_LENGTH } from '../../../cpu/encoding/sizes.ts';
import {
  decodeRecfm,
  encodeDsorg,
  encodeRecfm,
  recordKind,
  type Attributes,
} from '../../../os/data/attributes.ts';
import type { MemberSource } from '../iebcopy/members.ts';
import { readUnloaded, unloadAttributes, unloadRecords } from '../iebcopy/unload-format.ts';
import * as netdata from './netdata.ts';
import { KEY, numberOf, numberUnit, textsOf, textUnit, type ControlRecord } from './netdata.ts';

export type Contents =
  | { kind: 'sequential'; attributes: Attributes; records: Uint8Array[] }
  | { kind: 'library'; source: MemberSource };

export interface Address {
  node: string;
  user: string;
}

export interface Transmission {
  from: Address;
  to: Address;
  /** The name that it had where it came from. */
  name?: string;
  contents: Contents;
  /** A note that the sender put in front of the data set. */
  message?: Uint8Array[];
}

export const LOCAL_NODE = 'GREENBAR';

/** In the low byte of INMRECFM: the records travel without their descriptor words. */
const WITHOUT_DESCRIPTORS = 0x02;
/** The same field of INMR03, which describes the cards of the file itself. */
const SHORTENED_VBS = 0x0001;
const ENTRIES_PER_BLOCK = 4;

export function readXmit(bytes: Uint8Array): Transmission {
  const records = netdata.readNetdata(bytes);
  const controls = records.filter((record) => 'name' in record);
  const files: Uint8Array[][] = [];
  for (const record of records) {
    if (!('name' in record)) files.at(-1)?.push(record);
    else if (record.name === 'INMR03') files.push([]);
  }
  const described = files.map((data, index) => {
    const descriptions = controls.filter(({ fileNumber }) => fileNumber === index + 1);
    if (descriptions.length === 0) throw netdata.notWhole('a file in it has no description');
    return { data, descriptions, isMessage: textsOf(descriptions[0], KEY.INMTERM) !== undefined };
  });
  const main = described.find(({ isMessage }) => !isMessage) ?? described.at(0);
  if (main === undefined) throw netdata.notWhole('it holds no data set');
  const note = described.find((file) => file.isMessage && file !== main);
  const address = (node: number, user: number): Address => ({
    node: textsOf(controls[0], node)?.[0] ?? '',
    user: textsOf(controls[0], user)?.[0] ?? '',
  });
  return {
    from: address(KEY.INMFNODE, KEY.INMFUID),
    to: address(KEY.INMTNODE, KEY.INMTUID),
    name: main.descriptions.map((one) => textsOf(one, KEY.INMDSNAM)?.join('.')).find(Boolean),
    contents: contentsOf(main.descriptions, main.data),
    message: note && sequentialContents(note.descriptions[0], note.data).records,
  };
}

function contentsOf(descriptions: ControlRecord[], data: Uint8Array[]): Contents {
  const utilities = descriptions.map((one) => textsOf(one, KEY.INMUTILN)?.[0]);
  if (utilities.includes('AMSCIPHR')) throw netdata.notWhole('it is enciphered');
  if (utilities.includes('IEBCOPY')) return { kind: 'library', source: readUnloaded(data) };
  return sequentialContents(descriptions[0], data);
}

function sequentialContents(
  description: ControlRecord,
  data: Uint8Array[],
): Extract<Contents, { kind: 'sequential' }> {
  const attributes: Attributes = {
    dsorg: 'PS',
    recfm: decodeRecfm(numberOf(description, KEY.INMRECFM) >> 8) || 'VB',
    lrecl: numberOf(description, KEY.INMLRECL),
    blksize: numberOf(description, KEY.INMBLKSZ),
    keylen: 0,
  };
  // Some senders put a whole block of fixed-length records into one record of the file.
  const isFixed = recordKind(attributes.recfm) === 'F' && attributes.lrecl > 0;
  const records = isFixed ? data.flatMap((record) => splitBytes(record, attributes.lrecl)) : data;
  return { kind: 'sequential', attributes, records };
}

export function writeXmit({ from, to, name, contents }: Transmission, time: Date): Uint8Array {
  const data = contents.kind === 'library' ? [...unloadRecords(contents.source)] : contents.records;
  const bytes = data.reduce((sum, record) => sum + record.length, 0);
  const size = numberUnit(KEY.INMSIZE, bytes, 4);
  const nameUnits = name ? [textUnit(KEY.INMDSNAM, ...name.split('.'))] : [];
  const describe = (
    utility: string,
    attributes: Attributes,
    ...more: netdata.TextUnit[]
  ): ControlRecord => {
    const units = [textUnit(KEY.INMUTILN, utility), size, ...attributeUnits(attributes), ...more];
    return { name: 'INMR02', fileNumber: 1, units };
  };
  const descriptions: ControlRecord[] = [];
  if (contents.kind === 'library') {
    const { attributes, entries } = contents.source;
    const directory = numberUnit(
      KEY.INMDIR,
      Math.ceil((entries.length + 1) / ENTRIES_PER_BLOCK),
      3,
    );
    descriptions.push(describe('IEBCOPY', { ...attributes, dsorg: 'PO' }, directory, ...nameUnits));
    descriptions.push(describe('INMCOPY', unloadAttributes(attributes)));
  } else {
    descriptions.push(describe('INMCOPY', { ...contents.attributes, dsorg: 'PS' }, ...nameUnits));
  }
  const cardLength = numberUnit(KEY.INMLRECL, CARD_LENGTH, 4);
  const header = [
    cardLength,
    textUnit(KEY.INMFNODE, from.node),
    textUnit(KEY.INMFUID, from.user),
    textUnit(KEY.INMTNODE, to.node),
    textUnit(KEY.INMTUID, to.user),
    textUnit(KEY.INMFTIME, time.toISOString().split('.')[0].replace(/\D/g, '')),
    numberUnit(KEY.INMNUMF, 1, 1),
  ];
  const cards = [
    size,
    numberUnit(KEY.INMDSORG, encodeDsorg('PS'), 2),
    cardLength,
    numberUnit(KEY.INMRECFM, SHORTENED_VBS, 2),
  ];
  const controls = [
    { name: 'INMR01', units: header },
    ...descriptions,
    { name: 'INMR03', units: cards },
  ];
  return netdata.writeNetdata([...controls, ...data]);
}

function attributeUnits({ dsorg, recfm, lrecl, blksize }: Attributes): netdata.TextUnit[] {
  const style = recordKind(recfm) === 'V' ? WITHOUT_DESCRIPTORS : 0;
  return [
    numberUnit(KEY.INMDSORG, encodeDsorg(dsorg), 2),
    numberUnit(KEY.INMLRECL, lrecl, 4),
    numberUnit(KEY.INMBLKSZ, blksize, 4),
    numberUnit(KEY.INMRECFM, (encodeRecfm(recfm) << 8) | style, 2),
  ];
}

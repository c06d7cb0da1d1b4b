/** One virtual address, walked through the tables that the CPU itself reads. */
import { hex } from '../../../cpu/encoding/hex.ts';
import { PAGE_SIZE } from '../../../cpu/encoding/sizes.ts';
import { KeyBit } from '../../../cpu/storage/real-storage.ts';
import { dumpRows } from '../bytes.ts';
import {
  asidOf,
  type Context,
  findSpace,
  maySee,
  parseAddress,
  requireOperator,
  spaceName,
  type ViewDefinition,
} from '../context.ts';
import { type BitsSection, link, type Section, type StepsSection, table, toned } from '../view.ts';
import { SpaceReader } from './space-reader.ts';

const ENTRY_SIZE = 8;
const SEGMENT_INVALID = 0x20;
const SEGMENT_COMMON = 0x10;
const PAGE_INVALID = 0x400;
const PROGRAM_ADDRESS = 0x6000;

type Step = StepsSection['steps'][number];

function partsOf(address: number): { segment: number; page: number; byte: number } {
  return { segment: address >>> 20, page: (address >>> 12) & 0xff, byte: address % PAGE_SIZE };
}

function addressSection(address: number): BitsSection {
  const { segment, page, byte } = partsOf(address);
  return {
    kind: 'bits',
    title: `Virtual address ${hex(address)}`,
    fields: [
      { name: 'Segment', bits: '1-11', value: hex(segment, 3), meaning: 'one of 2,048 megabytes' },
      { name: 'Page', bits: '12-19', value: hex(page, 2), meaning: 'one of 256 pages in it' },
      { name: 'Byte', bits: '20-31', value: hex(byte, 3), meaning: 'one of 4,096 bytes in that' },
    ],
  };
}

function whatAFaultDoes(reader: SpaceReader, address: number, slot: number): string {
  if (slot)
    return `The page has been stolen, and lies in slot ${slot} of the page data set. A touch brings it back.`;
  return reader.exists(address)
    ? 'The storage has been obtained but never touched. The first touch gives it a frame of zeros.'
    : 'No storage has been obtained here, so a touch ends in abend S0C4.';
}

function frameStep({ system }: Context, frame: number, byte: number): Step {
  const key = system.cpu.storage.key(frame);
  const { PFTPAGE, PFTFXCT, PFTUIC } = system.storage.frames.entry(frame);
  const bits = [
    key & KeyBit.FETCH_PROTECTED ? 'fetch-protected' : 'open to fetch',
    key & KeyBit.CHANGED ? 'changed' : 'not changed',
  ];
  const tenure =
    PFTPAGE && PFTFXCT === 0
      ? `It can be stolen, and its age is ${PFTUIC}.`
      : 'It is fixed, and is never stolen.';
  return {
    name: 'Real address',
    cells: [`${hex(frame)} + ${hex(byte, 3)} =`, toned(hex(frame + byte), 'good')],
    why: `The frame has key ${key >> 4}, and is ${bits.join(' and ')}. ${tenure}`,
  };
}

function walk(context: Context, reader: SpaceReader, address: number): Step[] {
  const { view } = context.system.cpu.storage;
  const { segment, page, byte } = partsOf(address);
  const designation = Number(reader.space.fields.ASCBASCE);
  const segmentTable = designation - (designation % PAGE_SIZE);
  const steps: Step[] = [
    {
      name: 'Control register 1',
      cells: [toned(hex(designation), 'strong')],
      why:
        `While ${reader.space.jobName} runs, CR1 points to its own segment table, at real ` +
        `address ${hex(segmentTable)}.`,
    },
  ];

  const segmentEntry = segmentTable + segment * ENTRY_SIZE;
  const segmentWord = view.getUint32(segmentEntry + 4);
  const pageTable = segmentWord & ~0x7ff;
  const cells = [
    `${hex(segmentTable)} + ${hex(segment, 3)} × 8 holds`,
    toned(hex(segmentWord), 'strong'),
  ];
  if (segmentWord & SEGMENT_INVALID) {
    return [
      ...steps,
      {
        name: 'Segment table',
        cells,
        why: `Its invalid bit (20) is on: a segment translation exception. ${whatAFaultDoes(reader, address, 0)}`,
      },
    ];
  }
  const shared =
    segmentWord & SEGMENT_COMMON
      ? ' The segment is common: every address space has this same entry.'
      : '';
  steps.push({
    name: 'Segment table',
    cells,
    why: `The page table is at real address ${hex(pageTable)}.${shared}`,
  });

  const pageEntry = pageTable + page * ENTRY_SIZE;
  const pageWord = view.getUint32(pageEntry + 4);
  const frame = pageWord - (pageWord % PAGE_SIZE);
  const pageCells = [
    `${hex(pageTable)} + ${hex(page, 2)} × 8 holds`,
    toned(hex(pageWord), 'strong'),
  ];
  if (pageWord & PAGE_INVALID) {
    return [
      ...steps,
      {
        name: 'Page table',
        cells: pageCells,
        why: `Its invalid bit (400) is on: a page fault. ${whatAFaultDoes(reader, address, view.getUint32(pageEntry))}`,
      },
    ];
  }
  return [
    ...steps,
    { name: 'Page table', cells: pageCells, why: `The page is in the frame at ${hex(frame)}.` },
    frameStep(context, frame, byte),
  ];
}

function otherSpacesSection(context: Context, address: number): Section {
  const rows = context.system.addressSpaces
    .filter((space) => maySee(context, space))
    .map((space) => {
      const real = space.privateArea.tables.translate(address);
      return [
        link(spaceName(space), `translate ${hex(address)} ${asidOf(space)}`),
        real < 0 ? toned('no frame', 'dim') : hex(real),
      ];
    });
  return table('The same address in each address space', ['Address space', 'Real address'], rows);
}

export const TRANSLATE_VIEW: ViewDefinition = {
  name: 'translate',
  operands: '[ADDRESS] [SPACE]',
  summary: 'a virtual address, through the segment and page tables to its frame',
  read(context, [given, which]) {
    const space = findSpace(context, which);
    const reader = new SpaceReader(context, space);
    const usual = reader.exists(PROGRAM_ADDRESS) ? PROGRAM_ADDRESS : space.asxb.address;
    const address = given === undefined ? usual : parseAddress(given);
    if (!maySee(context, space) && !reader.isCommon(address))
      requireOperator(context, `the tables of ${spaceName(space)}`);
    const contents = reader.exists(address)
      ? dumpRows(reader.read(address - (address % 16), 16), address - (address % 16))
      : [];
    return {
      title: `Translating ${hex(address)} in ${spaceName(space)}`,
      about:
        'Dynamic address translation cuts an address in three, and looks two of the parts up ' +
        'in tables. These are the very entries that the CPU reads.',
      sections: [
        addressSection(address),
        { kind: 'steps', title: 'The walk', steps: walk(context, reader, address) },
        table('What is there', undefined, contents, 'Nothing.'),
        otherSpacesSection(context, address),
      ],
    };
  },
};

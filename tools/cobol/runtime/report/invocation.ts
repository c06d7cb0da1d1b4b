/** A running COBOL program, read from guest storage: where it is, and what its items hold. */
import { MASK_31 } from '../../../../cpu/psw.ts';
import type { View } from '../../../../os/blocks/block.ts';
import type { Memory } from '../../../../os/blocks/memory.ts';
import { FRAME, INSTANCE, UNIT } from '../blocks.ts';
import { decodeSourceTable, type SourceTable, type StatementEntry } from '../source-table.ts';

/** A longer chain of save areas is taken to be a loop. */
const LONGEST_CHAIN = 10_000;
const LONGEST_TABLE = 2 ** 24;
/** From a return address back into the instruction that called. */
const INTO_THE_CALL = 2;

export interface SourcePlace {
  program: string;
  paragraph?: string;
  statement?: StatementEntry;
  /** From the start of the control section. */
  offset: number;
}

export class Invocation {
  /** Where the control section starts. */
  readonly origin: number;
  private readonly codeLength: number;

  constructor(
    readonly memory: Memory,
    readonly frame: View<typeof FRAME>,
    unit: View<typeof UNIT>,
    readonly table: SourceTable,
  ) {
    this.codeLength = unit.UNTCODE;
    this.origin = unit.address - this.codeLength;
  }

  holds(address: number): boolean {
    return address >= this.origin && address < this.origin + this.codeLength;
  }

  /** An address within the call that it is making. */
  get callAddress(): number {
    return (this.frame.FRMR14 & MASK_31) - INTO_THE_CALL;
  }

  placeOf(address: number): SourcePlace {
    const offset = address - this.origin;
    const { programs, paragraphs, statements, code } = this.table;
    const program = programs.findLast((entry) => entry.offset <= offset) ?? programs[0];
    const paragraph = paragraphs.findLast((entry) => entry.offset <= offset);
    const isInParagraph = paragraph && paragraph.name !== '' && paragraph.offset >= program.offset;
    const statement = statements[code.findLast(([start]) => start <= offset)?.[1] ?? -1];
    return {
      program: program.name,
      paragraph: isInParagraph ? paragraph.name : undefined,
      statement,
      offset,
    };
  }

  /** The PERFORM statements that led to an address, the latest first. */
  performsLeadingTo(address: number): SourcePlace[] {
    const { programs, paragraphs } = this.table;
    const end = programs.find(({ offset }) => offset > address - this.origin)?.offset ?? Infinity;
    const unused = new Set(
      paragraphs.filter(({ exit, offset }) => exit !== undefined && offset < end),
    );
    const places: SourcePlace[] = [];
    let place = this.placeOf(address);
    for (;;) {
      const { offset } = place;
      const start = paragraphs.findLast((entry) => entry.offset <= offset)?.offset ?? Infinity;
      // The range that is running ends at the nearest paragraph with a return address.
      const last = [...unused].find(
        (entry) => entry.offset >= start && this.frameWord(entry.exit!),
      );
      if (!last) return places;
      unused.delete(last);
      place = this.placeOf(this.frameWord(last.exit!) - INTO_THE_CALL);
      places.push(place);
    }
  }

  /** 0 for a LINKAGE SECTION record that has not been given an address. */
  addressOfArea(number: number): number {
    const area = this.table.areas[number];
    if (area.base !== 'pointer') {
      return (area.base === 'frame' ? this.frame.address : this.frame.FRMINST) + area.offset;
    }
    return this.memory.readNumber(this.addressOfArea(area.area) + area.offset, 4) & MASK_31;
  }

  private frameWord(offset: number): number {
    return this.memory.readNumber(this.frame.address + offset, 4);
  }
}

/** The COBOL programs on the chain of save areas that starts at R13, the innermost first. */
export function* invocationsFrom(memory: Memory, saveArea: number): Generator<Invocation> {
  const tables = new Map<number, SourceTable | undefined>();
  let address = saveArea & MASK_31;
  for (let count = 0; address !== 0 && count < LONGEST_CHAIN; count++) {
    const frame = FRAME.at(memory, address);
    address = frame.FRMBACK & MASK_31;
    if (frame.FRMEYE !== 'IGZF') continue;
    const unit = UNIT.at(memory, INSTANCE.at(memory, frame.FRMINST).INSUNIT);
    if (unit.UNTEYE !== 'IGZU' || unit.UNTTABLN > LONGEST_TABLE) continue;
    if (!tables.has(unit.address)) {
      const bytes = memory.read(unit.address + unit.UNTTABLE, unit.UNTTABLN);
      tables.set(unit.address, decodeSourceTable(bytes));
    }
    const table = tables.get(unit.address);
    if (table) yield new Invocation(memory, frame, unit, table);
  }
}

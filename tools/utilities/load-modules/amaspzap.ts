/** AMASPZAP: verifies and replaces bytes of a load module where it lies. */
import { compareBytes } from '../../../cpu/encoding/bytes.ts';
import { bytesOfHex, hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { StatementError } from '../../../loader/editor/control-statements.ts';
import { FormatError } from '../../../loader/formats/format-error.ts';
import { describeRecords } from '../../../loader/load-module/records.ts';
import { isSection, type SectionSymbol } from '../../../loader/object-module.ts';
import { updateBlock } from '../../../os/data/disk/blocks.ts';
import type { Library } from '../../../os/data/disk/library.ts';
import { openInput } from '../../../os/data/host/input.ts';
import { openLibraries, openLibraryForOutput } from '../../../os/data/host/libraries.ts';
import type { HostProgram } from '../../../os/services/host-program.ts';
import type { Task } from '../../../os/services/task.ts';
import { print } from '../linkage-editor/printing.ts';
import { dumpLines } from './dump-lines.ts';
import { logZap } from './identification.ts';
import {
  badZapStatement,
  oldData,
  verifyRejected,
  zapCompleted,
  zapTargetMissing,
} from './messages.ts';
import { storedModule } from './stored-module.ts';

const FAILED = 8;

/** What a NAME statement has chosen, with the changes that are still to be written. */
interface Target extends ReturnType<typeof storedModule> {
  section: SectionSymbol;
  base: number;
  changedBlocks: Set<number>;
  note: string;
}

function hexOperand(text = ''): Uint8Array {
  const digits = text.replaceAll(',', '');
  if (!/^([0-9A-F]{2})+$/.test(digits))
    throw new StatementError('AN EVEN NUMBER OF HEXADECIMAL DIGITS IS NEEDED');
  return bytesOfHex(digits);
}

function offsetOperand(text = ''): number {
  if (!/^[0-9A-F]{1,8}$/.test(text)) throw new StatementError('A HEXADECIMAL OFFSET IS NEEDED');
  return parseInt(text, 16);
}

class Zapper {
  readonly lines: string[][] = [
    ['1AMASPZAP  INSPECTS, MODIFIES, AND DUMPS CSECTS OF LOAD MODULES'],
  ];
  returnCode = 0;
  private target: Target | undefined;
  private mayReplace = false;

  constructor(
    private readonly task: Task,
    private readonly library: Library,
  ) {}

  obey(card: string): void {
    this.lines.push([` ${card}`]);
    const [verb, first, second] = card.slice(0, 72).trim().split(/ +/);
    try {
      if (verb === 'NAME') this.select(first, second);
      else if (verb === 'VER' || verb === 'VERIFY') this.verify(first, hexOperand(second));
      else if (verb === 'REP') this.replace(first, hexOperand(second));
      else if (verb === 'BASE') this.chosen.base = offsetOperand(first);
      else if (verb === 'IDRDATA') this.chosen.note = first ?? '';
      else if (verb === 'DUMP' || verb === 'DUMPT') this.dump(first, second);
      else if (verb && !verb.startsWith('*')) throw new StatementError(`${verb} IS NOT SUPPORTED`);
    } catch (error) {
      if (!(error instanceof StatementError || error instanceof FormatError)) throw error;
      this.fail(badZapStatement.line(error.message));
    }
  }

  /** The changes to a section and their entry in the zap log reach the disk together. */
  finishSection(): void {
    const { target } = this;
    this.target = undefined;
    if (!target || target.changedBlocks.size === 0) return;
    const { blocks, ttrs, section, changedBlocks, note } = target;
    const today = this.task.system.now();
    const log = describeRecords(blocks).findIndex(
      ({ kind }, index) => kind === 'IDR' && logZap(blocks[index], section.id, today, note),
    );
    if (log >= 0) changedBlocks.add(log);
    const { dataSet } = this.library;
    for (const index of changedBlocks) updateBlock(dataSet, ttrs[index], { data: blocks[index] });
    dataSet.volume.commit();
  }

  private get chosen(): Target {
    if (this.target) return this.target;
    throw new StatementError('NO NAME STATEMENT HAS CHOSEN A SECTION');
  }

  /** With no name, the first section. */
  private find(
    member = '',
    name?: string,
  ): { stored: ReturnType<typeof storedModule>; sections: SectionSymbol[] } | undefined {
    this.finishSection();
    const entry = this.library.find(member);
    const stored = entry && storedModule(this.library, entry);
    const all = stored?.module.symbols.filter(isSection) ?? [];
    const sections =
      name === 'ALL'
        ? all
        : all.filter((each) => (name ? each.name === name : each.length > 0)).slice(0, 1);
    if (stored && sections.length > 0) return { stored, sections };
    this.fail(zapTargetMissing.line(stored ? `CSECT ${name}` : `MEMBER ${member}`));
    return undefined;
  }

  private select(member: string | undefined, name: string | undefined): void {
    const found = this.find(member, name);
    if (!found) return;
    this.target = {
      ...found.stored,
      section: found.sections[0],
      base: 0,
      changedBlocks: new Set(),
      note: 'NO IDENT',
    };
    this.mayReplace = true;
  }

  private addressOf(offsetText: string, length: number): number {
    const { section, base } = this.chosen;
    const offset = offsetOperand(offsetText) - base;
    if (offset < 0 || offset + length > section.length)
      throw new StatementError(`IT REACHES OUTSIDE ${section.name}`);
    return section.address + offset;
  }

  private verify(offset: string, expected: Uint8Array): void {
    const address = this.addressOf(offset, expected.length);
    const { module, section, base } = this.chosen;
    if (compareBytes(module.image.subarray(address, address + expected.length), expected) === 0)
      return;
    this.fail(verifyRejected.line());
    this.lines.push(
      dumpLines(module.image.subarray(section.address, section.address + section.length), base),
    );
  }

  private replace(offset: string, bytes: Uint8Array): void {
    const start = this.addressOf(offset, bytes.length);
    if (!this.mayReplace) throw new StatementError('AN EARLIER STATEMENT FAILED');
    // Opening for output is what checks that the user may change the library.
    openLibraryForOutput(this.task, 'SYSLIB');
    const { module, blocks, changedBlocks } = this.chosen;
    const records = describeRecords(blocks);
    const places = Array.from(bytes, (_, at) => {
      const address = start + at;
      const index = records.findIndex(
        ({ extent }) =>
          extent && address >= extent.address && address < extent.address + extent.length,
      );
      if (index < 0)
        throw new StatementError('THE MODULE HAS NO TEXT THERE, ONLY RESERVED STORAGE');
      return { index, offset: address - records[index].extent!.address };
    });
    this.lines.push([
      ` ${oldData.line(hexOfBytes(module.image.subarray(start, start + bytes.length)))}`,
    ]);
    module.image.set(bytes, start);
    places.forEach(({ index, offset }, at) => {
      blocks[index][offset] = bytes[at];
      changedBlocks.add(index);
    });
  }

  private dump(member: string | undefined, name: string | undefined): void {
    const found = this.find(member, name);
    for (const { name: section, address, length } of found?.sections ?? []) {
      const bytes = found!.stored.module.image.subarray(address, address + length);
      this.lines.push([`0MEMBER NAME ${member}  CSECT NAME ${section}`], dumpLines(bytes, address));
    }
  }

  private fail(message: string): void {
    this.lines.push([` ${message}`]);
    this.mayReplace = false;
    this.returnCode = FAILED;
  }
}

export const AMASPZAP: HostProgram = {
  name: 'AMASPZAP',
  aliases: ['IMASPZAP', 'HMASPZAP', 'SPZAP'],
  *run(task) {
    const cards = yield* (yield* openInput(task, 'SYSIN')).readLines();
    const [library] = openLibraries(task, 'SYSLIB').all;
    if (!library) {
      yield* print(task, 'SYSPRINT', [` ${zapTargetMissing.line('A LIBRARY IN SYSLIB')}`]);
      return FAILED;
    }
    // Nothing waits from here to the last change, so no one can move the member meanwhile.
    const zapper = new Zapper(task, library);
    for (const card of cards) zapper.obey(card);
    zapper.finishSection();
    yield* print(task, 'SYSPRINT', [...zapper.lines.flat(), `0${zapCompleted.line()}`]);
    return zapper.returnCode;
  },
};

import { Cr, External } from '../control-registers.ts';
import type { Cpu } from '../cpu.ts';
import { PswBit, WORD_RANGE } from '../psw.ts';
import { LowStorage, PswPairs, type PswPair } from './low-storage.ts';
import {
  isStackException,
  isTranslationFault,
  ProgramCode,
  type ProgramCheck,
} from './program-check.ts';

/** In order of priority. The timers' conditions last until the program ends them. */
const EXTERNAL_SOURCES = [
  { source: External.INTERRUPT_KEY, code: 0x0040, lasts: false },
  { source: External.INTERVAL_TIMER, code: 0x0080, lasts: false },
  { source: External.EMERGENCY_SIGNAL, code: 0x1201, lasts: false },
  { source: External.EXTERNAL_CALL, code: 0x1202, lasts: false },
  { source: External.CLOCK_COMPARATOR, code: 0x1004, lasts: true },
  { source: External.CPU_TIMER, code: 0x1005, lasts: true },
] as const;

/** In BC mode, PSW bits 0 to 5 are the masks of channels 0 to 5. */
const BASIC_CHANNEL_MASKS = 0xfc00_0000 | 0;

const LOOP_LENGTH = 100;

export interface MachineCheck {
  /** The machine-check interruption code. */
  readonly code: bigint;
  /** The bit of control register 14 that allows it. */
  readonly subclassMask: number;
}

export const CHANNEL_REPORT_PENDING: MachineCheck = {
  code: 0x0040_0f1d_4033_0000n,
  subclassMask: 0x1000_0000,
};

/** The six classes of interruption: what is pending, what is enabled, and the exchange of PSWs. */
export class Interruptions {
  /** `External` bits. */
  private external = 0;
  private io = 0;
  private machineCheck: MachineCheck | undefined = undefined;
  /** The instruction count at the last program interruption, and how many have come in a row. */
  private lastProgramAt = 0;
  private programsInRow = 0;
  declare private readonly cpu: Cpu;

  constructor(cpu: Cpu) {
    this.cpu = cpu;
  }

  reset(): void {
    this.external = 0;
    this.programsInRow = 0;
    this.machineCheck = undefined;
  }

  setExternal(source: number, isPending: boolean): void {
    this.external = isPending ? this.external | source : this.external & ~source;
  }

  get pendingExternal(): number {
    return this.external;
  }

  setIo(pending: number): void {
    this.io = pending;
  }

  setMachineCheck(machineCheck: MachineCheck): void {
    this.machineCheck = machineCheck;
  }

  get enabledExternal(): number {
    return this.cpu.psw.controls & PswBit.EXTERNAL ? this.cpu.cr[Cr.CONTROLS] : 0;
  }

  /** The channels or subclasses that may interrupt. */
  get enabledIo(): number {
    const { psw, cr, architecture } = this.cpu;
    const masks = cr[architecture === 's370' ? Cr.CHANNEL_MASKS : Cr.IO_SUBCLASS_MASKS];
    const enabled = psw.controls & PswBit.IO ? masks : 0;
    if (!psw.isBasicMode) return enabled;
    return (psw.controls & BASIC_CHANNEL_MASKS) | (enabled & ~BASIC_CHANNEL_MASKS);
  }

  private get isMachineCheckDue(): boolean {
    if (!this.machineCheck || !(this.cpu.psw.controls & PswBit.MACHINE_CHECK)) return false;
    return (this.cpu.cr[Cr.MACHINE_CHECK_MASKS] & this.machineCheck.subclassMask) !== 0;
  }

  /** Whether an interruption is both pending and enabled. */
  get isDue(): boolean {
    if (this.external & this.enabledExternal) return true;
    return (this.io !== 0 && (this.io & this.enabledIo) !== 0) || this.isMachineCheckDue;
  }

  /** Whether the program new PSW leads only to another program interruption. */
  get isLooping(): boolean {
    return this.programsInRow >= LOOP_LENGTH && this.cpu.instructions - this.lastProgramAt <= 1;
  }

  /** Takes the most urgent interruption that is due, and says whether there was one. */
  takePending(): boolean {
    if (this.isMachineCheckDue) return this.takeMachineCheck();
    if (this.external & this.enabledExternal) return this.takeExternal();
    return (this.io & this.enabledIo) !== 0 && this.takeIo();
  }

  private takeMachineCheck(): boolean {
    const { storage, prefix } = this.cpu;
    storage.view.setBigUint64(prefix + LowStorage.MACHINE_CHECK_CODE, this.machineCheck!.code);
    this.machineCheck = undefined;
    this.exchange(PswPairs.MACHINE_CHECK, 0, 0);
    return true;
  }

  private takeExternal(): boolean {
    const due = this.external & this.enabledExternal;
    const { source, code, lasts } = EXTERNAL_SOURCES.find((each) => each.source & due)!;
    this.setExternal(source, lasts);
    this.storeCode(LowStorage.EXTERNAL_CODE, code);
    this.exchange(PswPairs.EXTERNAL, code, 0);
    return true;
  }

  private takeIo(): boolean {
    const interruption = this.cpu.channels?.acceptInterruption(this.enabledIo);
    if (!interruption) return false;
    const { source, parameter = 0, subclass = 0 } = interruption;
    this.storeCode(LowStorage.IO_SOURCE, source);
    if (this.cpu.architecture !== 's370') this.storeWord(LowStorage.IO_PARAMETER, parameter);
    if (this.cpu.architecture === 'z') this.storeWord(LowStorage.IO_IDENTIFICATION, subclass << 27);
    this.exchange(PswPairs.IO, source & 0xffff, 0);
    return true;
  }

  restart(): void {
    this.exchange(PswPairs.RESTART, 0, 0);
  }

  supervisorCall(number: number, instructionLength: number): void {
    this.storeCode(LowStorage.SVC_CODE, (instructionLength << 16) | number);
    this.exchange(PswPairs.SVC, number, instructionLength);
  }

  /** The PSW points past the instruction, which is `instructionLength` bytes long. */
  program(check: ProgramCheck, instructionLength: number): void {
    const { psw, architecture, instructions } = this.cpu;
    this.programsInRow = instructions - this.lastProgramAt <= 1 ? this.programsInRow + 1 : 1;
    this.lastProgramAt = instructions;
    if (this.isLooping) this.cpu.yield();
    if (isTranslationFault(check.code)) {
      psw.address = psw.wrap(psw.address - instructionLength);
      this.storeExceptionAddress(check);
    } else if (isStackException(check.code)) {
      psw.address = psw.wrap(psw.address - instructionLength);
    } else if (check.code === ProgramCode.PROTECTION && architecture === 'z') {
      this.storeExceptionAddress(check);
    } else if (check.code === ProgramCode.DATA && architecture !== 's370') {
      this.storeWord(LowStorage.EXCEPTION_DETAIL, check.detail);
    }
    this.storeCode(LowStorage.PROGRAM_CODE, (instructionLength << 16) | check.code);
    this.exchange(PswPairs.PROGRAM, check.code, instructionLength);
  }

  /** The page, and in the two rightmost bits the address space. */
  private storeExceptionAddress({ address, detail }: ProgramCheck): void {
    const { architecture, memory } = this.cpu;
    const page = address & ~memory.blockMask;
    const space = detail & 3;
    if (architecture === 'z') {
      this.storeWord(LowStorage.TRANSLATION_EXCEPTION_Z, address / WORD_RANGE);
      this.storeWord(LowStorage.TRANSLATION_EXCEPTION_Z + 4, page | space);
    } else {
      this.storeWord(LowStorage.EXCEPTION_DETAIL, architecture === 's370' ? page : page | space);
    }
  }

  /** In BC mode the code goes into the old PSW instead. */
  private storeCode(location: number, word: number): void {
    if (!this.cpu.psw.isBasicMode) this.storeWord(location, word);
  }

  /** Low storage is never translated as code, so the hardware's stores need not be announced. */
  storeWord(location: number, word: number): void {
    this.cpu.storage.view.setInt32(this.cpu.prefix + location, word);
  }

  private exchange(pair: PswPair, code: number, instructionLength: number): void {
    const { cpu } = this;
    const { psw, prefix } = cpu;
    const { view } = cpu.storage;
    const isZ = psw.architecture === 'z';
    cpu.onInterruption?.(pair.name, code);
    psw.store(view, prefix + (isZ ? pair.oldZ : pair.old), code, instructionLength);
    psw.load(view, prefix + (isZ ? pair.newZ : pair.new));
    cpu.pswChanged();
  }
}

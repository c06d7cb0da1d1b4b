import Long from 'long';
import type { Architecture } from './architecture.ts';
import { Breakpoints } from './breakpoints.ts';
import type { ChannelPort } from './channel-port.ts';
import { Cr, External } from './control-registers.ts';
import { PAGE_SIZE } from './encoding/sizes.ts';
import { buildDispatchTable, type DispatchTable } from './interpreter/dispatch.ts';
import { makeFastLane, type FastLane } from './interpreter/fast-lane.ts';
import { interpret } from './interpreter/interpreter.ts';
import { Interruptions, type MachineCheck } from './interruptions/interruptions.ts';
import { LowStorage, type InterruptionClass } from './interruptions/low-storage.ts';
import { ProgramCheck, ProgramCode } from './interruptions/program-check.ts';
import { Psw, PswBit, Space, WORD_RANGE } from './psw.ts';
import { LogicalStorage } from './storage/logical-storage.ts';
import { RealStorage } from './storage/real-storage.ts';
import { VirtualStorage } from './storage/virtual-storage.ts';
import { RealTime, type TimeSource } from './time/time-source.ts';
import { Timers } from './time/timers.ts';
import { Translator } from './translator/translator.ts';

export interface CpuOptions {
  /** The CPU starts in this. A `z` machine IPLs in ESA/390 mode, and only it can switch to z. */
  readonly architecture: Architecture;
  readonly storage: RealStorage;
  /** Real time by default. */
  readonly time?: TimeSource;
  /** Whether hot code is translated to JavaScript. It is by default. */
  readonly jit?: boolean;
  /** How many branches to an address make it hot. */
  readonly jitThreshold?: number;
}

/** Only an interruption ends `waiting`, and only the operator ends the last two. */
export type CpuState = 'running' | 'waiting' | 'disabled-wait' | 'stopped';
export type StopReason = 'operator' | 'breakpoint' | 'watch' | 'step';

/**
 * Carries out DIAG r1,r3,address in supervisor state. The PSW already points past it. The hook may
 * change any state of the CPU, or throw a ProgramCheck.
 */
export type DiagnoseHook = (r1: number, r3: number, address: number) => void;

/** The most instructions between two looks at the timers. */
const MAX_SLICE = 200_000;
const SPACE_REGISTERS: number[] = [
  Cr.PRIMARY_SPACE,
  Cr.PRIMARY_SPACE,
  Cr.SECONDARY_SPACE,
  Cr.HOME_SPACE,
];
/** The bits of control register 0 that a TLB entry depends on. */
const CR0_ACCESS_CONTROLS = 0x13f8_0000;

/** With a buffer of its own, an array stays at one address, which V8 can compile in. */
const registerFile = (): Int32Array => new Int32Array(new ArrayBuffer(16 * 4));

export class Cpu {
  /** The general registers: bits 32 to 63, which are all that 32-bit instructions see. */
  readonly gr = registerFile();
  readonly grHigh = registerFile();
  readonly ar = registerFile();
  /** The floating-point registers, eight bytes each. */
  readonly fpr = new DataView(new ArrayBuffer(16 * 8));
  /** The control registers. Change them with `setControl`. */
  readonly cr = registerFile();
  readonly crHigh = registerFile();
  readonly psw = new Psw();
  prefix = 0;
  /** Where an instruction puts together an operand that lies in two blocks. */
  readonly workArea = new RealStorage(PAGE_SIZE);

  /** The instruction being executed. Under EXECUTE: the target's address, but EXECUTE's length. */
  instructionAddress = 0;
  instructionLength = 0;
  /** The instructions left in this slice: a run in which no interruption can become due. */
  remaining = 0;
  private sliceEnd = 0;
  private isYielding = false;

  /** Undefined while the CPU is operating. */
  stopReason: StopReason | undefined = 'operator';
  /** What STIDP stores: version, serial number and model. */
  identification = 0x0000_0001_3090_0000n;

  /** With no channels, every device is not operational. */
  channels: ChannelPort | undefined = undefined;
  /** With no hook, DIAGNOSE is a specification exception. */
  onDiagnose: DiagnoseHook | undefined = undefined;
  /** Called at each interruption, while the PSW is still the old one. It may call `stop`. */
  onInterruption: ((kind: InterruptionClass, code: number) => void) | undefined = undefined;

  // `declare` keeps a field from starting as undefined, which would slow every use of it.
  declare readonly model: Architecture;
  declare readonly storage: RealStorage;
  declare readonly memory: LogicalStorage;
  declare readonly time: TimeSource;
  declare readonly translator: Translator | undefined;
  declare readonly fastLane: FastLane;
  declare dispatch: DispatchTable;
  private readonly dispatchTables: Partial<Record<Architecture, DispatchTable>> = {};
  readonly interruptions: Interruptions = new Interruptions(this);
  readonly timers: Timers = new Timers(this);
  readonly breakpoints: Breakpoints = new Breakpoints(this);

  constructor(options: CpuOptions) {
    const { architecture, storage, time = new RealTime(), jit = true } = options;
    this.model = architecture;
    this.storage = storage;
    this.time = time;
    this.memory = new LogicalStorage(this, storage);
    this.fastLane = makeFastLane(this);
    this.translator = jit ? new Translator(this, options.jitThreshold) : undefined;
    storage.observer = {
      keyChanged: (frame) => this.memory.purgeFrame(frame),
      codeChanged: (address, length) => this.translator?.cache.codeChanged(address, length),
      watchedStore: () => this.stop('watch'),
    };
    this.reset(architecture);
  }

  get architecture(): Architecture {
    return this.psw.architecture;
  }

  /** How many instructions have been executed, those that ended in an exception included. */
  get instructions(): number {
    return this.sliceEnd - this.remaining;
  }

  /** Microseconds since 1970, by the time source. */
  now(): number {
    return this.time.now(this.instructions);
  }

  get state(): CpuState {
    const { psw, interruptions } = this;
    if (this.stopReason) return 'stopped';
    if (!psw.isWait || !psw.isValid || interruptions.isDue) return 'running';
    const masks = psw.isBasicMode ? psw.systemMask : psw.controls & (PswBit.IO | PswBit.EXTERNAL);
    return masks === 0 ? 'disabled-wait' : 'waiting';
  }

  /** When, on the scale of `now`, a timer will end the wait state; Infinity if none will. */
  nextTimerEvent(): number {
    return this.stopReason ? Infinity : this.timers.nextEvent(this.interruptions.enabledExternal);
  }

  // Running

  /**
   * Executes up to `budget` instructions, taking interruptions as they come due. Returns early if
   * the CPU waits or stops, or on `yield`. Gives the number executed.
   */
  run(budget: number): number {
    const start = this.instructions;
    this.isYielding = false;
    this.pswChanged();
    // Interruptions count too, or a loop of them would never give control back.
    let interruptions = 0;
    while (!this.stopReason && !this.isYielding) {
      const left = budget - (this.instructions - start) - interruptions;
      if (left <= 0) break;
      const now = this.now();
      this.timers.update(now);
      if (this.takeInterruption()) interruptions++;
      else if (this.psw.isWait) break;
      else this.runSlice(Math.min(left, this.instructionsToNextTimer(now)));
    }
    return this.instructions - start;
  }

  private takeInterruption(): boolean {
    if (this.psw.isValid) return this.interruptions.takePending();
    this.interruptions.program(new ProgramCheck(ProgramCode.SPECIFICATION), 0);
    return true;
  }

  private instructionsToNextTimer(now: number): number {
    // A condition that is pending already ends the slice when the PSW enables it.
    const sources = this.cr[Cr.CONTROLS] & ~this.interruptions.pendingExternal;
    const wait = this.timers.nextEvent(sources) - now;
    return Math.max(1, Math.min(MAX_SLICE, Math.ceil(wait * this.time.instructionsPerMicrosecond)));
  }

  private runSlice(count: number): void {
    this.sliceEnd = this.instructions + count;
    this.remaining = count | 0;
    while (this.remaining > 0) {
      try {
        if (this.translator) this.translator.run();
        else interpret(this);
      } catch (thrown) {
        if (thrown instanceof ProgramCheck) {
          this.interruptions.program(thrown, this.instructionLength);
        } else {
          this.endSlice();
          throw thrown;
        }
      }
    }
  }

  /** Makes `run` look at its state and the timers again after the current instruction. */
  endSlice(): void {
    this.sliceEnd -= this.remaining;
    this.remaining = 0;
  }

  /** Makes `run` return after the current instruction, as when a channel has work to do. */
  yield(): void {
    this.isYielding = true;
    this.endSlice();
  }

  /** Follows a change of the PSW's masks, key, mode or state. */
  pswChanged(): void {
    const { psw } = this;
    this.memory.pswChanged();
    if (psw.isWait || !psw.isValid || this.interruptions.isDue) this.endSlice();
  }

  // The operator's controls

  start(): void {
    this.stopReason = undefined;
    this.timers.setRunning(true);
  }

  stop(reason: StopReason = 'operator'): void {
    this.stopReason = reason;
    this.endSlice();
    this.timers.setRunning(false);
  }

  /** Executes one instruction, or takes one interruption, and stops. */
  step(): void {
    this.start();
    this.breakpoints.passNext();
    this.run(1);
    this.stop(this.stopReason ?? 'step');
  }

  /** The RESTART key. */
  restart(): void {
    this.start();
    this.interruptions.restart();
  }

  /** The INTERRUPT key. */
  interrupt(): void {
    this.interruptions.setExternal(External.INTERRUPT_KEY, true);
    this.endSlice();
  }

  /** An initial CPU reset, with which an IPL begins. Leaves the CPU stopped. */
  reset(architecture: Architecture = this.model === 'z' ? 'esa390' : this.model): void {
    this.stop();
    this.prefix = 0;
    this.cr.fill(0);
    this.crHigh.fill(0);
    this.cr[Cr.CONTROLS] = 0xe0;
    this.cr[Cr.MACHINE_CHECK_MASKS] = 0xc200_0000;
    if (architecture === 's370') this.cr[Cr.CHANNEL_MASKS] = -1;
    this.setArchitecture(architecture);
    this.psw.load(new DataView(new ArrayBuffer(16)), 0);
    this.interruptions.reset();
    this.timers.reset();
  }

  /** Ends an IPL: loads the PSW at address 0 and starts. If it is invalid, stays stopped. */
  startFromIplPsw(): boolean {
    this.psw.load(this.storage.view, LowStorage.IPL_PSW);
    if (this.psw.isValid) this.start();
    return this.psw.isValid;
  }

  /** Switches mode and keeps the PSW's meaning, as SIGP's set-architecture order does. */
  setArchitecture(architecture: Architecture): void {
    this.psw.architecture = architecture;
    this.dispatch = this.dispatchTables[architecture] ??= buildDispatchTable(architecture);
    this.memory.architectureChanged();
    this.setPrefix(this.prefix);
    this.pswChanged();
  }

  // What channels raise

  /**
   * Says which I/O interruptions are pending: bit 0 (the leftmost) for channel 0 on S/370, and for
   * subclass 0 later, as in control registers 2 and 6.
   */
  setIoPending(bits: number): void {
    this.interruptions.setIo(bits | 0);
    if (this.interruptions.isDue) this.endSlice();
  }

  raiseMachineCheck(machineCheck: MachineCheck): void {
    this.interruptions.setMachineCheck(machineCheck);
    this.endSlice();
  }

  // Registers

  /** All 64 bits of a general register. */
  long(register: number): Long {
    return new Long(this.gr[register], this.grHigh[register]);
  }

  setLong(register: number, { high, low }: Long): void {
    this.grHigh[register] = high;
    this.gr[register] = low;
  }

  /** Loads a control register, and purges the TLB if it depended on the old value. */
  setControl(register: number, low: number, high = 0): void {
    const changed = this.cr[register] ^ low;
    const isSpace = SPACE_REGISTERS.includes(register);
    if (isSpace && (changed || this.crHigh[register] ^ high)) this.purgeTlb();
    if (register === Cr.CONTROLS && changed & CR0_ACCESS_CONTROLS) this.purgeTlb();
    this.cr[register] = low;
    this.crHigh[register] = high;
    if (changed && !isSpace) this.endSlice();
  }

  // Storage

  /** The size of the prefix area. */
  get prefixSize(): number {
    return this.architecture === 'z' ? 2 * PAGE_SIZE : PAGE_SIZE;
  }

  setPrefix(prefix: number): void {
    this.prefix = prefix & -this.prefixSize;
    this.purgeTlb();
    this.forgetTranslations();
  }

  /** Applies prefixing to a real address that lies within storage. */
  absolute(real: number): number {
    const area = real & -this.prefixSize;
    return area === 0 || area === this.prefix ? real ^ this.prefix : real | 0;
  }

  /** The table designation of an address space: the primary one by default. */
  designation(space: number = Space.PRIMARY): number {
    const register = SPACE_REGISTERS[space];
    const high = this.architecture === 'z' ? this.crHigh[register] >>> 0 : 0;
    const low = this.cr[register] >>> 0;
    return high === 0 ? low : high * WORD_RANGE + low;
  }

  /** Storage as the current PSW sees it, but for the key. */
  currentSpace(key = 0): VirtualStorage {
    const { translates, space } = this.psw;
    return new VirtualStorage(this, translates ? this.designation(space) : undefined, key, space);
  }

  /** Call after making a valid table entry invalid, or changing it. */
  purgeTlb(): void {
    this.memory.purge();
  }

  forgetTranslations(): void {
    this.translator?.cache.clear();
    this.memory.purge();
  }
}

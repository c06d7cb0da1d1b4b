/** A configured machine at work: keeps it running, and tells the operator what it does. */
import type { CpuState } from '../../../cpu/cpu.ts';
import { hex } from '../../../cpu/encoding/hex.ts';
import { todOfTime } from '../../../cpu/time/timers.ts';
import { IplError } from '../../../devices/channel/ipl.ts';
import { Display3270 } from '../../../devices/display/display-station.ts';
import { findFreeDisplay } from '../../../devices/display/free-display.ts';
import { MediumError } from '../../../devices/host.ts';
import { MachineRunner } from '../../../devices/machine-runner.ts';
import { Machine } from '../../../devices/machine.ts';
import { Console3215 } from '../../../devices/unit-record/console.ts';
import { startTn3270Server, type Tn3270Server } from '../../server/tn3270/server.ts';
import { UserError } from '../../system/user-error.ts';
import type { Configuration, DeviceStatement } from './configuration.ts';
import { Equipment } from './equipment.ts';
import type { Media } from './media.ts';
import {
  consoleWaiting,
  cpuStopped,
  disabledWait,
  iplComplete,
  listening,
  mediumFault,
} from './messages.ts';

const COMMIT_MILLISECONDS = 1000;
const LINES_REMEMBERED = 1000;

export class MachineRoom {
  readonly machine: Machine;
  readonly equipment: Equipment;
  loadParameter: string;
  /** What has been printed since a script last looked. */
  readonly unseenLines: string[] = [];
  /** Rejects if something throws out of the machine. */
  readonly failure: Promise<never>;
  private fail: (error: unknown) => void = () => {};
  private readonly runner: MachineRunner;
  private server: Tn3270Server | undefined;
  private commitTimer: NodeJS.Timeout | undefined;
  private reportedState: CpuState = 'stopped';
  private lastProblem = '';
  private readonly promptedConsoles = new Set<Console3215>();

  constructor(
    private readonly configuration: Configuration,
    readonly media: Media,
    private readonly output: (line: string) => void,
    jit = true,
  ) {
    const { architecture, megabytes, cpuId } = configuration;
    this.machine = new Machine({ architecture, megabytes, jit });
    this.machine.cpu.identification = BigInt(`0x${cpuId.version}${cpuId.serial}${cpuId.model}0000`);
    this.machine.onMediumError = (problem) => this.reportOnce(problem);
    this.setClock();
    this.loadParameter = configuration.loadParameter;
    this.equipment = new Equipment(this.machine, media, (line) => this.print(line));
    this.failure = new Promise((_, reject) => (this.fail = reject));
    this.runner = new MachineRunner(this.machine, {
      defer: setImmediate,
      onTurn: () => this.reportChanges(),
      onError: (error) => this.fail(error),
    });
  }

  /** Attaches the configured devices and switches the machine on. Call `close` even if this fails. */
  async open(): Promise<void> {
    this.configuration.warnings.forEach((warning) => this.print(warning));
    for (const statement of this.configuration.devices) {
      try {
        await this.attach(statement);
      } catch (error) {
        if (!isUsersError(error)) throw error;
        throw new UserError(`${statement.place}: ${error.message}`);
      }
    }
    this.commitTimer = setInterval(() => this.commit(), COMMIT_MILLISECONDS);
    this.runner.start();
  }

  async close(): Promise<void> {
    this.runner.stop();
    clearInterval(this.commitTimer);
    await this.server?.close();
    this.equipment.close();
  }

  async attach(statement: DeviceStatement): Promise<void> {
    this.equipment.attach(statement);
    const device = this.machine.device(statement.number);
    if (device instanceof Console3215)
      device.onLine = (text) => this.printFromConsole(device, text);
    if (device instanceof Display3270) this.server ??= await this.listen();
  }

  ipl(deviceNumber: number, clear = false): void {
    this.machine.ipl(deviceNumber, { loadParameter: this.loadParameter, clear });
    this.reportedState = 'running';
    this.print(
      iplComplete.line({ device: hex(deviceNumber, 4), psw: this.machine.cpu.psw.toString() }),
    );
  }

  print(line: string): void {
    if (this.unseenLines.push(line) > LINES_REMEMBERED) this.unseenLines.shift();
    this.output(line);
  }

  /** In order of device number. */
  consoles(): { name: string; device: Console3215 }[] {
    return this.machine.subchannels
      .all()
      .flatMap(({ deviceNumber, device }) =>
        device instanceof Console3215 ? [{ name: hex(deviceNumber, 4), device }] : [],
      );
  }

  /** Says that the CPU's state may have been changed by hand, and need not be announced. */
  noteState(): void {
    this.reportedState = this.machine.cpu.state;
    this.machine.wake();
  }

  private setClock(): void {
    const { epochYears, years, minutes } = this.configuration.clockOffset;
    const date = new Date();
    date.setUTCFullYear(date.getUTCFullYear() + epochYears + years);
    date.setUTCMinutes(date.getUTCMinutes() + minutes);
    this.machine.cpu.timers.setClock(todOfTime(date.getTime() * 1000));
  }

  private async listen(): Promise<Tn3270Server> {
    const { host, port } = this.configuration.tn3270;
    const server = await startTn3270Server({
      address: host,
      port,
      findDisplay: (wanted) => findFreeDisplay(this.machine, wanted),
      greeting: (name) => [`Greenbar machine, device ${name}`, 'Press Enter if nothing follows.'],
      onError: (error) => this.fail(error),
    });
    this.print(listening.line(server));
    return server;
  }

  private printFromConsole(device: Console3215, text: string): void {
    const consoles = this.consoles();
    const name = consoles.find((each) => each.device === device)?.name;
    this.print(consoles.length > 1 ? `${name} ${text}` : text);
    this.promptedConsoles.delete(device);
  }

  private reportChanges(): void {
    const { cpu } = this.machine;
    for (const { name, device } of this.consoles()) {
      if (!device.awaitingInput) {
        this.promptedConsoles.delete(device);
      } else if (!this.promptedConsoles.has(device)) {
        this.promptedConsoles.add(device);
        this.print(consoleWaiting.line({ device: name }));
      }
    }
    const isLooping = cpu.state === 'running' && cpu.interruptions.isLooping;
    if (isLooping) cpu.stop();
    if (cpu.state === this.reportedState) return;
    this.reportedState = cpu.state;
    if (cpu.state === 'disabled-wait') this.print(disabledWait.line({ psw: cpu.psw.toString() }));
    const reason = isLooping ? 'a loop of program interruptions' : cpu.stopReason;
    if (reason) this.print(cpuStopped.line({ reason, psw: cpu.psw.toString() }));
  }

  private commit(): void {
    try {
      this.equipment.commitDisks();
    } catch (error) {
      if (error instanceof MediumError) this.reportOnce(error);
      else this.fail(error);
    }
  }

  /** A guest retries many times, and meets the same fault each time. */
  private reportOnce({ message }: MediumError): void {
    if (message !== this.lastProblem) this.print(mediumFault.line({ problem: message }));
    this.lastProblem = message;
  }
}

/** An error whose message tells the user all there is to know. */
export function isUsersError(error: unknown): error is Error {
  const isHostError = error instanceof Error && 'syscall' in error;
  return (
    isHostError ||
    error instanceof UserError ||
    error instanceof MediumError ||
    error instanceof IplError
  );
}

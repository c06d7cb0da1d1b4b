/**
 * Finds out what terminal a client is. TN3270E (RFC 2355) is offered first; a client that declines
 * it is asked for its terminal type, binary mode and end-of-record marks (RFC 1576).
 */
import type { ModelNumber } from '../../../devices/display/stream/codes.ts';
import { frameOption, frameSubnegotiation, ProtocolError, Telnet, TelnetOption } from './telnet.ts';

export interface TerminalType {
  model: ModelNumber;
  extended: boolean;
}

export interface Agreement extends TerminalType {
  /** Records carry the TN3270E header. */
  tn3270e: boolean;
  /** The client expects a BIND before the first screen. */
  wantsBind: boolean;
  /** The device that the client asked for by name. */
  wantedDevice: string | undefined;
}

export interface NegotiationHost {
  write(bytes: Uint8Array): void;
  /** The name of the device that a client with this wish would get now. */
  deviceFor(wanted: string | undefined): string | undefined;
  agreed(agreement: Agreement): void;
}

const TerminalTypeVerb = { is: 0, send: 1 } as const;
const Tn3270e = {
  connect: 1,
  deviceType: 2,
  functions: 3,
  is: 4,
  reason: 5,
  reject: 6,
  request: 7,
  send: 8,
} as const;
const RejectReason = { deviceInUse: 1, invalidDeviceType: 4 } as const;
const BIND_IMAGE_FUNCTION = 0;
const RECORD_OPTIONS: readonly number[] = [TelnetOption.endOfRecord, TelnetOption.binary];
/** A client may have several terminal types, and gives the next each time it is asked. */
const MOST_TYPES_TRIED = 8;

export function parseTerminalType(name: string): TerminalType | undefined {
  // Such a terminal takes whatever size it is given; 24 by 80 is the one that is always right.
  if (/^IBM-DYNAMIC$/i.test(name)) return { model: 2, extended: true };
  const match = /^IBM-327[5-9]-([2-5])(-E)?$/i.exec(name);
  return match
    ? { model: Number(match[1]) as ModelNumber, extended: match[2] !== undefined }
    : undefined;
}

export class Negotiation {
  private mode: 'offered' | 'tn3270e' | 'plain' | 'done' = 'offered';
  private type: TerminalType | undefined;
  private wantedDevice: string | undefined;
  private typesTried = 0;
  /** What the client has agreed to, as "verb option". */
  private readonly granted = new Set<string>();

  constructor(private readonly host: NegotiationHost) {}

  begin(): void {
    this.host.write(frameOption(Telnet.do, TelnetOption.tn3270e));
  }

  option(verb: number, option: number): void {
    const agrees = verb === Telnet.will || verb === Telnet.do;
    const isNews = !this.granted.has(`${verb} ${option}`);
    if (agrees) this.granted.add(`${verb} ${option}`);

    if (RECORD_OPTIONS.includes(option)) {
      if (!agrees) throw new ProtocolError('it cannot send binary records');
      this.finishPlain();
    } else if (option === TelnetOption.tn3270e && verb === Telnet.will && this.mode === 'offered') {
      this.mode = 'tn3270e';
      this.send3270e(Tn3270e.send, Tn3270e.deviceType);
    } else if (option === TelnetOption.tn3270e && verb === Telnet.wont) {
      if (this.mode === 'offered' || this.mode === 'tn3270e') this.beginPlain();
    } else if (option === TelnetOption.terminalType && verb === Telnet.will) {
      if (isNews && this.mode === 'plain') this.askForType();
    } else if (option === TelnetOption.terminalType && verb === Telnet.wont) {
      if (this.mode === 'plain') throw new ProtocolError('it gives no terminal type');
    } else if (agrees && (isNews || option !== TelnetOption.tn3270e)) {
      this.host.write(frameOption(verb === Telnet.will ? Telnet.dont : Telnet.wont, option));
    }
  }

  subnegotiation(option: number, body: Uint8Array): void {
    if (option === TelnetOption.tn3270e && this.mode === 'tn3270e') {
      if (body[0] === Tn3270e.deviceType && body[1] === Tn3270e.request)
        this.chooseDevice(body.subarray(2));
      else if (body[0] === Tn3270e.functions) this.chooseFunctions(body[1], body.subarray(2));
    } else if (option === TelnetOption.terminalType && this.mode === 'plain' && !this.type) {
      this.takeType(textOf(body.subarray(1)));
    }
  }

  private chooseDevice(request: Uint8Array): void {
    const [typeName, wanted] = textOf(request).split(String.fromCharCode(Tn3270e.connect));
    const type = parseTerminalType(typeName);
    const device = type && this.host.deviceFor(wanted);
    if (!device) {
      const reason = type ? RejectReason.deviceInUse : RejectReason.invalidDeviceType;
      return this.send3270e(Tn3270e.deviceType, Tn3270e.reject, Tn3270e.reason, reason);
    }
    this.type = type;
    this.wantedDevice = wanted;
    this.send3270e(
      Tn3270e.deviceType,
      Tn3270e.is,
      ...bytesOf(typeName),
      Tn3270e.connect,
      ...bytesOf(device),
    );
  }

  /** Of the optional functions we take only BIND-IMAGE: x3270 has no Attn key without it. */
  private chooseFunctions(verb: number, functions: Uint8Array): void {
    if (!this.type) throw new ProtocolError('it named functions before a device type');
    const wantsBind = functions.includes(BIND_IMAGE_FUNCTION);
    const ours = wantsBind ? [BIND_IMAGE_FUNCTION] : [];
    if (functions.length > ours.length)
      return this.send3270e(Tn3270e.functions, Tn3270e.request, ...ours);
    if (verb === Tn3270e.request) this.send3270e(Tn3270e.functions, Tn3270e.is, ...ours);
    this.finish(this.type, true, wantsBind);
  }

  private beginPlain(): void {
    this.mode = 'plain';
    this.type = undefined;
    this.host.write(frameOption(Telnet.do, TelnetOption.terminalType));
    if (this.granted.has(`${Telnet.will} ${TelnetOption.terminalType}`)) this.askForType();
  }

  private askForType(): void {
    this.host.write(frameSubnegotiation(TelnetOption.terminalType, [TerminalTypeVerb.send]));
  }

  /** The name may end in @ and a device, as RFC 1646 has it. */
  private takeType(name: string): void {
    const [typeName, wanted] = name.split('@');
    this.type = parseTerminalType(typeName);
    this.wantedDevice = wanted;
    if (!this.type) {
      if (++this.typesTried === MOST_TYPES_TRIED)
        throw new ProtocolError('it is no 3270 of model 2 to 5');
      return this.askForType();
    }
    for (const option of RECORD_OPTIONS) {
      this.host.write(frameOption(Telnet.do, option));
      this.host.write(frameOption(Telnet.will, option));
    }
    this.finishPlain();
  }

  private finishPlain(): void {
    const isGranted = (option: number): boolean =>
      this.granted.has(`${Telnet.will} ${option}`) && this.granted.has(`${Telnet.do} ${option}`);
    if (this.mode === 'plain' && this.type && RECORD_OPTIONS.every(isGranted))
      this.finish(this.type, false, false);
  }

  private finish(type: TerminalType, tn3270e: boolean, wantsBind: boolean): void {
    this.mode = 'done';
    this.host.agreed({ ...type, tn3270e, wantsBind, wantedDevice: this.wantedDevice });
  }

  private send3270e(...body: number[]): void {
    this.host.write(frameSubnegotiation(TelnetOption.tn3270e, body));
  }
}

const textOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');
const bytesOf = (text: string): Uint8Array => Buffer.from(text, 'latin1');

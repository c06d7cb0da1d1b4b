/** The 3505 card reader. */
import {
  CommonCommand,
  Device,
  ENDED,
  Sense,
  UnitCheck,
  UnitStatus,
  type Identity,
  type Transfer,
} from '../device.ts';

/** The top two bits of a read choose a stacker. */
const STACKER_BITS = 0xc0;
const READ_AND_FEED = 0x02;
const FEED = 0x23;

export class CardReader3505 extends Device {
  readonly type = '3505';
  private hopper: readonly Uint8Array[] = [];
  private next = 0;
  private endOfFile = false;

  constructor() {
    super(4);
  }

  get cardsLeft(): number {
    return this.hopper.length - this.next;
  }

  /**
   * Puts 80-byte cards behind those in the hopper and presses Start. With the End of File key
   * pressed as well, the read after the last card gives unit exception; without, the reader just
   * needs the operator again.
   */
  load(cards: readonly Uint8Array[], { endOfFile = true } = {}): void {
    const wasReady = this.cardsLeft > 0;
    this.hopper = [...this.hopper.slice(this.next), ...cards];
    this.next = 0;
    this.endOfFile = endOfFile;
    if (!wasReady) this.link?.signal(UnitStatus.deviceEnd);
  }

  /** Takes the unread cards out. */
  unload(): void {
    this.hopper = [];
    this.next = 0;
    this.endOfFile = false;
  }

  describe(): string {
    return this.cardsLeft > 0 ? `${this.cardsLeft} cards` : 'empty';
  }

  protected identity(): Identity {
    return { controlUnitType: 0x2821, controlUnitModel: 1, deviceType: 0x3505, deviceModel: 1 };
  }

  protected perform(command: number, transfer: Transfer): number {
    if (command === CommonCommand.noOperation) return ENDED;
    const action = command & ~STACKER_BITS;
    // Every read feeds the next card, which leaves nothing for a feed of its own to do.
    if (action === FEED) return ENDED;
    if (action !== READ_AND_FEED) throw new UnitCheck(Sense.commandReject);
    if (this.cardsLeft > 0) {
      transfer.send(this.hopper[this.next++]);
      return ENDED;
    }
    if (!this.endOfFile) throw new UnitCheck(Sense.interventionRequired);
    this.unload();
    return ENDED | UnitStatus.unitException;
  }

  protected override completeSense(): void {
    if (this.cardsLeft === 0 && !this.endOfFile) this.sense[0] |= Sense.interventionRequired;
  }
}

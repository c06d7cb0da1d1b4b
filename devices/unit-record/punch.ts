/** The 3525 card punch. */
import { EBCDIC_BLANK } from '../../cpu/encoding/ebcdic.ts';
import { CARD_LENGTH } from '../../cpu/encoding/sizes.ts';
import {
  CommonCommand,
  Device,
  ENDED,
  Sense,
  UnitCheck,
  type Identity,
  type Transfer,
} from '../device.ts';

/** The top two bits of a write choose a stacker. */
const STACKER_BITS = 0xc0;
const PUNCH_AND_FEED = 0x01;

export class CardPunch3525 extends Device {
  readonly type = '3525';
  private punched = 0;

  /** `onCard` receives each 80-byte card. Without it the punch is out of cards. */
  constructor(public onCard?: (card: Uint8Array) => void) {
    super(4);
  }

  describe(): string {
    return `${this.punched} cards punched`;
  }

  protected identity(): Identity {
    return { controlUnitType: 0x2821, controlUnitModel: 1, deviceType: 0x3525, deviceModel: 1 };
  }

  protected perform(command: number, transfer: Transfer): number {
    if (!this.onCard) throw new UnitCheck(Sense.interventionRequired);
    if (command === CommonCommand.noOperation) return ENDED;
    if ((command & ~STACKER_BITS) !== PUNCH_AND_FEED) throw new UnitCheck(Sense.commandReject);
    const card = new Uint8Array(CARD_LENGTH).fill(EBCDIC_BLANK);
    card.set(transfer.receiveUpTo(CARD_LENGTH));
    this.onCard(card);
    this.punched++;
    return ENDED;
  }
}

/** Parses the orders and text that follow a write control character. */
import { DataStreamError, decodeAddress, Order } from './codes.ts';

export interface AttributePair {
  type: number;
  value: number;
}

export interface Character {
  byte: number;
  /** From the alternate character set, by a Graphic Escape. */
  alternate: boolean;
}

export type ParsedOrder =
  | ({ kind: 'character' } & Character)
  | { kind: 'setBufferAddress' | 'eraseUnprotectedToAddress'; address: number }
  | ({ kind: 'repeatToAddress'; address: number } & Character)
  | { kind: 'startField'; attribute: number }
  | { kind: 'startFieldExtended' | 'modifyField'; pairs: AttributePair[] }
  | ({ kind: 'setAttribute' } & AttributePair)
  | { kind: 'insertCursor' | 'programTab' };

/** Yields one order at a time, so that those before a faulty one still take effect. */
export function* parseOrders(bytes: Uint8Array): Generator<ParsedOrder> {
  let at = 0;
  const next = (): number => {
    if (at === bytes.length) throw new DataStreamError('The record ends in the middle of an order');
    return bytes[at++];
  };
  const address = (): number => decodeAddress(next(), next());
  const pair = (): AttributePair => ({ type: next(), value: next() });
  const pairs = (): AttributePair[] => Array.from({ length: next() }, pair);
  const character = (first: number): Character =>
    first === Order.graphicEscape
      ? { byte: next(), alternate: true }
      : { byte: first, alternate: false };

  while (at < bytes.length) {
    const code = next();
    switch (code) {
      case Order.setBufferAddress:
        yield { kind: 'setBufferAddress', address: address() };
        break;
      case Order.eraseUnprotectedToAddress:
        yield { kind: 'eraseUnprotectedToAddress', address: address() };
        break;
      case Order.repeatToAddress:
        yield { kind: 'repeatToAddress', address: address(), ...character(next()) };
        break;
      case Order.startField:
        yield { kind: 'startField', attribute: next() };
        break;
      case Order.startFieldExtended:
        yield { kind: 'startFieldExtended', pairs: pairs() };
        break;
      case Order.modifyField:
        yield { kind: 'modifyField', pairs: pairs() };
        break;
      case Order.setAttribute:
        yield { kind: 'setAttribute', ...pair() };
        break;
      case Order.insertCursor:
        yield { kind: 'insertCursor' };
        break;
      case Order.programTab:
        yield { kind: 'programTab' };
        break;
      default:
        yield { kind: 'character', ...character(code) };
    }
  }
}

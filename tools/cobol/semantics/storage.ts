/** The storage that the compiler adds to a program: registers, indexes and temporaries. */
import { roundUp } from '../../../cpu/encoding/bytes.ts';
import type { Span } from '../../../loader/messages/diagnostic.ts';
import type { DataItem, DataType, NumericType, OwnedArea } from '../model/data.ts';
import type { Reference } from '../model/operands.ts';
import {
  ALPHANUMERIC,
  DOUBLEWORD_SIZE,
  FULLWORD,
  FULLWORD_SIZE,
  sizeOfNumeric,
  whole,
} from './build.ts';

/** An area that items are added to one by one. */
export class Pool {
  readonly area: OwnedArea;
  /** Where the next item goes. Scratch storage is reused by setting it back. */
  next = 0;
  private readonly firstValues: { offset: number; bytes: Uint8Array }[] = [];

  constructor(
    name: string,
    kind: OwnedArea['kind'],
    private readonly span: Span,
  ) {
    this.area = { kind, name, size: 0, image: new Uint8Array(0) };
  }

  add(type: DataType, size: number, details: Partial<DataItem> = {}): DataItem {
    const offset = roundUp(this.next, size === DOUBLEWORD_SIZE ? DOUBLEWORD_SIZE : FULLWORD_SIZE);
    this.next = offset + size;
    this.area.size = Math.max(this.area.size, this.next);
    const { area, span } = this;
    return {
      name: 'TEMPORARY',
      level: 77,
      span,
      section: 'compiler',
      role: 'temporary',
      area,
      offset,
      size,
      type,
      children: [],
      ...details,
    };
  }

  text(size: number): Reference {
    return whole(this.add(ALPHANUMERIC, size));
  }

  number(type: NumericType): Reference {
    return whole(this.add(type, sizeOfNumeric(type)));
  }

  fullword(): Reference {
    return this.number(FULLWORD);
  }

  float(): Reference {
    return whole(this.add({ category: 'float' }, DOUBLEWORD_SIZE));
  }

  /** Without this an item starts as binary zeros. */
  preset(item: DataItem, bytes: Uint8Array): void {
    this.firstValues.push({ offset: item.offset, bytes });
  }

  /** The area with its image, or nothing if it was never used. */
  finish(): OwnedArea[] {
    this.area.image = new Uint8Array(this.area.size);
    for (const { offset, bytes } of this.firstValues) this.area.image.set(bytes, offset);
    return this.area.size > 0 ? [this.area] : [];
  }
}

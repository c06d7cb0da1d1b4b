/** The types of DC and DS. */

export type Family =
  | 'character'
  | 'hexadecimal'
  | 'binary'
  | 'packed'
  | 'zoned'
  | 'fixed'
  | 'floating'
  | 'address'
  | 'base-displacement'
  | 'external'
  | 'offset';

export interface ConstantType {
  /** The letter and its extension, such as FD. */
  name: string;
  family: Family;
  /** Undefined if the value decides. */
  length: number | undefined;
  alignment: number;
  shortest: number;
  longest: number;
}

type Row = [
  names: string,
  family: Family,
  length: number | undefined,
  alignment: number,
  shortest: number,
  longest: number,
];

const ROWS: Row[] = [
  ['C CA CE CU', 'character', undefined, 1, 1, 256],
  ['X', 'hexadecimal', undefined, 1, 1, 256],
  ['B', 'binary', undefined, 1, 1, 256],
  ['P', 'packed', undefined, 1, 1, 16],
  ['Z', 'zoned', undefined, 1, 1, 16],
  ['H', 'fixed', 2, 2, 1, 8],
  ['F', 'fixed', 4, 4, 1, 8],
  ['FD', 'fixed', 8, 8, 1, 8],
  ['E EH', 'floating', 4, 4, 1, 8],
  ['D DH', 'floating', 8, 8, 1, 8],
  ['L LH', 'floating', 16, 8, 1, 16],
  ['LQ', 'floating', 16, 16, 1, 16],
  ['EB ED', 'floating', 4, 4, 4, 4],
  ['DB DD', 'floating', 8, 8, 8, 8],
  ['LB LD', 'floating', 16, 8, 16, 16],
  ['Y', 'address', 2, 2, 1, 2],
  ['A', 'address', 4, 4, 1, 4],
  ['AD', 'address', 8, 8, 1, 8],
  ['S', 'base-displacement', 2, 2, 2, 2],
  ['SY', 'base-displacement', 3, 2, 3, 3],
  ['V', 'external', 4, 4, 3, 4],
  ['VD', 'external', 8, 8, 3, 8],
  ['Q', 'offset', 4, 4, 1, 4],
  ['QD', 'offset', 8, 8, 1, 8],
];

export const CONSTANT_TYPES: ReadonlyMap<string, ConstantType> = new Map(
  ROWS.flatMap(([names, family, length, alignment, shortest, longest]) =>
    names.split(' ').map((name) => [name, { name, family, length, alignment, shortest, longest }]),
  ),
);

/** Whether the values stand in parentheses, as expressions, and not in apostrophes. */
export function takesExpressions({ family }: ConstantType): boolean {
  return ['address', 'base-displacement', 'external', 'offset'].includes(family);
}

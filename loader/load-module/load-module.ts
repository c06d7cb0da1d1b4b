/** A load module: what its records say, and what its directory entry says. */
import { addToConstant, type RelocationItem } from '../formats/relocation-items.ts';
import type {
  Amode,
  PseudoRegisterSymbol,
  ReferenceSymbol,
  Rmode,
  SectionSymbol,
} from '../object-module.ts';

/** An entry name. Unlike a deck's LD, it has an id, since address constants refer to it. */
export interface LabelReference {
  type: 'LR';
  id: number;
  name: string;
  address: number;
  sectionId: number;
}

/** An entry of the composite external symbol dictionary. ER and WX are the unresolved ones. */
export type CompositeSymbol =
  | SectionSymbol
  | LabelReference
  | (ReferenceSymbol & { neverCall?: boolean })
  | (PseudoRegisterSymbol & { address: number });

export interface Extent {
  address: number;
  length: number;
}

export interface LoadModule {
  symbols: CompositeSymbol[];
  /** The whole program as it would stand at address 0. */
  image: Uint8Array;
  /** The parts of the image that text records carry, in order. The rest is zeros. */
  extents: Extent[];
  relocations: RelocationItem[];
}

export interface EntryPoint {
  name: string;
  address: number;
  amode: Amode;
}

export interface ModuleAttributes {
  rmode: Rmode;
  reenterable: boolean;
  /** Serially reusable. A reenterable module is also marked so. */
  reusable: boolean;
  refreshable: boolean;
  executable: boolean;
  onlyLoadable: boolean;
  editable: boolean;
  pageAligned: boolean;
  authorizationCode: number;
  /** The four bytes of a SETSSI statement. */
  systemStatus?: number;
}

/** The program as it must stand at `loadAddress`. This is all that fetch has to compute. */
export function relocatedImage(module: LoadModule, loadAddress: number): Uint8Array {
  const image = module.image.slice();
  for (const item of module.relocations) {
    const holdsAddress = item.type === 'A' || item.type === 'V';
    if (holdsAddress && !item.unresolved) addToConstant(image, item, loadAddress);
  }
  return image;
}

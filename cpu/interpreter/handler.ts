import type { Cpu } from '../cpu.ts';
import type { Mnemonic } from '../instructions/table.ts';

/**
 * Executes one instruction; the PSW already points past it. `text` holds its second, third and
 * fourth bytes, and `tail` its fifth and sixth. Bytes beyond its length mean nothing.
 */
export type Handler = (cpu: Cpu, text: number, tail: number) => void;

export type Handlers = Partial<Record<Mnemonic, Handler>>;

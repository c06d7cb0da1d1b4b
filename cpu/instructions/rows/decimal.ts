/** Packed decimal arithmetic, editing and conversion. */
import * as F from '../formats.ts';

export const DECIMAL = [
  ['CVD', 0x4e, F.RX, 'Convert to Decimal'],
  ['CVB', 0x4f, F.RX, 'Convert to Binary'],
  ['ED', 0xde, F.SS_A, 'Edit'],
  ['EDMK', 0xdf, F.SS_A, 'Edit and Mark'],
  ['SRP', 0xf0, F.SS_C, 'Shift and Round Decimal'],
  ['MVO', 0xf1, F.SS_B, 'Move with Offset'],
  ['PACK', 0xf2, F.SS_B, 'Pack'],
  ['UNPK', 0xf3, F.SS_B, 'Unpack'],
  ['ZAP', 0xf8, F.SS_B, 'Zero and Add'],
  ['CP', 0xf9, F.SS_B, 'Compare Decimal'],
  ['AP', 0xfa, F.SS_B, 'Add Decimal'],
  ['SP', 0xfb, F.SS_B, 'Subtract Decimal'],
  ['MP', 0xfc, F.SS_B, 'Multiply Decimal'],
  ['DP', 0xfd, F.SS_B, 'Divide Decimal'],
] as const;

export const DECIMAL_ESA390 = [
  ['PKU', 0xe1, F.SS_F, 'Pack Unicode'],
  ['UNPKU', 0xe2, F.SS_A, 'Unpack Unicode'],
  ['PKA', 0xe9, F.SS_F, 'Pack ASCII'],
  ['UNPKA', 0xea, F.SS_A, 'Unpack ASCII'],
  ['TP', 0xebc0, F.RSL, 'Test Decimal'],
] as const;

export const DECIMAL_Z = [
  ['CVBY', 0xe306, F.RXY, 'Convert to Binary'],
  ['CVBG', 0xe30e, F.RXY, 'Convert to Binary (64)'],
  ['CVDY', 0xe326, F.RXY, 'Convert to Decimal'],
  ['CVDG', 0xe32e, F.RXY, 'Convert to Decimal (64)'],
] as const;

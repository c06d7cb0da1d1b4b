import type { Mnemonic } from '../instructions/table.ts';
import { ADDRESS_SPACES } from './control/address-spaces.ts';
import { CLOCKS } from './control/clocks.ts';
import { INPUT_OUTPUT } from './control/input-output.ts';
import { LINKAGE_STACK } from './control/linkage-stack.ts';
import { PROCESSOR } from './control/processor.ts';
import { PSW_CONTROL } from './control/psw-control.ts';
import { STORAGE_KEYS } from './control/storage-keys.ts';
import { FLOATING_POINT } from './floating-point/floating-point.ts';
import { FLOATING_POINT_MOVES } from './floating-point/moves.ts';
import { ADD_SUBTRACT_64 } from './general/add-subtract-64.ts';
import { ADD_SUBTRACT } from './general/add-subtract.ts';
import { BRANCH } from './general/branch.ts';
import { COMPARE_AND_ACT } from './general/compare-and-act.ts';
import { COMPARE } from './general/compare.ts';
import { INTERLOCKED } from './general/interlocked.ts';
import { LOAD } from './general/load.ts';
import { LOGICAL } from './general/logical.ts';
import { MULTIPLE } from './general/multiple.ts';
import { MULTIPLY_DIVIDE } from './general/multiply-divide.ts';
import { SHIFT } from './general/shift.ts';
import { STATUS } from './general/status.ts';
import { STORE } from './general/store.ts';
import { UNDER_MASK } from './general/under-mask.ts';
import type { Handler } from './handler.ts';
import { CHARACTERS } from './storage/characters.ts';
import { DECIMAL } from './storage/decimal.ts';
import { LONG_OPERANDS } from './storage/long-operands.ts';
import { STRINGS } from './storage/strings.ts';
import { UNICODE } from './storage/unicode.ts';

/** The type makes the compiler insist on a handler for every row of the instruction table. */
export const HANDLERS: Readonly<Record<Mnemonic, Handler>> = {
  ...LOAD,
  ...STORE,
  ...MULTIPLE,
  ...UNDER_MASK,
  ...ADD_SUBTRACT,
  ...ADD_SUBTRACT_64,
  ...MULTIPLY_DIVIDE,
  ...COMPARE,
  ...COMPARE_AND_ACT,
  ...LOGICAL,
  ...SHIFT,
  ...BRANCH,
  ...INTERLOCKED,
  ...STATUS,
  ...CHARACTERS,
  ...LONG_OPERANDS,
  ...STRINGS,
  ...UNICODE,
  ...DECIMAL,
  ...FLOATING_POINT,
  ...FLOATING_POINT_MOVES,
  ...PSW_CONTROL,
  ...STORAGE_KEYS,
  ...ADDRESS_SPACES,
  ...LINKAGE_STACK,
  ...CLOCKS,
  ...PROCESSOR,
  ...INPUT_OUTPUT,
};

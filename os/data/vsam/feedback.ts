/** Why VSAM refuses a request, by the code that it puts in the RPL or the ACB. */

export const Feedback = {
  endOfData: 4,
  duplicateKey: 8,
  outOfSequence: 12,
  notFound: 16,
  heldForUpdate: 20,
  noSpace: 28,
  badAddress: 32,
  areaTooSmall: 44,
  notOpenForThis: 68,
  keyedToUnkeyed: 72,
  addressedInsert: 76,
  cannotErase: 80,
  locateWithPut: 84,
  noPosition: 88,
  noRecordHeld: 92,
  keyChanged: 96,
  lengthChanged: 100,
  badOptions: 104,
  badLength: 108,
  badKeyLength: 112,
  notWhileLoading: 116,
  tooManyPointers: 148,
  badNumber: 192,
  addressedToNumbered: 196,
} as const;

/** A request was refused, and nothing was changed. The message is a sentence for the user. */
export class VsamError extends Error {
  constructor(
    readonly feedback: number,
    message: string,
  ) {
    super(message);
  }
}

export const OpenCode = {
  noDdStatement: 128,
  notCataloged: 148,
  notAuthorized: 152,
  unsuitable: 160,
  damaged: 164,
  inUse: 168,
  notVsam: 188,
  indexNotBuilt: 196,
  notReusable: 232,
} as const;

export class VsamOpenError extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

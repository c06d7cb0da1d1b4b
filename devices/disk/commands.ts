/** The command codes of the CKD and extended CKD disks. */

/** Added to a search or read, lets it go on to the next track at the index point. */
export const MULTI_TRACK = 0x80;

export const DiskCommand = {
  noOperation: 0x03,
  seek: 0x07,
  seekCylinder: 0x0b,
  seekHead: 0x1b,
  recalibrate: 0x13,
  restore: 0x17,
  spaceCount: 0x0f,
  setFileMask: 0x1f,
  setSector: 0x23,
  defineExtent: 0x63,
  locateRecord: 0x47,

  searchHomeAddressEqual: 0x39,
  searchIdEqual: 0x31,
  searchIdHigh: 0x51,
  searchIdEqualOrHigh: 0x71,
  searchKeyEqual: 0x29,
  searchKeyHigh: 0x49,
  searchKeyEqualOrHigh: 0x69,

  readIpl: 0x02,
  readHomeAddress: 0x1a,
  readRecordZero: 0x16,
  readCount: 0x12,
  readData: 0x06,
  readKeyAndData: 0x0e,
  readCountKeyAndData: 0x1e,
  readMultipleCountKeyAndData: 0x5e,
  readTrack: 0xde,
  readSector: 0x22,

  writeHomeAddress: 0x19,
  writeRecordZero: 0x15,
  writeCountKeyAndData: 0x1d,
  writeCountKeyAndDataNextTrack: 0x9d,
  writeSpecialCountKeyAndData: 0x01,
  erase: 0x11,
  writeData: 0x05,
  writeKeyAndData: 0x0d,
  writeUpdateData: 0x85,
  writeUpdateKeyAndData: 0x8d,

  reserve: 0xb4,
  release: 0x94,
  unconditionalReserve: 0x14,
  readAndResetBufferedLog: 0xa4,
  readDeviceCharacteristics: 0x64,
  sensePathGroupId: 0x34,
  setPathGroupId: 0xaf,
  suspendMultipathReconnection: 0x5b,
} as const;

/** The operand of Set File Mask, and the first byte of Define Extent's. */
export const FileMask = {
  writeBits: 0xc0,
  /** Every write but those of the home address and record 0. */
  writeRecords: 0x00,
  writeNothing: 0x40,
  writeUpdatesOnly: 0x80,
  writeAll: 0xc0,
  reserved: 0x20,
  seekBits: 0x18,
  seekAll: 0x00,
  seekCylinderAndHead: 0x08,
  seekHeadOnly: 0x10,
  /** No seek, and no head switching by multi-track commands. */
  seekNothing: 0x18,
} as const;

/** The first byte of Locate Record's operand is an orientation plus an operation. */
export const LocateOrientation = {
  bits: 0xc0,
  count: 0x00,
  home: 0x40,
  data: 0x80,
  index: 0xc0,
} as const;
export const LocateOperation = {
  bits: 0x3f,
  orient: 0x00,
  writeData: 0x01,
  formatWrite: 0x03,
  readData: 0x06,
  writeTrack: 0x0b,
  readTracks: 0x0c,
  read: 0x16,
} as const;

/** The records of a VTOC. Each has a 44-byte key and 96 bytes of data. */
import { defineBlock } from '../block.ts';

export const DSCB1 = defineBlock({
  name: 'IECSDSL1',
  otherNames: ['IECSDSF1'],
  macro: 'IECDSCB1',
  doc: 'Format-1 DSCB: one data set on this volume',
  inline: true,
  fields: {
    DS1DSNAM: [0, 'CL44', 'Data set name'],
    DS1FMTID: [44, 'C', 'The character 1'],
    DS1DSSN: [45, 'CL6', 'Serial of its first volume'],
    DS1VOLSQ: [51, 'XL2', 'Which of its volumes this is'],
    DS1CREDT: [53, 'XL3', 'Created: year less 1900, day'],
    DS1EXPDT: [56, 'XL3', 'Expires'],
    DS1NOEPV: [59, 'X', 'Extents on this volume'],
    DS1NOBDB: [60, 'X', 'Bytes used in the last directory block'],
    DS1FLAG1: [61, 'X', 'Flags'],
    DS1SYSCD: [62, 'CL13', 'The system that created it'],
    DS1REFD: [75, 'XL3', 'Last opened'],
    DS1SMSFG: [
      78,
      'X',
      'More flags',
      {
        DS1REBLK: [0x20, 'The system chose the block size'],
        DS1PDSE: [0x08, 'DSNTYPE=LIBRARY'],
      },
    ],
    DS1SCEXT: [79, 'XL3', 'Not used'],
    DS1DSORG: [
      82,
      'XL2',
      'Organization',
      {
        DS1DSGIS: [0x80, 'Indexed sequential'],
        DS1DSGPS: [0x40, 'Sequential'],
        DS1DSGDA: [0x20, 'Direct'],
        DS1DSGPO: [0x02, 'Partitioned'],
        DS1DSGU: [0x01, 'Unmovable'],
      },
    ],
    DS1RECFM: [84, 'X', 'Record format'],
    DS1OPTCD: [85, 'X', 'Options'],
    DS1BLKL: [86, 'XL2', 'Block size'],
    DS1LRECL: [88, 'XL2', 'Record length'],
    DS1KEYL: [90, 'X', 'Key length'],
    DS1RKP: [91, 'XL2', 'Key position'],
    DS1DSIND: [
      93,
      'X',
      'Indicators',
      {
        DS1IND80: [0x80, 'The data ends on this volume'],
        DS1DSCHA: [0x02, 'It has been opened for output'],
      },
    ],
    DS1SCALO: [94, 'XL4', 'Secondary space'],
    DS1SCAL1: [
      94,
      'X',
      'Its unit',
      {
        DS1CYL: [0xc0, 'Cylinders'],
        DS1TRK: [0x80, 'Tracks, if not cylinders'],
        DS1AVR: [0x40, 'Blocks, if not cylinders'],
        DS1CONTG: [0x08, 'CONTIG'],
      },
    ],
    DS1SCAL3: [95, 'XL3', 'Its quantity'],
    DS1LSTAR: [98, 'XL3', 'TTR of the last block'],
    DS1TRBAL: [101, 'XL2', 'Room left on that track'],
    DS1EXT1: [105, 'XL10', 'Type, number, first and last CCHH'],
    DS1EXT2: [115, 'XL10', 'Second extent'],
    DS1EXT3: [125, 'XL10', 'Third extent'],
    DS1PTRDS: [135, 'XL5', 'CCHHR of a format-3 DSCB'],
  },
  constants: { DS1ACBM: [0x08, 'VSAM, in the second byte of DS1DSORG'] },
});

export const DSCB3 = defineBlock({
  name: 'IECSDSL3',
  otherNames: ['IECSDSF3'],
  macro: 'IECDSCB3',
  doc: 'Format-3 DSCB: thirteen more extents',
  inline: true,
  fields: {
    DS3KEYID: [0, 'XL4', "X'03030303'"],
    DS3EXTNT: [4, 'XL40', 'Four extents'],
    DS3FMTID: [44, 'C', 'The character 3'],
    DS3ADEXT: [45, 'XL90', 'Nine extents'],
    DS3PTRDS: [135, 'XL5', 'CCHHR of the next format-3 DSCB'],
  },
});

export const DSCB4 = defineBlock({
  name: 'IECSDSL4',
  otherNames: ['IECSDSF4'],
  macro: 'IECDSCB4',
  doc: 'Format-4 DSCB, without its key: the VTOC itself',
  inline: true,
  length: 96,
  fields: {
    DS4IDFMT: [0, 'C', 'The character 4'],
    DS4HPCHR: [1, 'XL5', 'CCHHR of the last format-1 DSCB'],
    DS4DSREC: [6, 'XL2', 'Unused DSCBs'],
    DS4HCCHH: [8, 'XL4', 'Next alternate track'],
    DS4NOATK: [12, 'XL2', 'Alternate tracks left'],
    DS4VTOCI: [14, 'X', 'Indicators', { DS4DOSBT: [0x80, 'The format-5 DSCBs are not kept'] }],
    DS4NOEXT: [15, 'X', 'Extents of the VTOC'],
    DS4DEVSZ: [18, 'XL4', 'Device size'],
    DS4DSCYL: [18, 'XL2', 'Cylinders'],
    DS4DSTRK: [20, 'XL2', 'Tracks in a cylinder'],
    DS4DEVTK: [22, 'XL2', 'Track length'],
    DS4DEVOV: [24, 'XL2', 'Overhead of a keyed block'],
    DS4DEVK: [26, 'X', 'Less, without a key'],
    DS4DEVFG: [27, 'X', 'Device flags'],
    DS4DEVTL: [28, 'XL2', 'Tolerance'],
    DS4DEVDT: [30, 'X', 'DSCBs on a track'],
    DS4DEVDB: [31, 'X', 'Directory blocks on a track'],
    DS4VTOCE: [61, 'XL10', 'The extent of the VTOC'],
  },
});

export const DSCB5 = defineBlock({
  name: 'IECSDSL5',
  otherNames: ['IECSDSF5'],
  macro: 'IECDSCB5',
  doc: 'Format-5 DSCB: twenty-six free areas',
  inline: true,
  fields: {
    DS5KEYID: [0, 'XL4', "X'05050505'"],
    DS5AVEXT: [4, 'XL5', 'First track, cylinders, more tracks'],
    DS5EXTAV: [9, 'XL35', 'Seven more areas'],
    DS5FMTID: [44, 'C', 'The character 5'],
    DS5MAVET: [45, 'XL90', 'Eighteen more areas'],
    DS5PTRDS: [135, 'XL5', 'CCHHR of the next format-5 DSCB'],
  },
});

export const VOL1 = defineBlock({
  name: 'VOL1',
  macro: 'IECVOL1',
  doc: 'The label of a disk or a tape',
  length: 80,
  fields: {
    VOLLABI: [0, 'CL4', 'The characters VOL1'],
    VOLSERNO: [4, 'CL6', 'Volume serial'],
    VOLSEC: [10, 'C', 'Security'],
    VOLVTOC: [11, 'XL5', 'CCHHR of the VTOC'],
    VOLOWNER: [41, 'CL10', 'Owner'],
  },
});

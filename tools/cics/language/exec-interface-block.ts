/** The EXEC interface block, through which CICS tells a task about itself and its last command. */

const PACKED = { picture: 'S9(7) COMP-3', length: 4 };
const HALFWORD = { picture: 'S9(4) COMP', length: 2 };
const FULLWORD = { picture: 'S9(8) COMP', length: 4 };
const text = (length: number): typeof PACKED => ({ picture: `X(${length})`, length });

/** In order, with no gaps. */
export const EIB_FIELDS = {
  EIBTIME: PACKED,
  EIBDATE: PACKED,
  EIBTRNID: text(4),
  EIBTASKN: PACKED,
  EIBTRMID: text(4),
  DFHEIGDI: HALFWORD,
  EIBCPOSN: HALFWORD,
  EIBCALEN: HALFWORD,
  EIBAID: text(1),
  EIBFN: text(2),
  EIBRCODE: text(6),
  EIBDS: text(8),
  EIBREQID: text(8),
  EIBRSRCE: text(8),
  EIBSYNC: text(1),
  EIBFREE: text(1),
  EIBRECV: text(1),
  EIBFIL01: text(1),
  EIBATT: text(1),
  EIBEOC: text(1),
  EIBFMH: text(1),
  EIBCOMPL: text(1),
  EIBSIG: text(1),
  EIBCONF: text(1),
  EIBERR: text(1),
  EIBERRCD: text(4),
  EIBSYNRB: text(1),
  EIBNODAT: text(1),
  EIBRESP: FULLWORD,
  EIBRESP2: FULLWORD,
  EIBRLDBK: text(1),
};

export type EibField = keyof typeof EIB_FIELDS;

function layOut(): { offsets: Record<EibField, number>; length: number } {
  const offsets: Partial<Record<string, number>> = {};
  let length = 0;
  for (const [name, field] of Object.entries(EIB_FIELDS)) {
    offsets[name] = length;
    length += field.length;
  }
  return { offsets: offsets as Record<EibField, number>, length };
}

export const EIB = layOut();

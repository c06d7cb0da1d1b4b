/** The EBCDIC code pages. Each is code page 037 with a few characters in other places. */

/** The characters of code page 037, sixteen to a row. */
export const CODE_PAGE_037: string = [
  '\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f', // 00
  '\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f', // 10
  '\x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07', // 20
  '\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a', // 30
  ' \xa0âäàáãåçñ¢.<(+|', // 40
  '&éêëèíîïìß!$*);¬', // 50
  '-/ÂÄÀÁÃÅÇÑ¦,%_>?', // 60
  'øÉÊËÈÍÎÏÌ`:#@\'="', // 70
  'Øabcdefghi«»ðýþ±', // 80
  '°jklmnopqrªºæ¸Æ¤', // 90
  'µ~stuvwxyz¡¿ÐÝÞ®', // A0
  '^£¥·©§¶¼½¾[]¯¨´×', // B0
  '{ABCDEFGHI\xadôöòóõ', // C0
  '}JKLMNOPQR¹ûüùúÿ', // D0
  '\\÷STUVWXYZ²ÔÖÒÓÕ', // E0
  '0123456789³ÛÜÙÚ\x9f', // F0
].join('');

/** For each code page, the bytes that differ from 037 (in hexadecimal) and their characters. */
export const DIFFERENCES_FROM_037 = {
  '037': { bytes: '', characters: '' },
  '1047': { bytes: '5FADB0BABBBD', characters: '^[¬Ý¨]' },
  '500': { bytes: '4A4F5A5FB0BABB', characters: '[!]^¢¬|' },
  '273': {
    bytes: '434A4F595A5F636A7CA1B0B5BABBC0CCD0DCE0ECFC',
    characters: '{Ä!~Ü^[ö§ß¢@¬|ä¦ü}Ö\\]',
  },
  '284': { bytes: '494A5A696A7BA1B0BABBBD', characters: '¦[]#ñÑ¨¢^!~' },
  '297': {
    bytes: '44484A4F51545A5F6A797B7C90A0A1B0B1B5BABBBDC0D0DDE0',
    characters: '@\\°!{}§^ùµ£à[`¨¢#]¬|~éè¦ç',
  },
  '1140': { bytes: '9F', characters: '€' },
} as const;

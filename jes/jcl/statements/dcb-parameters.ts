/** The subparameters of DCB, which may also be coded as keywords of their own. */
import type { DcbParameters } from '../../../os/data/allocation/request.ts';
import { isValidRecfm, LRECL_X, MAX_BLOCK_SIZE, type Dsorg } from '../../../os/data/attributes.ts';
import { formatFault, oneOf, sameRule, wholeNumber, type KeywordRules } from './values.ts';

const DSORGS = ['PS', 'PO', 'DA', 'IS', 'PSU', 'POU', 'DAU', 'ISU'];
/** The largest that JCL takes. OPEN refuses what the device cannot hold. */
const LARGEST_BLKSIZE = 2 ** 31;

/** These describe devices and access methods that are gone, or tune what needs no tuning. */
const WITHOUT_EFFECT = sameRule(
  'no-effect',
  `BFALN BUFIN BUFMAX BUFOFF BUFOUT BUFSIZE CPRI CYLOFL DEN DIAGNS FUNC GNCP INTVL IPLTXID MODE NTM
   PCI PRTSP RESERVE RKP STACK THRESH TRTCH`,
);

export function dcbRules(dcb: DcbParameters): KeywordRules {
  return {
    ...WITHOUT_EFFECT,
    RECFM: ({ text }) => {
      if (!isValidRecfm(text)) {
        throw formatFault('RECFM', `${text} is not F, V or U followed by B, S, and A or M.`);
      }
      dcb.recfm = text;
    },
    LRECL: ({ text }) => {
      dcb.lrecl = text === 'X' ? LRECL_X : wholeNumber(text, 'LRECL', 0, MAX_BLOCK_SIZE + 1);
    },
    BLKSIZE: ({ text }) => {
      const factor = text.endsWith('K') ? 1024 : 1;
      dcb.blksize = factor * wholeNumber(text.replace(/K$/, ''), 'BLKSIZE', 0, LARGEST_BLKSIZE);
    },
    DSORG: ({ text }) => (dcb.dsorg = oneOf(text, 'DSORG', DSORGS).slice(0, 2) as Dsorg),
    KEYLEN: ({ text }) => (dcb.keylen = wholeNumber(text, 'KEYLEN', 0, 255)),
    BUFNO: ({ text }) => (dcb.bufno = wholeNumber(text, 'BUFNO', 0, 255)),
    BUFL: ({ text }) => (dcb.bufl = wholeNumber(text, 'BUFL', 0, MAX_BLOCK_SIZE)),
    NCP: ({ text }) => (dcb.ncp = wholeNumber(text, 'NCP', 0, 255)),
    LIMCT: ({ text }) => (dcb.limct = wholeNumber(text, 'LIMCT', 0, MAX_BLOCK_SIZE)),
    EROPT: ({ text }) => (dcb.eropt = oneOf(text, 'EROPT', ['ACC', 'SKP', 'ABE'])),
    BFTEK: ({ text }) => (dcb.bftek = oneOf(text, 'BFTEK', ['A', 'R', 'S', 'D'])),
    OPTCD: ({ text }) => {
      if (!/^[A-Z]{1,8}$/.test(text)) throw formatFault('OPTCD', 'it takes option letters.');
      dcb.optcd = text;
    },
  };
}

/** IEASYS00, then the members that SYSP names, then the operator's reply: the last word wins. */
import { KILOBYTE, MEGABYTE } from '../../cpu/encoding/sizes.ts';
import { type Sizes } from '../storage/storage-map.ts';
import { BadStatement, listOf, type Parmlib, splitOperands } from './parmlib.ts';

/** The parameters whose values are suffixes of other members. */
export const MEMBER_PREFIXES = {
  APF: 'IEAAPF',
  CLOCK: 'CLOCK',
  CMD: 'COMMND',
  CON: 'CONSOL',
  IPS: 'IEAIPS',
  LNK: 'LNKLST',
  LPA: 'LPALST',
  MLPA: 'IEALPA',
  SMF: 'SMFPRM',
  SSN: 'IEFSSN',
  SVC: 'IEASVC',
  VAL: 'VATLST',
} as const;
export type MemberKeyword = keyof typeof MEMBER_PREFIXES;

const MOST_ADDRESS_SPACES = 255;
const FEWEST_ADDRESS_SPACES = 8;

function sizesOf(value: string, old: Sizes, least: Sizes, most: Sizes): Sizes {
  const given = listOf(value);
  if (given.length === 0 || given.length > 2)
    throw new BadStatement('GIVE ONE SIZE OR TWO, SUCH AS (2M,16M)');
  const sizes = given.map((text, side) => {
    const match = /^(\d+)([KM]?)$/.exec(text);
    const size = match ? Number(match[1]) * (match[2] === 'M' ? MEGABYTE : KILOBYTE) : NaN;
    if (size >= least[side] && size <= most[side]) return size;
    throw new BadStatement(
      `${text} IS NOT FROM ${least[side] / KILOBYTE}K TO ${most[side] / MEGABYTE}M`,
    );
  });
  return [sizes[0], sizes[1] ?? old[1]];
}

function suffixesOf(value: string): string[] {
  // L asks for a listing of the member.
  const suffixes = listOf(value).filter((suffix) => suffix !== 'L');
  if (suffixes.every((suffix) => /^[A-Z0-9@#$]{2}$/.test(suffix))) return suffixes;
  throw new BadStatement('A SUFFIX HAS TWO CHARACTERS');
}

export class SystemParameters {
  csa: Sizes = [2 * MEGABYTE, 16 * MEGABYTE];
  sqa: Sizes = [448 * KILOBYTE, 12 * MEGABYTE];
  maxUsers = 128;
  createsLpa = false;
  pageDataSet: string | undefined;
  systemName = 'GB01';
  readonly members = ['00'];
  readonly suffixes: Partial<Record<MemberKeyword, string[]>> = {};

  /** Throws a BadStatement for a bad reply. Mistakes in a member are only reported. */
  constructor(parmlib: Parmlib, reply: string) {
    const given = splitOperands(reply).filter((operand) => operand !== 'U');
    for (const operand of given.filter((each) => each.startsWith('SYSP='))) {
      this.members.push(
        ...suffixesOf(operand.slice('SYSP='.length)).filter((suffix) => suffix !== '00'),
      );
    }
    const missing = this.members.slice(1).find((suffix) => !parmlib.member(`IEASYS${suffix}`));
    if (missing) throw new BadStatement(`IEASYS${missing} IS NOT IN PARMLIB`);
    parmlib.forEachOperand('IEASYS', this.members, (operand) => this.set(operand));
    given.filter((operand) => !operand.startsWith('SYSP=')).forEach((operand) => this.set(operand));
  }

  private set(operand: string): void {
    const [keyword, value = ''] = operand.split(/=(.*)/);
    if (keyword in MEMBER_PREFIXES) this.suffixes[keyword as MemberKeyword] = suffixesOf(value);
    else if (keyword === 'CSA')
      this.csa = sizesOf(
        value,
        this.csa,
        [256 * KILOBYTE, MEGABYTE],
        [8 * MEGABYTE, 512 * MEGABYTE],
      );
    else if (keyword === 'SQA')
      this.sqa = sizesOf(
        value,
        this.sqa,
        [128 * KILOBYTE, 10 * MEGABYTE],
        [2 * MEGABYTE, 128 * MEGABYTE],
      );
    else if (keyword === 'MAXUSER') this.setMaxUsers(Number(value));
    else if (keyword === 'PAGE' && listOf(value).length === 1) [this.pageDataSet] = listOf(value);
    else if (keyword === 'PAGE') throw new BadStatement('NAME ONE PAGE DATA SET');
    else if (keyword === 'SYSNAME' && /^[A-Z0-9@#$]{1,8}$/.test(value)) this.systemName = value;
    else if (keyword === 'SYSNAME') throw new BadStatement('A NAME HAS 1 TO 8 CHARACTERS');
    else if (keyword === 'CLPA') this.createsLpa = true;
    else throw new BadStatement(`THERE IS NO SYSTEM PARAMETER ${keyword}`);
  }

  private setMaxUsers(count: number): void {
    if (!Number.isInteger(count) || count < FEWEST_ADDRESS_SPACES || count > MOST_ADDRESS_SPACES) {
      throw new BadStatement(
        `GIVE A NUMBER FROM ${FEWEST_ADDRESS_SPACES} TO ${MOST_ADDRESS_SPACES}`,
      );
    }
    this.maxUsers = count;
  }
}

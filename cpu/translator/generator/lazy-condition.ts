/**
 * Translated code seldom works out a condition code. It keeps two values, `left` and `right`, and
 * the `kind` of operation that they came from. A branch that knows the kind tests them directly.
 */
import { comparisonCode, selects } from '../../interpreter/condition-codes.ts';
import { carryOf, differenceCode, sumCode } from '../../interpreter/general/add-subtract.ts';

export const Kind = {
  /** `left` is the condition code. */
  CODE: 0,
  /** A signed comparison; the test of a sign compares with zero. */
  COMPARISON: 1,
  /** `left` is the result of AND, OR or exclusive OR. */
  BITS: 2,
  /** `left` holds the bits that the mask `right` selected. */
  TEST: 3,
  // The rest have the two operands.
  SUM: 4,
  DIFFERENCE: 5,
  LOGICAL_SUM: 6,
  LOGICAL_DIFFERENCE: 7,
} as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

export function conditionCode(kind: number, left: number, right: number): number {
  if (kind === Kind.CODE) return left;
  return kind === Kind.COMPARISON ? comparisonCode(left, right) : rarerCode(kind, left, right);
}

function rarerCode(kind: number, left: number, right: number): number {
  const sum = (left + right) | 0;
  const difference = (left - right) | 0;
  switch (kind) {
    case Kind.BITS:
      return left === 0 ? 0 : 1;
    case Kind.TEST:
      return left === 0 ? 0 : difference === 0 ? 3 : 1;
    case Kind.SUM:
      return sumCode(left, right, sum);
    case Kind.DIFFERENCE:
      return differenceCode(left, right, difference);
    case Kind.LOGICAL_SUM:
      return 2 * carryOf(left, right, sum) + (sum === 0 ? 0 : 1);
    default:
      return 2 * carryOf(left, ~right, difference) + (difference === 0 ? 0 : 1);
  }
}

type Tests = readonly [cc0: string, cc1: string, cc2: string, cc3: string];

function signedTests(result: string, overflow: string): Tests {
  return [
    `${result} === 0 && !(${overflow})`,
    `${result} < 0 && !(${overflow})`,
    `${result} > 0 && !(${overflow})`,
    overflow,
  ];
}

function logicalTests(isZero: string, carries: string): Tests {
  return [
    `${isZero} && !(${carries})`,
    `!(${isZero}) && !(${carries})`,
    `${isZero} && ${carries}`,
    `!(${isZero}) && ${carries}`,
  ];
}

const SUM = '(left + right | 0)';
const DIFFERENCE = '(left - right | 0)';

const TESTS: Readonly<Record<Kind, Tests>> = {
  [Kind.CODE]: ['left === 0', 'left === 1', 'left === 2', 'left === 3'],
  [Kind.COMPARISON]: ['left === right', 'left < right', 'left > right', 'false'],
  [Kind.BITS]: ['left === 0', 'left !== 0', 'false', 'false'],
  [Kind.TEST]: [
    'left === 0',
    'left !== 0 && left !== right',
    'false',
    'left === right && left !== 0',
  ],
  [Kind.SUM]: signedTests(SUM, `((left ^ ${SUM}) & (right ^ ${SUM})) < 0`),
  [Kind.DIFFERENCE]: signedTests(DIFFERENCE, `((left ^ right) & (left ^ ${DIFFERENCE})) < 0`),
  [Kind.LOGICAL_SUM]: logicalTests(`${SUM} === 0`, `${SUM} >>> 0 < left >>> 0`),
  [Kind.LOGICAL_DIFFERENCE]: logicalTests('left === right', 'left >>> 0 >= right >>> 0'),
};

/** An expression for the condition code. `kind` is undefined if only the running code knows it. */
export function codeExpression(kind: Kind | undefined): string {
  return kind === Kind.CODE ? 'left' : `conditionCode(${kind ?? 'kind'}, left, right)`;
}

/** An expression that is true if a branch with this mask is taken. */
export function testExpression(kind: Kind | undefined, mask: number): string {
  if (mask === 0 || mask === 15) return String(mask === 15);
  if (kind === undefined) return `(8 >> ${codeExpression(kind)} & ${mask}) !== 0`;
  const testsFor = (isSelected: boolean): string[] =>
    TESTS[kind].filter((test, code) => selects(mask, code) === isSelected && test !== 'false');
  const anyOf = (tests: string[]): string => `(${tests.join(' || ') || 'false'})`;
  const selected = testsFor(true);
  const others = testsFor(false);
  return selected.length <= others.length ? anyOf(selected) : `!${anyOf(others)}`;
}

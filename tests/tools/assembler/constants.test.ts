import { expect, test } from 'vitest';
import { clean, hexOf, idsOf } from './support.ts';

test.each([
  ["C'A''&&'", 'C17D50'],
  ["CL4'AB',CL1'XY'", 'C1C24040E7'],
  ["CL2''", '4040'],
  ["CA'Az',CAL3'1',CU'A',CUL4'B'", '417A312020004100420020'],
  ["X'1,ABC',XL1'1234',XL3'F'", '010ABC3400000F'],
  ["B'101',BL2'1'", '050001'],
  ["P'12,-3.45',PL3'0',PL1'789',P'-0'", '012C345D00000C9C0D'],
  ["Z'-12',ZL4'7'", 'F1D2F0F0F0C7'],
  ["X'1',H'-2',F'1E3'", '0100FFFE000003E8'],
  ["X'1',FL3'-1',HL1'U255'", '01FFFFFFFF'],
  ["FD'-9223372036854775808'", '8000000000000000'],
  ["FS4'1.5',HS(-1)'7',HE2'3'", '000000180004012C'],
  ["E'1,-0.5'", '41100000C0800000'],
  ["D'0.1'", '401999999999999A'],
  ["ES2'1',EE1'1.6'", '4300100042100000'],
  ["L'1'", '41100000000000003300000000000000'],
  ["EB'1,0.1,-0,1E-45,(INF)'", '3F8000003DCCCCCD80000000000000017F800000'],
  ["DB'0.1,1.7976931348623157E308'", '3FB999999999999A7FEFFFFFFFFFFFFF'],
  ["LB'1'", '3FFF0000000000000000000000000000'],
  ["ED'1,-7.50,9999999'", '22500001A23003D06E53FCFF'],
  ["DD'1'", '2238000000000001'],
  ["A(1,-1),AL1(C'A'),Y(2*3)", '00000001FFFFFFFFC1000006'],
  ['AD(-2)', 'FFFFFFFFFFFFFFFE'],
  ['S(4(13),100),SY(-1(2))', 'D00400642FFFFF'],
  ["3X'AB',(1+1)C'A',0F'0',X'1'", 'ABABABC1C100000001'],
  ["BL.3'101',FL.5'-1',AL.12(1),X'FF'", 'BF0010FF'],
  ["CL.12'AB'", 'C1C0'],
  ["F'1 000'", '000003E8'],
])('DC %s', (operand, expected) => {
  expect(hexOf(` DC ${operand}`)).toBe(expected);
});

test('each copy of an address constant sees its own location', () => {
  expect(hexOf('T DC 4AL1(*-T)')).toBe('00010203');
});

test.each([
  ['DS CL5', 5, 'C'],
  ["DC 3F'0'", 4, 'F'],
  ["DC FL2'0'", 2, 'G'],
  ['DS AL3', 3, 'R'],
  ["DS P'123.45'", 3, 'P'],
  ['DS 0CL4000', 4000, 'C'],
  ["EQU 5,7,C'X'", 7, 'X'],
  ['MVC 0(1,1),0(1)', 6, 'I'],
  ['CCW 2,0,0,1', 8, 'W'],
])('the attributes of %s', (statement, length, type) => {
  expect(clean(`A ${statement}`).programs[0].symbols[0]).toMatchObject({ length, type });
});

test('relocatable terms give one entry each', () => {
  const [module] = clean(
    'A CSECT; EXTRN X; DC A(X-A+4),V(Y),AL3(B); DC A(B-B);B CSECT; DS X',
  ).modules;
  expect(
    module.relocations.map((each) => [each.targetId, each.address, each.type, each.subtract]),
  ).toEqual([
    [2, 0, 'A', false],
    [1, 0, 'A', true],
    [3, 4, 'V', false],
    [4, 8, 'A', false],
  ]);
});

test.each([
  ["H'32768'", 'ASMA072E'],
  ["X'G'", 'ASMA074E'],
  ["P'1A'", 'ASMA074E'],
  ["CL257'A'", 'ASMA068S'],
  ["C''", 'ASMA068S'],
  ['AL1(*)', 'ASMA068S'],
  ["(-1)C'A'", 'ASMA067S'],
  ["W'1'", 'ASMA065E'],
  ['F', 'ASMA040S'],
  ["C'A", 'ASMA063E'],
  ["E'1E99'", 'ASMA064S'],
  ["CS2'A'", 'ASMA070E'],
  ["16000000CL200'A'", 'ASMA039S'],
  ["C'A & B'", 'ASMA127S'],
])('DC %s gives %s', (operand, id) => {
  expect(idsOf(` DC ${operand}`)).toEqual([id]);
});

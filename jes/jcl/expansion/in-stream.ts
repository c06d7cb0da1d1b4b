import { positionalTexts } from '../syntax/operands.ts';
import type { ParsedStatement } from './statement.ts';
import { replaceInData } from './symbols.ts';

/** SYMBOLS=JCLONLY replaces exported symbols in the data; the other two, system symbols too. */
export function replaceInStreamSymbols(statement: ParsedStatement, exported: Set<string>): void {
  const { data, symbols } = statement;
  const coded = statement.keywords.get('SYMBOLS');
  if (data === undefined || coded === undefined || coded.source === '') return;
  const withSystemSymbols = positionalTexts(coded)[0] !== 'JCLONLY';
  const allows = (name: string): boolean => {
    if (symbols.isSystemSymbol(name) && name !== 'SYSUID') return withSystemSymbols;
    return exported.has(name) || exported.has('*') || (name === 'SYSUID' && withSystemSymbols);
  };
  statement.data = data.map((card) => replaceInData(card, symbols, allows));
}

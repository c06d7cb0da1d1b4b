/** The linkage editor's map, cross-reference and summary. Lines start with an ASA character. */
import { hex } from '../../cpu/encoding/hex.ts';
import type { CompositeSymbol } from '../load-module/load-module.ts';
import { isSection } from '../object-module.ts';
import { zeroPadded } from '../text/digits.ts';
import { displayName } from './gathered-module.ts';
import type { LinkedModule } from './link-edit.ts';
import type { LinkOptions } from './options.ts';

const SECTION_KINDS = { SD: 'CSECT', PC: 'CSECT', CM: 'COMMON' };

function offset(value: number): string {
  return hex(value, 1).padStart(8);
}

export function moduleMap({ module, sources }: Pick<LinkedModule, 'module' | 'sources'>): string[] {
  const lines = [
    '-                         *** M O D U L E  M A P ***',
    '0  SECTION    MODULE',
    '    OFFSET    OFFSET  NAME          TYPE      LENGTH  SOURCE',
  ];
  const labels = module.symbols.filter((symbol) => symbol.type === 'LR');
  labels.sort((left, right) => left.address - right.address);
  for (const section of module.symbols.filter(isSection)) {
    const what = `${displayName(section).padEnd(14)}${SECTION_KINDS[section.type].padEnd(8)}`;
    const size = `${offset(section.length)}  ${sources.get(section.id) ?? ''}`;
    lines.push(`0           ${offset(section.address)}  ${what}${size}`);
    for (const { sectionId, address, name } of labels) {
      if (sectionId !== section.id) continue;
      const offsets = `${offset(address - section.address)}  ${offset(address)}`;
      lines.push(`  ${offsets}    ${name.padEnd(12)}LABEL`);
    }
  }
  for (const symbol of module.symbols) {
    if (symbol.type !== 'XD') continue;
    const what = `${symbol.name.padEnd(14)}PSEUDO  ${offset(symbol.length)}`;
    lines.push(`            ${offset(symbol.address)}  ${what}`);
  }
  return lines;
}

export function crossReference({ module }: Pick<LinkedModule, 'module'>): string[] {
  const byId = new Map(module.symbols.map((symbol) => [symbol.id, symbol]));
  const sectionName = (symbol: CompositeSymbol | undefined): string => {
    if (symbol?.type === 'LR') return sectionName(byId.get(symbol.sectionId));
    if (symbol && isSection(symbol)) return displayName(symbol);
    return symbol?.type === 'WX' ? '$UNRESOLVED(W)' : '$UNRESOLVED';
  };
  const lines = [
    '-                 *** C R O S S - R E F E R E N C E  T A B L E ***',
    '0 LOCATION  IN SECTION  REFERS TO SYMBOL  IN SECTION',
  ];
  for (const { address, sectionId, targetId, type } of module.relocations) {
    const target = byId.get(targetId);
    if (!target || type === 'Q' || targetId === sectionId) continue;
    const from = `${offset(address)}  ${sectionName(byId.get(sectionId)).padEnd(12)}`;
    lines.push(`  ${from}${(target.name || sectionName(target)).padEnd(18)}${sectionName(target)}`);
  }
  return lines;
}

function summary({ module, attributes, entry, aliases }: LinkedModule): string[] {
  const yesOrNo = (value: boolean): string => (value ? 'YES' : 'NO');
  const facts = {
    AC: zeroPadded(attributes.authorizationCode, 3),
    AMODE: entry.amode,
    EDITABLE: yesOrNo(attributes.editable),
    EXECUTABLE: yesOrNo(attributes.executable),
    'ONLY LOADABLE': yesOrNo(attributes.onlyLoadable),
    'PAGE ALIGN': yesOrNo(attributes.pageAligned),
    REFR: yesOrNo(attributes.refreshable),
    RENT: yesOrNo(attributes.reenterable),
    REUS: yesOrNo(attributes.reusable),
    RMODE: attributes.rmode,
    'MODULE SIZE (HEX)': hex(module.image.length),
  };
  const entryLines = [entry, ...aliases].map((point) => {
    const kind = point === entry ? 'MAIN_EP' : 'ALIAS';
    const amode = String(point.amode).padStart(5);
    return `    ${point.name.padEnd(10)}${kind.padEnd(9)}${amode}  ${hex(point.address)}`;
  });
  return [
    '0SAVE MODULE ATTRIBUTES:',
    ...Object.entries(facts).map(([name, value]) => `    ${name.padEnd(20)}${value}`),
    '0ENTRY POINT AND ALIAS SUMMARY:',
    '    NAME      TYPE     AMODE  OFFSET',
    ...entryLines,
  ];
}

export function listModule(linked: LinkedModule, options: LinkOptions): string[] {
  return [
    ...(options.map || options.crossReference ? moduleMap(linked) : []),
    ...(options.crossReference ? crossReference(linked) : []),
    ...(options.list ? summary(linked) : []),
  ];
}

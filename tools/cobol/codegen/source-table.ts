/** Builds the source table, once the code has its offsets. */
import type { DataItem, StorageArea } from '../model/data.ts';
import type { Reference } from '../model/operands.ts';
import type { SourceStatement } from '../model/statements.ts';
import type { AreaEntry, ItemEntry, OperandEntry, SourceTable } from '../runtime/source-table.ts';
import type { Generator } from './generator.ts';
import { FRAME_BASE } from './machine/registers.ts';

const NO_STATEMENT = -1;

function formatOf({ type }: DataItem): ItemEntry['format'] {
  if (type.category === 'float') return 'float';
  if (type.category !== 'numeric') return undefined;
  const { usage, scale, signed, signLeading, signSeparate } = type;
  return { usage, scale, signed, signLeading, signSeparate };
}

class SourceTableBuilder {
  readonly table: SourceTable = {
    programs: [],
    paragraphs: [],
    statements: [],
    code: [],
    areas: [],
    items: [],
  };
  private readonly areaNumbers = new Map<StorageArea, number>();
  private readonly itemNumbers = new Map<DataItem, number>();
  private readonly statementNumbers = new Map<SourceStatement, number>();

  constructor(private readonly gen: Generator) {
    gen.layout.programs.forEach((program, number) => {
      for (const record of program.records) this.addItem(record, number);
    });
    for (const item of gen.code.items) {
      const { offset } = item;
      if (item.kind === 'program') {
        this.table.programs.push({ name: item.program.name, offset });
        this.startCode(offset, NO_STATEMENT);
      } else if (item.kind === 'paragraph') {
        const { name, span } = item.paragraph;
        const exit = gen.exitCells.get(item.paragraph)?.offset;
        this.table.paragraphs.push({ name, offset, line: span.line, exit });
        this.startCode(offset, NO_STATEMENT);
      } else if (item.kind === 'statement') {
        this.startCode(offset, this.statementNumber(item.statement));
      }
    }
  }

  private startCode(offset: number, statement: number): void {
    const { code } = this.table;
    if (code.at(-1)?.[0] === offset) code.pop();
    code.push([offset, statement]);
  }

  private areaNumber(area: StorageArea): number {
    let number = this.areaNumbers.get(area);
    if (number === undefined) {
      number = this.table.areas.push(this.areaEntry(area)) - 1;
      this.areaNumbers.set(area, number);
    }
    return number;
  }

  private areaEntry(area: StorageArea): AreaEntry {
    if (area.kind === 'based') {
      return {
        base: 'pointer',
        area: this.areaNumber(area.pointer.area),
        offset: area.pointer.offset,
      };
    }
    const { place, indirect } = this.gen.layout.homes.get(area)!;
    const entry: AreaEntry = {
      base: place.base === FRAME_BASE ? 'frame' : 'instance',
      offset: place.offset,
    };
    return indirect
      ? { base: 'pointer', area: this.table.areas.push(entry) - 1, offset: 0 }
      : entry;
  }

  private addItem(item: DataItem, program: number, parent?: number): void {
    const { name, level, offset, size, picture } = item;
    const area = this.areaNumber(item.area);
    const occurs = item.occurs?.maximum;
    const entry = {
      name,
      level,
      program,
      area,
      parent,
      offset,
      size,
      occurs,
      picture,
      format: formatOf(item),
    };
    const number = this.table.items.push(entry) - 1;
    this.itemNumbers.set(item, number);
    for (const child of item.children) this.addItem(child, program, number);
  }

  /** Undefined for a temporary, or if finding the item takes more than simple subscripts. */
  private operandEntry({ item, offset }: Reference): OperandEntry | undefined {
    const number = this.itemNumbers.get(item);
    if (number === undefined || item.role === 'temporary') return undefined;
    const entry: OperandEntry = [number, offset.constant];
    for (const { value, factor } of offset.terms) {
      const isSimple = value.kind === 'reference' && value.offset.terms.length === 0;
      const term = isSimple ? this.itemNumbers.get(value.item) : undefined;
      if (term === undefined) return undefined;
      entry.push([term, factor]);
    }
    return entry;
  }

  private statementNumber(statement: SourceStatement): number {
    let number = this.statementNumbers.get(statement);
    if (number === undefined) {
      const { verb, span, text } = statement;
      const references = [...this.gen.operands.get(statement)!];
      const operands = references
        .map((operand) => this.operandEntry(operand))
        .filter((entry) => entry !== undefined);
      const member = span.from && span.member;
      number = this.table.statements.push({ line: span.line, verb, member, text, operands }) - 1;
      this.statementNumbers.set(statement, number);
    }
    return number;
  }
}

export function buildSourceTable(gen: Generator): SourceTable {
  return new SourceTableBuilder(gen).table;
}

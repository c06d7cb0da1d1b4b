/** The assembler and the linkage editor, as sysgen uses them: with no system to run on. */
import { toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { CARD_LENGTH } from '../../../cpu/encoding/sizes.ts';
import { type LinkedModule, linkEdit } from '../../../loader/editor/link-edit.ts';
import type { Libraries } from '../../../loader/editor/module-input.ts';
import { DEFAULT_LINK_OPTIONS, type LinkOptions } from '../../../loader/editor/options.ts';
import { renderDiagnostic } from '../../../loader/messages/diagnostic.ts';
import { assemble } from '../../assembler/assemble.ts';
import { MacroCache } from '../../assembler/macro/macro-cache.ts';
import type { Assembly } from '../../assembler/types.ts';
import type { SourceFile } from './source-tree.ts';

const WARNING = 4;

export class Toolchain {
  /** Every diagnostic so far. A sound system has none. */
  readonly problems: string[] = [];
  private readonly cache = new MacroCache();

  constructor(
    private readonly macros: ReadonlyMap<string, readonly string[]>,
    private readonly now: Date,
  ) {}

  assemble({ path, lines }: Pick<SourceFile, 'path' | 'lines'>): Assembly {
    const { cache, now } = this;
    const assembly = assemble(lines, {
      member: path,
      library: (name) => this.macros.get(name),
      cache,
      now,
    });
    for (const diagnostic of assembly.diagnostics) {
      if (diagnostic.severity < WARNING) continue;
      this.problems.push(renderDiagnostic(diagnostic, diagnostic.card).join('\n'));
    }
    return assembly;
  }

  /** `input` is object cards and control statements. With NCAL, unresolved names are no problem. */
  link(
    member: string,
    input: readonly (Uint8Array | string)[],
    chosen: Partial<LinkOptions> = {},
    libraries?: Libraries,
  ): LinkedModule | undefined {
    const cards = input.map((card) =>
      typeof card === 'string' ? toEbcdic(card, CARD_LENGTH) : card,
    );
    const options = { ...DEFAULT_LINK_OPTIONS, ...chosen };
    const [{ linked, report }] = linkEdit({ cards, options, member, libraries });
    for (const { line, severity } of report.messages) {
      if (severity > (options.call ? 0 : WARNING)) this.problems.push(`${member}: ${line}`);
    }
    return linked;
  }
}

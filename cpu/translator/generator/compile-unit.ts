/** Makes sites into a JavaScript function. */
import type { Cpu } from '../../cpu.ts';
import { hex } from '../../encoding/hex.ts';
import { Outcome, type Site, type Unit, type UnitFunction } from '../code-page.ts';
import { emitterOf } from '../emitters/all-emitters.ts';
import { InstructionWriter } from './instruction-writer.ts';
import { Layout } from './layout.ts';
import { runtimeFor } from './runtime.ts';
import { UnitWriter } from './unit-writer.ts';

/** The registers are loaded on entry and stored at the one way out. */
function functionText(name: string, writer: UnitWriter): string {
  const registers = [...writer.used].map((number) => `let r${number} = gr[${number}];`);
  const variables = ['right', 'kind', 'exit', 'target', 'first', 'index', ...writer.variables];
  return `'use strict';
return function ${name}(entry, allowance) {
let label = entry | 0, budget = allowance | 0, left = psw.cc | 0;
let ${variables.map((variable) => `${variable} = 0`).join(', ')};
${registers.join('\n')}
unit: for (;;) {
if (budget <= 0) { exit = label; break; }
switch (label) {
${writer.text}
}
}
${[...writer.changed].map((number) => `gr[${number}] = r${number};`).join('\n')}
psw.cc = conditionCode(kind, left, right);
outcome[${Outcome.BUDGET}] = budget;
outcome[${Outcome.ADDRESS}] = target;
return exit;
};`;
}

/** `serial` makes the text unique: V8 specializes a function only if it is the sole one from its text. */
export function compileUnit(
  cpu: Cpu,
  sites: readonly Site[],
  outcome: Int32Array,
  serial: number,
): Unit {
  const layout = new Layout(sites);
  const writer = new UnitWriter(cpu.memory, layout, (site, unit) =>
    emitterOf(site)(new InstructionWriter(site, unit)),
  );
  const text = functionText(`unit${serial}_${hex(layout.sites[0].address)}`, writer);
  const runtime = runtimeFor(cpu, outcome);
  const run: UnitFunction = new Function(...Object.keys(runtime), text)(...Object.values(runtime));
  const labelled = layout.sections.map(([first]) => first);
  return { sites, run, exits: writer.exits, labelled, wrongGuesses: 0 };
}

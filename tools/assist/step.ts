/** ASSIST as a job step. */
import { CARD_IMAGES, maxDataLength } from '../../os/data/attributes.ts';
import { hasDd, openInput, type RecordInput } from '../../os/data/host/input.ts';
import { openOutput, type RecordOutput } from '../../os/data/host/output.ts';
import type { HostProgram } from '../../os/services/host-program.ts';
import type { Service } from '../../os/services/service.ts';
import type { Task } from '../../os/services/task.ts';
import { macroLibraryOf } from '../assembler/step/asma90.ts';
import { runAssist } from './assist.ts';
import type { AssistFiles } from './execution.ts';

const LISTING = { recfm: 'FBA', lrecl: 133 };
const PUNCH_DD = 'FT07F001';

class StepFiles implements AssistFiles {
  private readonly inputs = new Map<string, RecordInput>();
  private readonly outputs = new Map<string, RecordOutput>();

  constructor(
    private readonly task: Task,
    private readonly printer: RecordOutput,
  ) {}

  print(line: string): Service {
    return this.printer.writeLine(line);
  }

  /** With no punch, cards are printed. */
  *punch(card: string): Service {
    const output = yield* this.output(PUNCH_DD, CARD_IMAGES.lrecl);
    yield* output ? output.writeLine(card) : this.print(`  CARD-->${card}`);
  }

  *get(ddname: string): Service<Uint8Array | 'end' | 'no dd'> {
    if (!hasDd(this.task, ddname)) return 'no dd';
    const input =
      this.inputs.get(ddname) ?? (yield* openInput(this.task, ddname, { defaults: CARD_IMAGES }));
    this.inputs.set(ddname, input);
    return (yield* input.read()) ?? 'end';
  }

  *put(ddname: string, record: Uint8Array): Service<'no dd' | undefined> {
    const output = yield* this.output(ddname, record.length);
    if (!output) return 'no dd';
    yield* output.write(record.subarray(0, maxDataLength(output.attributes)));
    return undefined;
  }

  *close(ddname: string): Service {
    for (const files of [this.inputs, this.outputs]) {
      const file = files.get(ddname);
      files.delete(ddname);
      if (file) yield* file.close();
    }
  }

  *closeAll(): Service {
    for (const ddname of [...this.inputs.keys(), ...this.outputs.keys()]) yield* this.close(ddname);
    yield* this.printer.close();
  }

  private *output(ddname: string, lrecl: number): Service<RecordOutput | undefined> {
    if (!this.outputs.has(ddname) && hasDd(this.task, ddname)) {
      this.outputs.set(
        ddname,
        yield* openOutput(this.task, ddname, { defaults: { recfm: 'FB', lrecl } }),
      );
    }
    return this.outputs.get(ddname);
  }
}

function* readCards(task: Task, ddname: string): Service<string[]> {
  return yield* (yield* openInput(task, ddname, { defaults: CARD_IMAGES })).readLines();
}

export const ASSIST: HostProgram = {
  name: 'ASSIST',
  *run(task, { parm }) {
    const printerDd = hasDd(task, 'FT06F001') && !hasDd(task, 'SYSPRINT') ? 'FT06F001' : 'SYSPRINT';
    const files = new StepFiles(task, yield* openOutput(task, printerDd, { attributes: LISTING }));
    const returnCode = yield* runAssist({
      parm,
      cards: yield* readCards(task, 'SYSIN'),
      data: hasDd(task, 'FT05F001') ? yield* readCards(task, 'FT05F001') : undefined,
      files,
      assembler: { library: macroLibraryOf(task), now: task.system.now() },
      seconds: () => task.cpuSeconds,
    });
    yield* files.closeAll();
    return returnCode;
  },
};

import { maxDataLength } from '../../../os/data/attributes.ts';
import { openOutput, type RecordOutput } from '../../../os/data/host/output.ts';
import type { Service } from '../../../os/services/service.ts';
import type { Task } from '../../../os/services/task.ts';

const LINES_PER_PAGE = 58;
const TITLE_WIDTH = 66;
const DEFAULTS = { recfm: 'FBA', lrecl: 121 };

/** A utility's SYSPRINT. Printing never waits: lines are kept until the next `flush`. */
export class Listing {
  private readonly pending: string[] = [];
  private page = 0;
  private linesLeft = 0;

  private constructor(
    private readonly output: RecordOutput,
    private readonly heading: string,
  ) {}

  static *open(task: Task, ddName: string, title: string): Service<Listing> {
    const [date, time] = task.system.now().toISOString().split(/[T.]/);
    const output = yield* openOutput(task, ddName, { defaults: DEFAULTS });
    return new Listing(output, `${title.padEnd(TITLE_WIDTH)}TIME: ${time}      ${date}`);
  }

  print(line: string): void {
    this.pending.push(line.trimEnd());
  }

  *flush(): Service {
    const hasControl = this.output.attributes.recfm.includes('A');
    const width = Math.max(1, maxDataLength(this.output.attributes) - Number(hasControl));
    const write = (control: string, text: string): Service =>
      this.output.writeLine(hasControl ? control + text : text);
    for (const line of this.pending.splice(0).flatMap((text) => wrapped(text, width))) {
      if (this.linesLeft-- === 0) {
        yield* write('1', `${this.heading}     PAGE ${String(++this.page).padStart(6)}`);
        yield* write(' ', '');
        this.linesLeft = LINES_PER_PAGE - 3;
      }
      yield* write(' ', line);
    }
  }

  *close(): Service {
    yield* this.flush();
    yield* this.output.close();
  }
}

/** A long message goes on in the next line, from a blank if there is one. */
function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  let rest = text;
  while (rest.length > width) {
    const blank = rest.lastIndexOf(' ', width);
    const end = blank > width / 2 ? blank : width;
    lines.push(rest.slice(0, end));
    rest = rest.slice(end);
  }
  return [...lines, rest];
}

import type { Command } from 'commander';
import { explain } from '../../system/explain.ts';

export function addExplainCommand(program: Command): void {
  program
    .command('explain')
    .description('say what an abend code, message id, file status or instruction means')
    .argument('<code...>', 'such as S0C7, IEF212I, 35 or MVC')
    .action((words: string[]) => console.log(explain(words.join(' ')).join('\n')));
}

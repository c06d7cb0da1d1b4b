/** What the RACF commands share. They have the syntax of IDCAMS's commands, and run under TSO. */
import { defineMessage } from '../../../loader/messages/catalogue.ts';
import type { Database, User } from '../../../os/security/profiles.ts';
import { type Security, SecurityError, securityOf, userIn } from '../../../os/security/security.ts';
import type { Command, CommandContext } from '../idcams/command.ts';
import { CODE } from '../idcams/messages.ts';
import { missing } from '../idcams/syntax/keywords.ts';
import type { Term } from '../idcams/syntax/terms.ts';

const commandRefused = defineMessage({
  id: 'GBSE001I',
  text: (p: { command: string; why: string }) => `${p.command} FAILED. ${p.why}`,
  explanation: 'A security command was refused, and nothing was changed.',
  action: 'Correct the command, or have it issued by a user with the SPECIAL attribute.',
});

export interface RacfContext extends CommandContext {
  security: Security;
  issuer: User;
}

export function racfCommand(
  name: string,
  abbreviations: string,
  run: (context: RacfContext, operands: Term[]) => void,
): Command {
  return {
    name,
    abbreviations,
    *run(context, operands) {
      const security = securityOf(context.task.system);
      try {
        const issuer = userIn(security.database, context.task.space.job?.userId ?? '');
        run({ ...context, security, issuer }, operands);
        return CODE.ok;
      } catch (error) {
        if (!(error instanceof SecurityError)) throw error;
        context.print(commandRefused.line({ command: name, why: error.message }));
        return CODE.bypassed;
      }
    },
  };
}

/** A change that only an administrator may make. */
export function administer(
  { security, issuer }: RacfContext,
  work: (database: Database) => void,
): void {
  if (!issuer.special) throw new SecurityError('It needs the SPECIAL attribute.');
  security.change(work);
}

/** A first operand is one name, or several in parentheses. */
export function termsOf(first: Term | undefined, what: string): Term[] {
  if (!first) return missing(what);
  return first.word === '' ? (first.list ?? []) : [first];
}

export function groupIn(database: Database, name: string): string {
  if (database.groups.includes(name)) return name;
  throw new SecurityError(`There is no group ${name}.`);
}

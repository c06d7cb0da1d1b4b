import { closeSync, existsSync, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { MediumError } from '../../../devices/host.ts';
import { UserError } from '../../system/user-error.ts';
import { isWritable } from './media.ts';

/** The paper of a printer or the stacker of a punch. The file is not touched until it gets output. */
export class OutputFile {
  private descriptor: number | undefined;

  constructor(
    private readonly path: string,
    private readonly append: boolean,
  ) {
    if (!isWritable(existsSync(path) ? path : dirname(path))) {
      throw new UserError(`${path}: cannot be written; does its folder exist?`);
    }
  }

  write(bytes: Uint8Array): void {
    try {
      this.descriptor ??= openSync(this.path, this.append ? 'a' : 'w');
      writeFileSync(this.descriptor, bytes);
    } catch (error) {
      throw new MediumError(this.path, `cannot be written: ${(error as Error).message}`);
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

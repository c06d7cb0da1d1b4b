/** Passwords are kept only as salted scrypt hashes. */
import { scrypt } from '@noble/hashes/scrypt';
import { sha256 } from '@noble/hashes/sha2';
import { bytesOfHex, hexOfBytes } from '../../cpu/encoding/hex.ts';

const COST = 2 ** 14;
const LONGEST_FOLDED = 8;
export const LONGEST_PASSWORD = 100;
/** Without the characters that are mistaken for one another. There are 32, so none is favoured. */
const PLAIN_CHARACTERS = 'ABCDEFGHJKLMNPQRSTUVWXYZ23456789';

function randomBytes(count: number): Uint8Array {
  return crypto.getRandomValues(new Uint8Array(count));
}

/** As in RACF, case does not count in a password, and does in a longer password phrase. */
function normalize(password: string): string {
  return (password.length <= LONGEST_FOLDED ? password.toUpperCase() : password).normalize();
}

function derive(password: string, cost: number, salt: string): string {
  const key = scrypt(normalize(password), bytesOfHex(salt), { N: cost, r: 8, p: 1, dkLen: 32 });
  return ['scrypt', cost, salt, hexOfBytes(key)].join(':');
}

export function hashPassword(password: string): string {
  return derive(password, COST, hexOfBytes(randomBytes(16)));
}

export function randomPassword(): string {
  const pick = (byte: number): string => PLAIN_CHARACTERS[byte % PLAIN_CHARACTERS.length];
  return Array.from(randomBytes(LONGEST_FOLDED), pick).join('');
}

/** Scrypt is slow on purpose, and REST clients send the password with every request. */
export class PasswordChecker {
  private readonly secret = hexOfBytes(randomBytes(16));
  /** For each hash, a quick digest of the password that was last found to match it. */
  private readonly known = new Map<string, string>();

  matches(password: string, hash: string): boolean {
    if (password.length > LONGEST_PASSWORD) return false;
    const digest = hexOfBytes(sha256(this.secret + normalize(password)));
    if (this.known.get(hash) === digest) return true;
    const [, cost, salt] = hash.split(':');
    if (derive(password, Number(cost), salt) !== hash) return false;
    this.known.set(hash, digest);
    return true;
  }
}

/** Six ESA/390 programs on Hercules and on `greenbar bare`. Each times itself with STCK, and leaves a checksum. */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  bestOf,
  costText,
  GREENBAR,
  HERE,
  printRow,
  ratioOf,
  timed,
  type Cost,
} from './measure.ts';

const CHECKSUMS = {
  integer: '320135a5',
  memory: '3ff5da9e',
  moves: '519d5ecc',
  decimal: 'c9d78af9',
  calls: 'c45a6f84',
  svc: '67120946',
};
const CLOCK_UNITS_PER_SECOND = 4096e6;

const HERCULES_FILES = {
  // Hercules wants one device; a printer opens no port. Its CPU runs at nice 15 unless told otherwise.
  'bench.cnf': [
    'ARCHMODE ESA/390',
    'MAINSIZE 16',
    'NUMCPU 1',
    'CPUPRIO 0',
    '000E 1403 printer.txt',
  ],
  // Its automatic operator saves storage at the wait, again if the CPU had not yet stopped, and then quits.
  'start.rc': [
    'hao tgt HHCCP011I|HHCPN102E',
    'hao cmd script save.rc',
    'hao tgt HHCPN170I',
    'hao cmd quit',
    'loadcore image.bin 0',
    'restart',
  ],
  'save.rc': ['stop', 'savecore dump.bin 200 217'],
};

function build(folder: string, name: string) {
  const sources = join(HERE, 'kernels');
  timed(folder, [
    's390x-linux-gnu-as',
    '-m31',
    '-mesa',
    '-march=g5',
    '-I',
    sources,
    '-o',
    'image.o',
    join(sources, `${name}.s`),
  ]);
  timed(folder, ['s390x-linux-gnu-objcopy', '-O', 'binary', 'image.o', 'image.bin']);
}

function runKernel(folder: string, checksum: string, command: string[]): Cost {
  rmSync(join(folder, 'dump.bin'), { force: true });
  const { cpu } = timed(folder, command, { HERCULES_RC: 'start.rc' });
  const dump = readFileSync(join(folder, 'dump.bin'));
  if (dump.toString('hex', 16, 20) !== checksum)
    throw new Error(`${command.join(' ')} gave a wrong checksum`);
  return {
    seconds: Number(dump.readBigUInt64BE(8) - dump.readBigUInt64BE(0)) / CLOCK_UNITS_PER_SECOND,
    cpu,
  };
}

function geometricMean(ratios: Cost[]): Cost {
  const mean = (part: keyof Cost) =>
    ratios.reduce((product, ratio) => product * ratio[part], 1) ** (1 / ratios.length);
  return { seconds: mean('seconds'), cpu: mean('cpu') };
}

export function benchmarkKernels(folder: string, runs: number) {
  for (const [name, lines] of Object.entries(HERCULES_FILES))
    writeFileSync(join(folder, name), `${lines.join('\n')}\n`);
  const bare = [
    process.execPath,
    GREENBAR,
    'bare',
    'image.bin',
    '--arch',
    'esa390',
    '--dump',
    '200:18',
    '--out',
    'dump.bin',
  ];
  const commands = [['hercules', '-d', '-f', 'bench.cnf'], bare, [...bare, '--no-jit']];

  printRow('Kernel', 'Hercules', 'Greenbar', 'times as fast', '--no-jit', 'times as fast');
  const ratios = Object.entries(CHECKSUMS).map(([name, checksum]) => {
    build(folder, name);
    const [peer, translated, interpreted] = bestOf(
      runs,
      ...commands.map((command) => () => runKernel(folder, checksum, command)),
    );
    const both = [ratioOf(peer, translated), ratioOf(peer, interpreted)];
    printRow(name, ...[peer, translated, both[0], interpreted, both[1]].map(costText));
    return both;
  });
  const [translated, interpreted] = [0, 1].map((column) =>
    costText(geometricMean(ratios.map((both) => both[column]))),
  );
  printRow('geometric mean', '', '', translated, '', interpreted);
}

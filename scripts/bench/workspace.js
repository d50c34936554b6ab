import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../dist/base/random.js';
import { Registry } from '../../dist/tasks/registry.js';
import { inScratchFolder, measureRatchet, printHeader, printRow } from './measure.js';

/** @import { Bench } from '../bench.js' */
/** @import { Argument } from './measure.js' */

const SIZES = [100, 300, 1000];
/** @type {[string, object][]} */
const KINDS = [
  ['katamari', { tests: 1, objects: 40, kind: 'tiers' }],
  ['assembly', { rows: 40, columns: 4, largest: 1e6, kind: 'uniform' }],
];

/**
 * @param {string} workspace
 * @param {number} size
 */
async function fill(workspace, size) {
  for (const [name, options] of KINDS) {
    const { generator } = await new Registry().load(name);
    if (!generator) throw new Error(`${name} has no generator`);
    mkdirSync(join(workspace, 'inputs', name), { recursive: true });
    for (let number = 1; number <= size / KINDS.length; number++) {
      writeFileSync(
        join(workspace, 'inputs', name, `${number}.in`),
        generator.generate(options, new Random(String(number))),
      );
    }
  }
}

/**
 * The seconds that each command takes as a workspace grows.
 * @type {Bench}
 */
export async function benchAll(_, __, { threads }) {
  printHeader('inputs', 'first answers', 'start and stop', '50,000 steps each', 'report');
  for (const size of SIZES) {
    await inScratchFolder(async (workspace) => {
      await fill(workspace, size);
      /** @param {Argument[]} args */
      const time = (...args) => measureRatchet(...args, '--workspace', workspace).wall.toFixed(2);
      /** @param {number} steps */
      const run = (steps) => time('run', '--steps', steps, '--threads', threads);
      printRow(size, run(0), run(0), run(50_000), time('report'));
    });
  }
}

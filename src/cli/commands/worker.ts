import type { CommandModule } from 'yargs';
import { UserError } from '../../base/errors.js';
import { type GlobalFlags, searchFlags, sleepFlag } from '../flags.js';
import { tell } from '../output.js';
import { REDIS_VARIABLE, redisFlag, takeRedisUrl } from '../redis.js';
import { catchSignals } from '../signals.js';

interface WorkerFlags extends GlobalFlags {
  redis?: string;
  threads?: number;
  takeCode?: boolean;
  allowSleep?: boolean;
}

export const workerCommand: CommandModule<GlobalFlags, WorkerFlags> = {
  command: 'worker',
  describe: "Lend this machine's cores to runs on others",
  builder: (yargs) =>
    yargs
      .option('redis', redisFlag('The Redis that the runs use'))
      .option('threads', searchFlags.threads)
      .option('take-code', {
        describe: "Run your tasks' code as the run sends it; only with a Redis that you trust",
        type: 'boolean',
      })
      .option('allow-sleep', sleepFlag)
      .example('$0 worker --redis redis://desk:6379', 'Serve one run after another, until Ctrl-C'),

  async handler({ workspace, threads, takeCode, allowSleep, ...flags }) {
    const redis = takeRedisUrl(flags.redis);
    if (redis === undefined) throw new UserError(`name a Redis with --redis URL, or in ${REDIS_VARIABLE}`);
    const interruption = catchSignals();
    const { work } = await import('../../commands/work.js');
    await work({
      redis,
      threads,
      workspace,
      takeCode,
      allowSleep,
      signal: interruption.signal,
      onMessage: tell,
    });
    process.exitCode = interruption.exitCode();
  },
};

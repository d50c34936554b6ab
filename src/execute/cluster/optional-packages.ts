import { codeOf, UserError } from '../../base/errors.js';

/** Loads a module that needs bullmq and ioredis, and says how to install them if they are missing. */
export async function withOptionalPackages<Module>(loading: Promise<Module>): Promise<Module> {
  try {
    return await loading;
  } catch (error) {
    if (codeOf(error) !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new UserError(
      'Redis needs two more packages where Ratchet is installed: npm install bullmq@6 ioredis@6',
    );
  }
}

import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { beforeEach } from 'vitest';
import { posixNeedOf } from './posix.js';

fc.configureGlobal({ seed: 1 });

if (process.platform === 'win32')
  beforeEach(({ task: { file, location }, skip }) => {
    const need = location && posixNeedOf(readFileSync(file.filepath, 'utf8'), location.line);
    if (need) skip(`it needs ${need}`);
  });

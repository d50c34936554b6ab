// Preloaded: as on Windows, a file that is held open cannot be replaced. FILE.held says for how many more tries it is.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { renameSync } = fs;
fs.renameSync = (from, to) => {
  const mark = `${to}.held`;
  const tries = fs.existsSync(mark) ? Number(fs.readFileSync(mark, 'utf8')) : 0;
  if (tries === 0) return renameSync(from, to);
  fs.writeFileSync(mark, String(tries - 1));
  throw Object.assign(new Error('operation not permitted'), { code: 'EPERM' });
};
syncBuiltinESMExports();

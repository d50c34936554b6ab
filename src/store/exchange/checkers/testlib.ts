import { type FileInDownload, folderOf, goalOf, mentions, NO_NUMBER, type Sighting } from './checker.js';
import { CPP, cppProgram } from './cpp.js';

export function testlibCheckers(all: FileInDownload[]): Sighting[] {
  const isChecker = (file: FileInDownload): boolean =>
    CPP.test(file.name) && /ch(ec)?k|spj|scor|judge/i.test(file.name) && mentions([file], /\btestlib\.h/);
  return all.filter(isChecker).map((file) => ({
    place: file.place,
    root: folderOf(file),
    setUp() {
      const program = cppProgram([file], all);
      if (!mentions([file], /quitp|_pc\b|_points\b/)) program.doubts.push(NO_NUMBER);
      return { ...program, convention: 'testlib', goal: goalOf(all, true) };
    },
  }));
}

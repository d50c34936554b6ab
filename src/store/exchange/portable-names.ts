import { foldName } from '../../base/text/file-names.js';

// Which names each system can hold.

const RESERVED_BY_WINDOWS = /^(con|prn|aux|nul|(com|lpt)[\d¹²³])(?= *(\.|$))/i;
const BARRED_BY_WINDOWS = /[<>:"\\|?*\p{Cc}]|[. ]$/gu;

/** Names with one key are one file on that system, as its disks are usually set up. */
export function keyOn(platform: NodeJS.Platform, name: string): string {
  return platform === 'win32' || platform === 'darwin' ? foldName(name) : name;
}

/** The name itself if that system allows it, and otherwise one like it. */
export function allowedOn(platform: NodeJS.Platform, name: string): string {
  return platform === 'win32'
    ? name.replace(BARRED_BY_WINDOWS, '_').replace(RESERVED_BY_WINDOWS, '$&_')
    : name;
}

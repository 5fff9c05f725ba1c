/** The endings of gzip, bzip2, xz and zip. They say nothing about what a file holds. */
export const PACKED_ENDINGS = ['gz', 'bz2', 'xz', 'zip'];
const PACKED_ENDING = new RegExp(`\\.(?:${PACKED_ENDINGS.join('|')})$`, 'i');

export function isPackedName(name: string): boolean {
  return PACKED_ENDING.test(name);
}

export function unpackedName(name: string): string {
  return name.replace(PACKED_ENDING, '');
}

/** In small letters, without its point, and with any packing left aside. Empty if there is none. */
export function endingOf(name: string): string {
  return /\.(\w+)$/.exec(unpackedName(name))?.[1].toLowerCase() ?? '';
}

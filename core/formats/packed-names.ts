/** The endings of gzip, bzip2, xz and zip. They say nothing about what a file holds. */
const PACKED_ENDING = /\.(?:gz|bz2|xz|zip)$/i;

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

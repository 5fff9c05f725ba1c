export const FIXED_NAME_WIDTH = 8;
const FIXED_NUMBER_WIDTH = 12;
/** One very long name should not push every line across the screen. */
const WIDEST_COLUMN = 40;

/** A type, a name, and two pairs of a name and a number. Any may be empty, and the last ones absent. */
export type Fields = readonly string[];

/** Lays data lines out in columns: the fixed ones if everything fits, and otherwise wider ones. */
export class AlignedColumns {
  private readonly widths = [2, FIXED_NAME_WIDTH, FIXED_NAME_WIDTH, FIXED_NUMBER_WIDTH];

  constructor(lines: readonly (Fields | string)[]) {
    for (const fields of lines) {
      if (typeof fields === 'string') continue;
      fields.forEach((field, index) => {
        const slot = index < 4 ? index : index - 2;
        this.widths[slot] = Math.min(WIDEST_COLUMN, Math.max(this.widths[slot], field.length));
      });
    }
  }

  get areFixed(): boolean {
    return (
      this.widths[1] === FIXED_NAME_WIDTH &&
      this.widths[2] === FIXED_NAME_WIDTH &&
      this.widths[3] === FIXED_NUMBER_WIDTH
    );
  }

  layOut([
    type = '',
    first = '',
    name = '',
    number = '',
    secondName = '',
    secondNumber = '',
  ]: Fields): string {
    const [typeWidth, firstWidth, nameWidth, numberWidth] = this.widths;
    const pair = (ofName: string, ofNumber: string): string =>
      `${ofName.padEnd(nameWidth)}  ${ofNumber.padStart(numberWidth)}`;
    return ` ${type.padEnd(typeWidth)} ${first.padEnd(firstWidth)}  ${pair(name, number)}   ${pair(secondName, secondNumber)}`.trimEnd();
  }
}

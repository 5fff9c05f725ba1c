import { UnreadableFileError } from '../unreadable';
import { quote } from '../diagnostics';

const HEADING = /^(?:#|solution status:|objective value:|=obj=)/i;
const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

/**
 * sol-file = {heading | name number ["(obj:" number ")"]}, one a line
 *
 * As we, Gurobi, SCIP and MIPLIB write it. A name may hold spaces. Throws `UnreadableFileError`.
 */
export function readSol(text: string): { names: string[]; values: number[] } {
  const names: string[] = [];
  const values: number[] = [];
  text.split(/\r\n?|\n/).forEach((written, index) => {
    const remark = written.lastIndexOf('(obj:');
    const line = (remark < 0 ? written : written.slice(0, remark)).trim();
    if (line === '' || HEADING.test(line)) return;
    const gap = Math.max(line.lastIndexOf(' '), line.lastIndexOf('\t'));
    const number = line.slice(gap + 1);
    if (gap < 0 || number.length > 400 || !NUMBER.test(number) || !Number.isFinite(Number(number)))
      throw new UnreadableFileError(
        `line ${index + 1} is ${quote(line)}, where a name and a number should be.`,
      );
    names.push(line.slice(0, gap).trimEnd());
    values.push(Number(number));
  });
  return { names, values };
}

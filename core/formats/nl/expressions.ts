import { LIMITS } from '../limits';
import { NlFault, type NlHeader } from './header';
import { indexBelow, type NlInput } from './input';

/** constant + Σ coefficient × column */
export interface Affine {
  constant: number;
  readonly terms: Map<number, number>;
}

const enum Operator {
  Plus = 0,
  Minus = 1,
  Times = 2,
  Divide = 3,
  Negate = 16,
  Sum = 54,
}

/** The others that are likely to be met, for the message. */
const NAMES_OF_OPERATORS: Readonly<Record<number, string>> = {
  ...{ 4: 'mod', 5: 'a power', 11: 'min', 12: 'max', 13: 'floor', 14: 'ceil', 15: 'abs' },
  ...{ 35: 'if-then-else', 37: 'tanh', 38: 'tan', 39: 'sqrt', 41: 'sin', 42: 'log10', 43: 'log' },
  ...{
    44: 'exp',
    46: 'cos',
    64: 'a piecewise-linear term',
    76: 'a power',
    77: 'a square',
    78: 'a power',
  },
};

/** Reads expression trees. Writers differ in what they put there, and JuMP calls every objective nonlinear, so a tree is judged by what it holds. */
export class Expressions {
  private readonly defined = new Map<number, Affine>();
  private owner = '';
  private steps = 0;

  constructor(
    private readonly input: NlInput,
    private readonly header: NlHeader,
  ) {}

  /** `owner` opens the sentence that says what is not linear. */
  read(owner: string): Affine {
    this.owner = owner;
    return this.parse(0);
  }

  /** defined-variable = "V" index count use {variable coefficient} expression */
  define(): void {
    const { input, header } = this;
    const index = indexBelow(input, header.columns + header.definedVariables, 'a defined variable');
    if (index < header.columns || this.defined.has(index))
      throw new NlFault('duplicate-entry', `The variable ${index} is there already.`);
    const count = input.integer();
    input.integer();
    const sum = constant(0);
    for (let term = 0; term < count; term++) {
      input.startRecord();
      this.add(sum, this.parseVariable(), input.real());
    }
    this.defined.set(index, this.add(sum, this.read('A named expression')));
  }

  /** expression = ("n" | "s" | "l") number | "v" variable | "o" operator {expression}. The result is the caller's to change. */
  private parse(depth: number): Affine {
    const { input } = this;
    if (depth > LIMITS.expressionDepth)
      throw new NlFault(
        'limit-exceeded',
        `This expression is nested more than ${LIMITS.expressionDepth} deep, which is the limit.`,
      );
    switch (input.key()) {
      case 'n':
        return constant(input.real());
      case 's':
        return constant(input.short());
      case 'l':
        return constant(input.integer());
      case 'v':
        return this.add(constant(0), this.parseVariable());
      case 'o':
        return this.parseOperation(input.integer(), () => this.parse(depth + 1));
      case 'f':
        return this.refuse('an imported function');
      default:
        throw new NlFault(
          'missing-term',
          'An expression is due here: "n", "v" or "o", and a number.',
        );
    }
  }

  private parseOperation(operator: Operator, operand: () => Affine): Affine {
    switch (operator) {
      case Operator.Plus:
        return this.add(operand(), operand());
      case Operator.Minus:
        return this.add(operand(), operand(), -1);
      case Operator.Negate:
        return this.add(constant(0), operand(), -1);
      case Operator.Times: {
        const [factor, other] = [operand(), operand()].sort(
          (left, right) => left.terms.size - right.terms.size,
        );
        if (factor.terms.size > 0) this.refuse('a product of variables');
        return this.add(constant(0), other, factor.constant);
      }
      case Operator.Divide: {
        const [dividend, divisor] = [operand(), operand()];
        if (divisor.terms.size > 0) this.refuse('a division by a variable');
        return this.add(constant(0), dividend, 1 / divisor.constant);
      }
      case Operator.Sum: {
        this.input.startRecord();
        const sum = constant(0);
        for (let left = this.input.integer(); left > 0; left--) this.add(sum, operand());
        return sum;
      }
      default:
        return this.refuse(NAMES_OF_OPERATORS[operator] ?? `the operator o${String(operator)}`);
    }
  }

  private parseVariable(): Affine {
    const { columns, definedVariables } = this.header;
    const index = indexBelow(this.input, columns + definedVariables, 'a variable');
    const found =
      index < columns ? { constant: 0, terms: new Map([[index, 1]]) } : this.defined.get(index);
    if (found) return found;
    throw new NlFault('unknown-name', `The variable ${index} is used before it is defined.`);
  }

  private add(sum: Affine, { constant, terms }: Affine, factor = 1): Affine {
    if ((this.steps += terms.size) > LIMITS.expandedSize)
      throw new NlFault(
        'limit-exceeded',
        'These expressions have too many terms when they are multiplied out.',
      );
    sum.constant += factor * constant;
    for (const [column, value] of terms)
      sum.terms.set(column, (sum.terms.get(column) ?? 0) + factor * value);
    return sum;
  }

  private refuse(what: string): never {
    throw nonlinear(`${this.owner} is nonlinear: it holds ${what}`);
  }
}

export function nonlinear(finding: string): NlFault {
  return new NlFault(
    'nonlinear-term',
    `${finding}. Benders Studio solves linear models with continuous and integer variables.`,
  );
}

function constant(value: number): Affine {
  return { constant: value, terms: new Map() };
}

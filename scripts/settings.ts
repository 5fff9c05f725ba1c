import { SEVERITY_OF_CODE } from '../core/formats/diagnostics';
import { OPTION_NAMES, type OptionDeclaration, OPTIONS } from '../core/run/options';

/** The editor's settings, as package.json must declare them. */
export function settingsSchema(): Record<string, object> {
  const options = OPTION_NAMES.map((name, order): [string, object] => {
    const option = OPTIONS[name];
    const { description } = option;
    return [
      `benders.${name}`,
      { ...typeOf(option), default: option.default, description, scope: 'resource', order },
    ];
  });
  return {
    ...Object.fromEntries(options),
    'benders.warmStart': {
      type: 'boolean',
      default: true,
      description: 'After an edit, start from the last plan, and keep the cuts that still hold.',
      scope: 'resource',
      order: options.length,
    },
    'benders.cluster': {
      type: 'string',
      default: '',
      markdownDescription:
        "Solve the blocks on the workers at this Redis, as `redis://HOST:PORT`, or `rediss://HOST:PORT` for TLS. The model's numbers are sent there. [Set the password](command:benders.setClusterPassword) apart from it.",
      scope: 'machine',
      order: options.length,
    },
    'benders.master': {
      type: 'array',
      items: { type: 'string' },
      default: [],
      markdownDescription:
        "Name patterns for the master's variables, such as `build_*`. They apply to models that have no `@master` comment, and no `.dec` or `.ann` file beside them.",
      scope: 'resource',
      order: options.length,
    },
    'benders.diagnostics.severity': {
      type: 'object',
      default: {},
      description:
        'For a diagnostic code, the severity to show it with, or "off". It does not change which models can be solved.',
      propertyNames: { enum: Object.keys(SEVERITY_OF_CODE) },
      additionalProperties: {
        type: 'string',
        enum: ['error', 'warning', 'information', 'hint', 'off'],
      },
      order: options.length + 1,
    },
  };
}

function typeOf(option: OptionDeclaration): object {
  if (option.type === 'switch') return { type: 'boolean' };
  if (option.type === 'choice') {
    return {
      type: 'string',
      enum: Object.keys(option.choices),
      enumDescriptions: Object.values(option.choices),
    };
  }
  return {
    type: option.default === null ? [option.type, 'null'] : option.type,
    minimum: option.minimum,
  };
}

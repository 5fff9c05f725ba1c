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
      order: options.length,
    },
  };
}

function typeOf(option: OptionDeclaration): object {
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

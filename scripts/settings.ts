import { OPTION_NAMES, type OptionDeclaration, OPTIONS } from '../core/run/options';

/** The editor's settings, as package.json must declare them. */
export function settingsSchema(): Record<string, object> {
  return Object.fromEntries(
    OPTION_NAMES.map((name, order) => {
      const option = OPTIONS[name];
      const { description } = option;
      return [
        `benders.${name}`,
        { ...typeOf(option), default: option.default, description, scope: 'resource', order },
      ];
    }),
  );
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

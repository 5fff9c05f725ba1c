// Copies the options of core/run/options.ts into the settings of package.json.
import { writeFileSync } from 'node:fs';
import manifest from '../package.json';
import { settingsSchema } from './settings';

Object.assign(manifest.contributes.configuration, { properties: settingsSchema() });
writeFileSync('package.json', `${JSON.stringify(manifest, null, 2)}\n`);

import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { generate } from '../../support/families';
import { CORE, STOCH, TIME } from '../../support/shortfall-smps';
import { farmer } from '../../support/textbook-smps';
import { STUDY } from '../../support/xpansion-study';

/** Fills a folder with the examples and the files that the editor tests open. */
export function fillWorkspace(folder: string) {
  cpSync('examples', folder, { recursive: true });
  const write = (name: string, content: string | Buffer) =>
    writeFileSync(join(folder, name), content);
  // Were a test to create this file, VS Code might load it while it is still empty.
  mkdirSync(join(folder, '.vscode'));
  write('.vscode/settings.json', '{}\n');
  write(
    'broken.lp',
    'Minimize\n cost: 2 x + 3 y\nSubject To\n demand: x y >= 4\n supply: x + y <=\nEnd\n',
  );
  write('packed.LP.gz', gzipSync('max\n 5 b + y\nst\n c: y + 3 b <= 4\nbinary\n b\nend\n'));
  write(
    'short.lp',
    'min\n x\nst\n need: x + y >= 5\n other: z >= 1\n most: y <= 1\nbounds\n x <= 3\nend\n',
  );
  const names = [
    '<img/src=x/onerror=document.body.dataset.ran=1>',
    '[a](command:workbench.action.showAboutDialog)',
    '__proto__',
    '=1+1',
  ];
  write(
    'hostile.mps',
    `ROWS\n N cost\n G <b>row</b>\nCOLUMNS\n${names.map((name) => ` ${name} cost 1 <b>row</b> 1\n`).join('')}RHS\n B <b>row</b> 4\nBOUNDS\n${names.map((name, index) => ` ${index < 2 ? 'UI' : 'UP'} B ${name} 1\n`).join('')}ENDATA\n`,
  );
  write(
    'lots.lp',
    '\\ @master x y !lot*\nmax\n 3 lot1 + 2 lot2 + 3 lot3 + 2 lot4 - 7 x - 5 y\nst\n 2 lot1 + 3 lot2 - 5 x <= 0\n 2 lot3 + 3 lot4 - 5 y <= 0\nbinary\n x y\ngeneral\n lot1 lot2 lot3 lot4\nend\n',
  );
  write(
    'peak.lp',
    '\\ @master plant\nmin\n 30 plant + 2 run_1 + 2 run_2 + 100 shed\nst\n most_1: run_1 - plant <= 0\n most_2: run_2 - plant <= 0\n need_1: run_1 + shed >= 10\n need_2: run_2 >= 4\nend\n',
  );
  for (const [name, text] of Object.entries(farmer())) write(name, text);
  mkdirSync(join(folder, 'other'));
  const others = {
    ...STUDY,
    'storm.cor': CORE,
    'storm.tim': TIME,
    'storm-1.sto': STOCH,
    'storm-2.sto': STOCH,
  };
  for (const [name, text] of Object.entries(others)) write(`other/${name}`, text);
  // No method closes its gap within any test's patience.
  write('hard.lp', generate('dense 88 649 628 97008 1').toLp());
}

const { existsSync, readdirSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const OPENING = 'Benders Studio bundles the software below. Each part keeps its own licence.';

/** Writes the licence of every package that the builds have taken code from. One instance serves them all. */
module.exports = class NoticesPlugin {
  folders = new Set();

  constructor(target) {
    this.target = target;
  }

  apply(compiler) {
    compiler.hooks.afterEmit.tap('NoticesPlugin', ({ modules }) => {
      for (const { resource } of modules)
        this.folders.add(PACKAGE_FOLDER.exec(resource ?? '')?.[0]);
      const notices = new Set([...this.folders].filter(Boolean).map(noticeOf));
      writeFileSync(
        this.target,
        [OPENING, ...[...notices].sort()].join(`\n\n${'-'.repeat(80)}\n\n`),
      );
    });
  }
};

/** What a package leaves out of its own files is kept in scripts/licences. With no text at all, the build fails. */
function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const own = readdirSync(folder).filter((file) => /^(?:licen[sc]e|thirdpartynotices)/i.test(file));
  const files = [
    ...own.map((file) => join(folder, file)),
    join(__dirname, 'licences', `${name}.txt`),
  ].filter(existsSync);
  if (files.length === 0)
    throw new Error(`${name} has no licence text. Add scripts/licences/${name}.txt.`);
  return [
    `${name} ${version} (${license})`,
    ...files.map((file) => readFileSync(file, 'utf8').trim()),
  ].join('\n\n');
}

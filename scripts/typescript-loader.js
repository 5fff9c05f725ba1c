const { transform } = require('esbuild');
const { compilerOptions } = require('../tsconfig.json');

/** Takes the types off one file. They are checked by `tsc`, once, rather than for each bundle. */
module.exports = async function (source) {
  const { code } = await transform(source, {
    loader: 'ts',
    sourcefile: this.resourcePath,
    target: compilerOptions.target,
    tsconfigRaw: { compilerOptions },
  });
  return code;
};

// Node cannot see the names that a bundle exports, so they are named again for `import`.
import library from '../../dist/library.js';

export const { solve, check, ModelError } = library;

import { createRequire } from 'node:module';

// The packages are installed in the build folder, where a plain import would not look.
const require = createRequire(new URL('../build/package.json', import.meta.url));
const { node, browser } = require('globals');

export default [require('@eslint/js').configs.recommended, { languageOptions: { globals: { ...node, ...browser } } }];

import js from '@eslint/js';
import typescript from 'typescript-eslint';

export default [
  { ignores: ['dist', '.cache'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      // A service has the shape of a generator even when it never has to wait.
      'require-yield': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: ['tests/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    // These parts also run in a browser tab.
    files: ['{cpu,devices,loader,os,jes,tools}/**/*.ts'],
    ignores: ['tools/{cli,terminal,server}/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'Buffer', 'setImmediate', 'console'] },
  },
];

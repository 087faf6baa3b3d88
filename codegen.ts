import type { CodegenConfig } from '@graphql-codegen/cli';

const client = {
  preset: 'client',
  presetConfig: { fragmentMasking: false },
  config: { scalars: { DateTime: 'string' }, useTypeImports: true, enumsAsTypes: true },
} as const;

/** Types the operations in the address book and in the tests against schema.graphql. */
const config: CodegenConfig = {
  schema: 'schema.graphql',
  generates: {
    'examples/address-book/src/generated/': { ...client, documents: ['examples/address-book/src/*.{ts,tsx}'] },
    'test/generated/': {
      ...client,
      documents: ['test/**/*.ts', '!test/generated/**', '!test/system/clients/**', '!test/release-1/**'],
    },
  },
};

export default config;

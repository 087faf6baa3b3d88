import type { CodegenConfig } from '@graphql-codegen/cli';

const client = {
  preset: 'client',
  presetConfig: { fragmentMasking: false },
  config: { scalars: { DateTime: 'string' }, useTypeImports: true, enumsAsTypes: true },
} as const;

/** Types the operations in the app and in the tests against schema.graphql. */
const config: CodegenConfig = {
  schema: 'schema.graphql',
  generates: {
    'web/src/generated/': { ...client, documents: ['web/src/**/*.{ts,tsx}', '!web/src/generated/**'] },
    'test/generated/': {
      ...client,
      documents: ['test/**/*.ts', '!test/generated/**', '!test/system/clients/**', '!test/release-1/**'],
    },
  },
};

export default config;

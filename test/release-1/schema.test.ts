import {
  buildSchema,
  DangerousChangeType,
  findBreakingChanges,
  findDangerousChanges,
  isInputObjectType,
} from 'graphql';
import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { CONFIG, frozenText } from './frozen.js';
import { schemaFlags } from './probes.js';

// A subgraph uses directives that only a gateway defines.
const schemaOf = (sdl) => buildSchema(sdl, { assumeValidSDL: true });

/** What graphql-js does not compare: each input field's default, whether an input is one of its fields, and entity keys. */
function furtherFacts(schema) {
  const facts = Object.values(schema.getTypeMap()).map((type) => {
    if (isInputObjectType(type)) {
      const defaults = Object.values(type.getFields()).map(({ name, defaultValue }) => [name, defaultValue ?? null]);
      return [type.name, { isOneOf: type.isOneOf, defaults: Object.fromEntries(defaults) }];
    }
    const keys = type.astNode?.directives.filter(({ name }) => name.value === 'key') ?? [];
    return [type.name, { keys: Object.fromEntries(keys.map((key) => [key.arguments[0].value.value, true])) }];
  });
  return Object.fromEntries(facts);
}

test.each(Object.entries(schemaFlags(CONFIG)))("nothing in release 1's %s is broken", async (name, flags) => {
  const { stdout, stderr } = await run(['schema', ...flags]);
  expect(stderr).toBe('');
  const [released, current] = [frozenText(`schemas/${name}`), stdout].map(schemaOf);
  expect(findBreakingChanges(released, current)).toEqual([]);
  expect(
    findDangerousChanges(released, current).filter(({ type }) => type === DangerousChangeType.ARG_DEFAULT_VALUE_CHANGE),
  ).toEqual([]);
  expect(furtherFacts(current)).toMatchObject(furtherFacts(released));
});

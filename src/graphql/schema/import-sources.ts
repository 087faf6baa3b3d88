import type { ImportedPerson } from '../../directory/index.js';
import type { Output, SchemaRefs } from './builder.js';

export function defineMissingPeople({ builder }: SchemaRefs) {
  return builder.enumType('MissingPeople', {
    description: 'What an import does with the people whom its source supplied before, and does not now.',
    values: {
      REPORT: { value: 'report', description: 'Lists them, and leaves them as they are.' },
      DEACTIVATE: { value: 'deactivate', description: 'Makes them inactive, until the source has them again.' },
      REMOVE: { value: 'remove', description: 'Removes them, unless another source still lists them.' },
    } as const,
  });
}

export function defineImportedPerson(refs: SchemaRefs): Output<ImportedPerson> {
  const outcome = refs.builder.enumType('ImportOutcome', {
    description: 'What an import did to a person.',
    values: {
      CREATED: { description: 'They are new.' },
      UPDATED: { description: 'Their values or groups changed.' },
      REACTIVATED: { description: 'They were inactive, and are active again.' },
      MISSING: { description: 'The source no longer has them, and they stay as they are.' },
      DEACTIVATED: { description: 'The source no longer has them, so they are inactive.' },
      REMOVED: { description: 'The source no longer has them, so they were removed.' },
    },
  });
  return refs.defineObject<ImportedPerson>('ImportedPerson', 'A person whom an import changed or missed.', (t) => ({
    name: t.exposeString('name', { description: "The user's name." }),
    line: t.exposeInt('line', { nullable: true, description: 'Where their record starts. Null if there is none.' }),
    outcome: t.expose('outcome', { type: outcome, description: 'What happened to them.' }),
    fields: t.expose('fields', {
      type: [refs.fieldChange],
      description:
        "Each value that changed, cut at 1,000 characters. A role's is under its path, as in `emails.work.address`. `groups` has those left before, and those joined after.",
    }),
  }));
}

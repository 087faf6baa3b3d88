// The entry point `rolebook/testing`. No export is ever removed.

export { type RepositoryCheck, type RepositoryCheckOptions, repositoryChecks } from './testing/repository-checks.js';

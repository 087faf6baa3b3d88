// The entry point `rolebook/testing`. What is exported here is kept for good.

export { type RepositoryCheck, type RepositoryCheckOptions, repositoryChecks } from './testing/repository-checks.js';

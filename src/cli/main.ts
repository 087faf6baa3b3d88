#!/usr/bin/env node
import { printable, RolebookError } from '../model/errors.js';
import { program } from './options/program.js';

try {
  await program.parseAsync();
} catch (error) {
  // Our refusals, and errors of the system or the database, need no stack trace. Anything else is a bug, and keeps it.
  if (!(error instanceof RolebookError || (error instanceof Error && 'code' in error))) throw error;
  console.error(`rolebook: ${printable(error.message)}`);
  process.exitCode = 1;
}

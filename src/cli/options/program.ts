import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import type { ColumnMapping } from '../../formats/record.js';
import { SCOPES } from '../../model/scope.js';
import { envOption, parseBooleanVariables } from './environment.js';
import { limitOption, withAccessOptions } from './serve-options.js';
import { parseDuration, parseMoment } from './times.js';

// Each action is loaded when it runs, so that --help loads no server or database.

const FORMATS = ['vcard', 'csv', 'xlsx', 'ldif', 'archive', 'backup'];
const MOST_WORKERS = 256;
const HIGHEST_PORT = 65_535;

const { version } = createRequire(import.meta.url)('../../../package.json');

export const program = new Command('rolebook').description('A people directory served over GraphQL.').version(version);

withAccessOptions(withSchemaOptions(program.command('serve')))
  .description('serve the directory, with GraphiQL, at /graphql, and the app at /app/')
  .addOption(storeOption())
  .addOption(configOption())
  .addOption(
    new Option('--port <n>', 'the port; 0 picks a free one')
      .default(4000)
      .env(process.env.ROLEBOOK_PORT ? 'ROLEBOOK_PORT' : 'PORT')
      .argParser(parsePort),
  )
  .addOption(
    new Option('--host <host>', 'the address to listen on')
      .default('127.0.0.1')
      .env('ROLEBOOK_HOST')
      .argParser(parseNonBlank),
  )
  .addOption(
    envOption('--workers <n>', 'how many processes serve; one for each core at most')
      .default(1)
      .argParser(parseWorkers),
  )
  .addOption(envOption('--phone-region <country>', 'where a phone number is read if its location names no country: GB'))
  .addOption(envOption('--no-app', 'do not serve the app'))
  .addOption(envOption('--demo', 'fill an empty store with fictional people'))
  .action(async (options) => (await import('../serve/serve.js')).serve(options));

program
  .command('import')
  .description('import address books, or restore a backup; each file is one transaction')
  .argument('<file...>', 'vCard, CSV, .xlsx, LDIF, archive or backup files; - is standard input')
  .addOption(storeOption())
  .addOption(configOption())
  .addOption(formatOption('the format (default: found from the content)'))
  .option('--encoding <name>', 'the encoding of text that is not UTF-8 (default: found from the content)')
  .option('--column <Header=field>', 'where a column of a table goes; may be repeated', parseColumn)
  .option('--sheet <name>', 'the sheet of a workbook, by name or number (default: the first with people)')
  .option('--group <name>', 'a group that is to link everyone in the files')
  .option('--skip-invalid', 'leave out records that cannot be read, and import the rest')
  .option('--dry-run', 'report as usual, and write nothing')
  .option('--json', 'report as one line of JSON for each file')
  .addOption(limitOption())
  .optionsGroup('To keep the directory in step with a list:')
  .option('--source <name>', 'the list of which each file is a version; it remembers its columns and people')
  .option('--authoritative', 'the source owns what it supplies, and puts back what has drifted')
  .addOption(
    new Option('--missing <action>', 'for people whom the source no longer has (default: "report")').choices([
      'report',
      'deactivate',
      'remove',
    ]),
  )
  .option('--max-missing <count|share%>', 'refuse the run if more are missing (default: 10%, and at least 5)')
  .option('--restore-erased', 'make again the erased people whom the source still lists')
  .optionsGroup('Options:')
  .action(async (files, options) => (await import('../files/import.js')).importFiles(files, options));

program
  .command('sources')
  .description('list the named sources of imports, with their people, last run and saved columns')
  .option('--json', 'one line of JSON for each source')
  .addOption(storeOption())
  .addOption(configOption())
  .action(async (options) => (await import('../files/sources.js')).listSources(options));

program
  .command('export')
  .description('write the directory, or one group, to a file or to standard output')
  .addOption(storeOption())
  .addOption(configOption())
  .addOption(formatOption('the format').makeOptionMandatory())
  .option('--group <name>', 'only this group, with the groups nested in it')
  .addOption(
    new Option('--status <status>', 'whether to write people who have left (default: "active")').choices([
      'active',
      'inactive',
      'all',
    ]),
  )
  .option('--base-dn <dn>', 'where LDIF entries go (default: "dc=example,dc=org")')
  .addOption(new Option('--vcard-version <version>', 'the version of vCards (default: "4.0")').choices(['3.0', '4.0']))
  .option('-o, --output <file>', 'the file to write; it is replaced only by a whole export', parseNonBlank)
  .action(async (options) => (await import('../files/export.js')).exportTo(options));

program
  .command('duplicates')
  .description('list the users who are probably one person, the surest first')
  .option('--min-score <score>', 'from 0 to 1 (default: 0.5)', parseScore)
  .option('--json', 'one line of JSON for each set')
  .addOption(storeOption())
  .addOption(configOption())
  .action(async (options) => (await import('../duplicates.js')).listDuplicates(options));

program
  .command('merge')
  .description('make several users one, as one transaction')
  .argument('[name...]', 'the user to keep, and then the others')
  .option('--all', 'merge every set of duplicates that reaches --min-score')
  .option('--min-score <score>', 'from 0 to 1; 0.95 is safe', parseScore)
  .option('--dry-run', 'report as usual, and write nothing')
  .addOption(storeOption())
  .addOption(configOption())
  .action(async (names, options) => (await import('../duplicates.js')).merge(names, options));

const token = program.command('token').description('create, list and revoke bearer tokens');
token
  .command('create')
  .description('print a new token; with the first one, the store stops being open')
  .argument('<name>', 'its name in the list and in the change log')
  .addOption(new Option('--scope <scope>', 'what it may do').choices(SCOPES).makeOptionMandatory())
  .option('--user <name>', 'bind it to a user; with the scope write, it changes only that user', parseNonBlank)
  .option('--expires <duration>', 'such as 12h or 30d (default: never)', parseDuration)
  .addOption(storeOption())
  .addOption(configOption())
  .action(async (name, options) => (await import('../token.js')).createToken(name, options));
token
  .command('list')
  .description('list the tokens, without their secrets')
  .option('--json', 'one line of JSON for each token')
  .addOption(storeOption())
  .addOption(configOption())
  .action(async (options) => (await import('../token.js')).listTokens(options));
token
  .command('revoke')
  .description('revoke a token; running servers follow within a second')
  .argument('<name>', "the token's name")
  .addOption(storeOption())
  .addOption(configOption())
  .action(async (name, options) => (await import('../token.js')).revokeToken(name, options));

const policy = program.command('policy').description('set, show and explain who sees and changes what');
const policyCommand = (name: string, description: string): Command =>
  policy.command(name).description(description).addOption(storeOption()).addOption(configOption());
policyCommand('set', 'set the policy from a JSON file, or a preset; running servers follow within a second')
  .argument('[file]', 'the policy, or - for standard input')
  .addOption(new Option('--preset <name>', 'a policy that comes with Rolebook').choices(['company', 'club']))
  .action(async (file, options) => (await import('../policy.js')).setPolicy(file, options));
policyCommand('show', 'print the policy as JSON').action(async (options) =>
  (await import('../policy.js')).showPolicy(options),
);
policyCommand('clear', 'remove the policy, so that every caller reads everything').action(async (options) =>
  (await import('../policy.js')).clearPolicy(options),
);
policyCommand('explain', 'list each value of a person: whether a caller reads and writes it, and by which rule')
  .argument('<person>', "the person's name")
  .option('--as <person>', 'the caller is this user, signed in', parseNonBlank)
  .option('--as-token <name>', 'the caller is this token', parseNonBlank)
  .option('--json', 'one line of JSON for each value')
  .action(async (person, options) => (await import('../policy.js')).explainPolicy(person, options));
policyCommand('log', 'list who changed the tokens and the policy').action(async (options) =>
  (await import('../policy.js')).listAccessChanges(options),
);

program
  .command('undo')
  .description('reverse one transaction, such as an import')
  .argument('<transaction>', 'its id, from the import or from the change log')
  .addOption(storeOption())
  .addOption(configOption())
  .action(async (transaction, options) => (await import('../history.js')).undoTransaction(transaction, options));

const history = program.command('history').description('look after the change log');
history
  .command('prune')
  .description('drop old changes; they can then be neither read nor undone')
  .requiredOption('--before <date>', 'such as 2030-04-05, or an age such as 90d', parseMoment)
  .addOption(storeOption())
  .addOption(configOption())
  .action(async (options) => (await import('../history.js')).pruneHistory(options));

withSchemaOptions(program.command('schema'))
  .description('print the GraphQL schema')
  .addOption(configOption())
  .action(async (options) => (await import('../schema.js')).printSdl(options));

function withSchemaOptions(command: Command): Command {
  return command
    .optionsGroup('Behind a gateway:')
    .addOption(envOption('--subgraph', 'as an Apollo Federation 2 subgraph'))
    .addOption(envOption('--type-prefix <prefix>', 'rename every type: Hr makes HrUser'))
    .addOption(envOption('--field-prefix <prefix>', 'rename every query, mutation and subscription: hr makes hrUsers'))
    .optionsGroup('Options:')
    .hook('preAction', parseBooleanVariables);
}

function storeOption(): Option {
  return new Option('--db <store>', 'an SQLite file, a postgres:// URL, or "memory"')
    .default('./rolebook.db')
    .env('ROLEBOOK_DB')
    .argParser(parseNonBlank);
}

function configOption(): Option {
  return envOption('--config <file>', 'a JavaScript module with your own role types').argParser(parseNonBlank);
}

function formatOption(description: string): Option {
  return new Option('--format <format>', description).choices(FORMATS);
}

function parseNonBlank(typed: string): string {
  if (typed.trim() === '') throw new InvalidArgumentError('It is empty.');
  return typed;
}

function parseScore(typed: string): number {
  const score = /^\d*[.,]?\d+$/.test(typed.trim()) ? Number(typed.replace(',', '.')) : Number.NaN;
  if (score <= 1) return score;
  throw new InvalidArgumentError('Give a number from 0 to 1, such as 0.95.');
}

function parsePort(typed: string): number {
  if (/^\d+$/.test(typed.trim()) && Number(typed) <= HIGHEST_PORT) return Number(typed);
  throw new InvalidArgumentError(`Give a number from 0 to ${HIGHEST_PORT}.`);
}

function parseWorkers(typed: string): number {
  if (/^[1-9]\d*$/.test(typed.trim()) && Number(typed) <= MOST_WORKERS) return Number(typed);
  throw new InvalidArgumentError(`Give a number from 1 to ${MOST_WORKERS}.`);
}

function parseColumn(typed: string, earlier: readonly ColumnMapping[] = []): ColumnMapping[] {
  // A header may hold "=", and a field does not.
  const split = typed.lastIndexOf('=');
  if (split < 0) throw new InvalidArgumentError("Write the header, =, and the field: --column 'Post=email'.");
  return [...earlier, { column: typed.slice(0, split), field: typed.slice(split + 1) }];
}

import { type Command, Option } from 'commander';

/** An option that the environment can set too: `--log-level` as `ROLEBOOK_LOG_LEVEL`. */
export function envOption(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return option.env(`ROLEBOOK_${option.name().toUpperCase().replaceAll('-', '_')}`);
}

/** Commander turns a boolean flag on whenever its variable is set, even to `false`. This reads the value. */
export function parseBooleanVariables(command: Command): void {
  for (const each of command.options) {
    const name = each.attributeName();
    if (!(each.isBoolean() || each.negate) || command.getOptionValueSource(name) !== 'env') continue;
    const value = process.env[each.envVar ?? ''] ?? '';
    if (!/^(true|1|false|0|)$/i.test(value)) command.error(`error: ${each.envVar} must be true or false.`);
    command.setOptionValueWithSource(name, /^(true|1)$/i.test(value) !== each.negate, 'env');
  }
}

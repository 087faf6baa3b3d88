import { type Command, Option } from 'commander';

/** An option that the environment can set too: `--log-level` as `ROLEBOOK_LOG_LEVEL`. */
export function option(flags: string, description: string): Option {
  const made = new Option(flags, description);
  return made.env(`ROLEBOOK_${made.name().toUpperCase().replaceAll('-', '_')}`);
}

/** Commander takes any value of a switch's variable for "on", even `false`. */
export function readSwitches(command: Command): void {
  for (const each of command.options) {
    const name = each.attributeName();
    if (!each.isBoolean() || command.getOptionValueSource(name) !== 'env') continue;
    const value = process.env[each.envVar ?? ''] ?? '';
    if (!/^(true|1|false|0|)$/i.test(value)) command.error(`error: ${each.envVar} must be true or false.`);
    command.setOptionValueWithSource(name, /^(true|1)$/i.test(value), 'env');
  }
}

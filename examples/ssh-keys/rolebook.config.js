import { createHash } from 'node:crypto';
import { defineRoleType, field } from 'rolebook';

export const sshKey = defineRoleType({
  type: 'sshKey',
  description: 'A public key with which someone logs in.',
  collection: { type: 'keyring', name: 'sshKeys' },
  fields: {
    publicKey: field.text('The line in a `.pub` file.', { required: true, check: checkPublicKey }),
    comment: field.text('What the key is for. Default: the end of that line.', { search: 'words' }),
    algorithm: field.derived('Such as `ssh-ed25519`.'),
    fingerprint: field.derived('As `ssh-keygen -l` prints it.', { indexed: true }),
  },
  derive({ given }) {
    const [algorithm, data, ...comment] = given.publicKey.split(' ');
    const hash = createHash('sha256').update(data, 'base64').digest('base64');
    return { algorithm, fingerprint: `SHA256:${hash.replace(/=$/, '')}`, comment: comment.join(' ') || undefined };
  },
});

/** The data is a row of parts, each after its length, and the first repeats the algorithm: RFC 4253, section 6.6. */
function checkPublicKey(typed) {
  const line = typed.trim().replace(/[ \t]+/g, ' ');
  const [, algorithm, data = ''] = /^((?:ssh|ecdsa|sk)-\S+) ([A-Za-z0-9+/]+=*)(?: \P{Cc}+)?$/u.exec(line) ?? [];
  const parts = [];
  let rest = Buffer.from(data, 'base64');
  while (rest.length >= 4 && rest.readUInt32BE() <= rest.length - 4) {
    parts.push(rest.subarray(4, 4 + rest.readUInt32BE()));
    rest = rest.subarray(4 + rest.readUInt32BE());
  }
  if (rest.length === 0 && parts.length > 1 && String(parts[0]) === algorithm) return line;
  throw new Error('give the one line of a public key, as in ~/.ssh/id_ed25519.pub');
}

export default { roleTypes: [sshKey] };

import { fileURLToPath } from 'node:url';

export const SSH_CONFIG = fileURLToPath(new URL('../../examples/ssh-keys/rolebook.config.js', import.meta.url));

// Made with ssh-keygen. Each fingerprint is what `ssh-keygen -l` printed.
export const LAPTOP = {
  publicKey: 'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIFJezGOU0dmp8Di8y14buBViGmqzYIbrpTy4orwFJ3o6 ada@laptop.example.org',
  fingerprint: 'SHA256:OUvue/u0gcqHzUxLuk63UrcWbmITbK7Ed2U1QgWwOsI',
};
export const PHONE = {
  publicKey:
    'ecdsa-sha2-nistp256 AAAAE2VjZHNhLXNoYTItbmlzdHAyNTYAAAAIbmlzdHAyNTYAAABBBDxY5ANcPoRZQHi0WKDvz0eDYBSvmiWLiDqXxEMiWhOZCS48NZ3TYy7UZUSmmSPE5zM/tVhpehEtUNw2KejuMac=',
  fingerprint: 'SHA256:uiq0QsBTIYt0SQxKfcEDNNHqholKILmVX6lx/sK3K5k',
};

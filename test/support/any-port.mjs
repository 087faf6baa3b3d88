// Loaded before a program from the docs. It moves the program's server to a free port, and prints where that is.
import { Server } from 'node:net';

const { listen } = Server.prototype;
Server.prototype.listen = function (...args) {
  this.once('listening', () => console.log(`http://127.0.0.1:${this.address().port}`));
  return listen.call(this, 0, '127.0.0.1', ...args.filter((each) => typeof each === 'function'));
};

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { at, link } from '../../support/client.js';
import { remove, set } from '../../support/history.js';
import { table, withSources } from '../../support/sources.js';
import { onEveryStore } from '../../support/stores.js';

const SEED = Number(process.env.SEED ?? 15);
const OPTIONS = { authoritative: true, missing: 'DEACTIVATE' };
const HEADER = 'Employee ID,First Name,Last Name,Work Email,Job Title,Mobile,Manager,Groups';
// Few names, so that there are namesakes.
const [FIRST_NAMES, SURNAMES] = [
  ['Ada', 'Bo', 'Cy'],
  ['Quill', 'Wit', 'Lam', 'Orr'],
];
const [TITLES, TEAMS] = [
  ['Cook', 'Clerk', 'Nurse', ''],
  ['Kitchen', 'Office', 'Ward'],
];

/** What HR knows, and what was added by hand beside it. */
class Company {
  people = [];
  #numbers = fc.sample(fc.noBias(fc.nat()), { seed: SEED, numRuns: 2000 });

  pick(choices) {
    return choices[this.#numbers.pop() % choices.length];
  }

  get present() {
    return this.people.filter(({ active }) => active);
  }

  get file() {
    const rows = this.present.map((p) => [
      p.key,
      p.first,
      p.surname,
      p.email,
      p.title,
      p.mobile,
      p.manager?.key,
      p.team,
    ]);
    return table(HEADER, ...(this.pick([true, false]) ? rows : rows.reverse()));
  }

  /** Each person's manager joined before them, so there is no circle. */
  #managerFor(person) {
    return this.pick([undefined, ...this.present.filter(({ number }) => number < person.number)]);
  }

  join() {
    const number = this.people.length;
    const person = { number, key: `E${number}`, first: this.pick(FIRST_NAMES), active: true, team: this.pick(TEAMS) };
    this.people.push(Object.assign(person, { title: '', mobile: '', nickname: undefined, clubs: [] }));
    this.rename(person);
    this.move(person);
  }

  move(person) {
    const mobile = this.pick(['', '555 0101', '555 0102']);
    Object.assign(person, {
      team: this.pick(TEAMS),
      title: this.pick(TITLES),
      mobile,
      manager: this.#managerFor(person),
    });
  }

  rename(person) {
    person.surname = this.pick(SURNAMES);
    person.email = `${person.surname.toLowerCase()}${person.number}@example.org`;
  }

  leave(person) {
    person.active = false;
  }

  day() {
    this.join();
    for (const event of ['move', 'rename', 'leave']) this[event](this.pick(this.present));
    this.pick(this.people).active = true;
    for (const person of this.present) if (person.manager?.active === false) person.manager = undefined;
  }
}

/** Edits of what HR supplies, which the night puts back, and of other values, which it keeps. */
function editsOf(company, person, { name, emails, locations, groups, manager }) {
  const path = `users/${name}`;
  const drift = [
    set(path, 'user', { surname: 'Typo' }),
    ...(person.title ? [set(path, 'user', { jobTitle: 'Emperor' })] : []),
    ...(manager ? [set(path, 'user', { manager: null })] : []),
    ...(locations.length > 0 ? [set(`${path}/locations/mobile`, 'location', { phones: ['999'] })] : []),
    ...(emails.length > 0
      ? [remove(`${path}/emails`, 'work'), set(`${path}/emails/work`, 'email', { address: 'x@example.org' })]
      : []),
    ...groups.filter((group) => TEAMS.includes(group)).map((team) => remove(team, name)),
  ];
  person.nickname = company.pick(['Ace', 'Bee']);
  person.clubs = ['Choir'];
  return [
    company.pick(drift),
    set(path, 'user', { nickname: person.nickname }),
    { addRole: { to: at('Choir'), role: link(path) } },
  ];
}

function expected(person, nameOf) {
  const { active, nickname, first, surname, email, title, mobile, team, clubs, manager } = person;
  const kept = { id: person.id ?? expect.any(String), active, nickname: nickname ?? nameOf(person) };
  if (!active) return { ...kept, groups: expect.arrayContaining(clubs) };
  return {
    ...kept,
    fullName: `${first} ${surname}`,
    jobTitle: title || null,
    emails: [{ name: 'work', address: email }],
    locations: mobile ? [{ phones: [mobile] }] : [],
    manager: manager ? { name: nameOf(manager) } : null,
    groups: [...clubs, team],
  };
}

onEveryStore((open) => {
  test('for thirty nights the directory equals the file, keeps all else, and one undo gives back the evening', async () => {
    const api = withSources(await open([{ addCollection: { type: 'people', name: 'Choir' } }]));
    await api.importFile(table('name', 'Made Elsewhere'));
    const [outsider] = await api.staff();
    const company = new Company();
    for (let count = 0; count < 6; count++) company.join();
    const state = async () => ({ staff: await api.staff(), sources: await api.directory.sources() });
    const outcomes = new Set();
    let evening = await state();

    for (let night = 1; night <= 30; night++) {
      const { file } = company;
      const first = await api.sync(file, OPTIONS);
      await api.undo(first.transaction);
      expect(await state(), `undo of night ${night}`).toEqual(evening);
      expect((await api.sync(file, OPTIONS)).people).toEqual(first.people);
      for (const { outcome } of first.people) outcomes.add(outcome);

      const [other, ...staff] = await api.staff();
      const userOf = ({ key }) => staff.find(({ externalId }) => externalId === key);
      const known = company.people.filter((person) => person.active || userOf(person));
      expect([other, staff.length]).toEqual([outsider, known.length]);
      expect(known.map(userOf), `night ${night}`).toMatchObject(
        known.map((person) => expected(person, (each) => userOf(each).name)),
      );
      for (const person of known) person.id ??= userOf(person).id;

      const edited = company.pick(company.present);
      await api.write(...editsOf(company, edited, userOf(edited)));
      evening = await state();
      company.day();
    }
    expect([...outcomes].sort()).toEqual(['CREATED', 'DEACTIVATED', 'REACTIVATED', 'UPDATED']);
  }, 120_000);
});

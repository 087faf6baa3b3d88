import { sql } from 'kysely';
import type { Key } from '../../model/item.js';
import type { Anchor, Query, Selection } from '../repository.js';
import { conditionSql, searchSql } from './conditions.js';
import { eachOf, inTime, integer, joined, type Sql } from './expressions.js';

/** Rows that are in scope, under the alias `i` if the selection has to look at the item. */
interface Source {
  readonly from: Sql;
  readonly where: readonly Sql[];
  readonly key: Sql;
  /** The number in the order `ADDED`. */
  readonly added: Sql;
  readonly name: Sql;
}

export interface Plan {
  readonly anchors: readonly Anchor[];
  readonly candidates: readonly Key[] | undefined;
}

/** One row for each anchor: a JSON list of `[key, text, number]`. The anchors are the last parameter. */
export function listSql(query: Query, plan: Plan): Sql {
  const { order, after, before } = query;
  const direction = sql.raw(query.backward ? 'desc' : 'asc');
  const hasText = order === 'NAME' || order === 'SURNAME';
  const selects = sourcesOf(query, order, plan).map((source) => {
    const text = order === 'NAME' ? source.name : order === 'SURNAME' ? sql`i.sort_key` : sql`''`;
    const number = order === 'ADDED' ? source.added : order === 'RANDOM' ? sql`random() % 1000000000000` : source.key;
    const bounds = (
      [
        [after, '>'],
        [before, '<'],
      ] as const
    ).flatMap(([place, beyond]) => {
      if (!place) return [];
      return hasText
        ? sql`(${text}, ${number}) ${sql.raw(beyond)} (${place.text}, ${integer(place.number)})`
        : sql`${number} ${sql.raw(beyond)} ${integer(place.number)}`;
    });
    return sql`select ${source.key} as key, ${text} as text, ${number} as number
      from ${source.from} where ${joined('all', [...bounds, ...source.where])}`;
  });
  return sql`select (
    select json_group_array(json_array(key, text, number)) from (
      ${sql.join(selects, sql` union all `)}
      order by ${hasText ? sql`2 ${direction}, 3 ${direction}` : sql`3 ${direction}`}
      limit ${integer(query.limit ?? -1)} offset ${integer(query.offset ?? 0)})
    ) from ${eachOf(plan.anchors)} as anchor`;
}

/** One row for each anchor: its count. */
export function countSql(selection: Selection, plan: Plan): Sql {
  const counts = sourcesOf(selection, 'ADDED', plan).map(
    ({ from, where }) => sql`(select count(*) from ${from} where ${joined('all', where)})`,
  );
  return sql`select ${sql.join(counts, sql` + `)} from ${eachOf(plan.anchors)} as anchor`;
}

function sourcesOf(selection: Selection, order: Query['order'], plan: Plan): Source[] {
  const { where, search } = selection;
  const tests = [
    ...(search === undefined ? [] : [searchSql(search, 'i')]),
    ...(where ? [conditionSql(where, 'i')] : []),
  ];
  // The case keeps the clock ahead of the tests, and keeps SQLite from choosing an index by them.
  const passes = (key: Sql): Sql =>
    tests.length === 0 ? inTime(key) : sql`case when ${inTime(key)} then ${joined('all', tests)} end`;
  return scopeSources(selection, order, plan).map((source) => ({
    ...source,
    where: [...source.where, passes(source.key)],
  }));
}

const PARENT = sql`json_extract(anchor.value, '$[0]')`;
const ANCHOR_KEYS = sql`(select value from json_each(anchor.value))`;
const ITEM = { key: sql`i.key`, added: sql`i.key`, name: sql`i.name` };
const OWNED = { ...ITEM, added: sql`i.position` };
const LINKED = { key: sql`link.role`, added: sql`link.position`, name: sql`link.name` };
const TYPE_INDEXES = {
  ADDED: 'roles_by_type',
  RANDOM: 'roles_by_type',
  NAME: 'roles_by_name',
  SURNAME: 'roles_by_sort_key',
};

function scopeSources(selection: Selection, order: Query['order'], { anchors, candidates }: Plan): Source[] {
  const chosen =
    candidates && sql`${eachOf(candidates)} as candidate cross join items as i not indexed on i.key = candidate.value`;
  switch (selection.scope) {
    case 'keys':
      return [{ ...ITEM, from: sql`items as i not indexed`, where: [sql`i.key in ${ANCHOR_KEYS}`] }];
    case 'collections':
      return [
        {
          ...OWNED,
          from: indexed('items_by_parent_position'),
          where: [sql`i.parent = ${PARENT}`, sql`i.kind = 'collection'`],
        },
      ];
    case 'type': {
      const isOfType = sql`i.type = ${sql.lit(selection.type ?? '')}`;
      // "in" visits the candidates by rising key, so a page in the order added can stop early.
      if (candidates)
        return [
          {
            ...ITEM,
            from: sql`items as i not indexed`,
            where: [sql`i.key in (select value from ${eachOf(candidates)})`, isOfType],
          },
        ];
      const inIndex = order === 'SURNAME' ? sql`i.sort_key is not null` : sql`i.kind = 'role'`;
      return [{ ...ITEM, from: indexed(TYPE_INDEXES[order]), where: [isOfType, inIndex] }];
    }
    case 'members':
      return anchors.every((anchor) => anchor.length === 1)
        ? membersOfOne(selection, order, chosen)
        : [membersOfMany(selection, chosen)];
  }
}

function indexed(index: string): Sql {
  return sql`items as i indexed by ${sql.id(index)}`;
}

/** Two sources in the same order, which SQLite merges without sorting. */
function membersOfOne(selection: Selection, order: Query['order'], chosen: Sql | undefined): Source[] {
  const byName = order === 'NAME';
  const links = chosen
    ? sql`${chosen} cross join links as link indexed by links_by_role on link.role = i.key`
    : withItem(
        selection,
        sql`links as link indexed by ${sql.id(byName ? 'links_by_name' : 'links_by_position')}`,
        LINKED.key,
      );
  const owned = chosen ?? indexed(byName ? 'items_by_parent_name' : 'items_by_parent_position');
  return [
    { ...OWNED, from: owned, where: [sql`i.parent = ${PARENT}`, sql`i.kind = 'role'`] },
    { ...LINKED, from: links, where: [sql`link.collection = ${PARENT}`] },
  ];
}

function membersOfMany(selection: Selection, chosen: Sql | undefined): Source {
  // The plus sign keeps SQLite from trying every collection for every candidate.
  const [owned, links, plus] = chosen
    ? [chosen, sql`${chosen} cross join links as link indexed by links_by_role on link.role = i.key`, sql`+`]
    : [indexed('items_by_parent_position'), sql`links as link indexed by links_by_name`, sql``];
  const members = sql`(select key, name, min(position) as position from (
      select i.key, i.name, i.position from ${owned}
      where ${plus}i.parent in ${ANCHOR_KEYS} and i.kind = 'role' and ${inTime(ITEM.key)}
      union all
      select link.role, link.name, link.position from ${links}
      where ${plus}link.collection in ${ANCHOR_KEYS} and ${inTime(LINKED.key)}
    ) group by key) as member`;
  const key = sql`member.key`;
  return {
    from: withItem(selection, members, key),
    where: [],
    key,
    added: sql`member.position`,
    name: sql`member.name`,
  };
}

function withItem({ where }: Selection, from: Sql, key: Sql): Sql {
  return where ? sql`${from} cross join items as i not indexed on i.key = ${key}` : from;
}

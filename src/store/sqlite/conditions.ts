import { sql } from 'kysely';
import type { Condition, TextTest } from '../../model/condition.js';
import { targetField } from '../../model/item.js';
import type { Search } from '../../model/search.js';
import { PATHS } from '../sql/packed.js';
import type { Sql } from './expressions.js';
import { column, eachOf, extract, fieldSql, foldedAttributeSql, foldedFieldSql, joined } from './expressions.js';

/** True for a row of `items` that matches. Otherwise false or null. `fanOuts` counts the `holds` around it. */
export function conditionSql(condition: Condition, row: string, fanOuts = 0): Sql {
  const inner = `${row}i`;
  const key = column(row, 'key');
  switch (condition.is) {
    case 'all':
    case 'any':
      return joined(
        condition.is,
        condition.of.map((part) => conditionSql(part, row, fanOuts)),
      );
    case 'not':
      return sql`(not coalesce(${conditionSql(condition.of, row, fanOuts)}, false))`;
    case 'text':
      return testsSql(condition.tests, fieldSql(row, condition.field), foldedFieldSql(row, condition.field));
    case 'element': {
      const folded = sql`json_extract(${foldedFieldSql(row, condition.field)}, element.fullkey)`;
      const passes = testsSql(condition.tests, sql`element.value`, folded);
      return sql`exists (
        select 1 from json_each(${fieldSql(row, condition.field)}) as element
        where in_time() and ${condition.passing ? passes : sql`not ${passes}`})`;
    }
    case 'attribute':
      return sql`exists (
        select 1 from attributes as attribute indexed by attributes_by_role
        where attribute.role = ${key} and attribute.key = ${condition.key} and in_time()
        and ${testsSql(condition.tests, sql`attribute.value`, foldedAttributeSql('attribute'))})`;
    case 'linked':
      return sql`exists (
        select 1 from links as linker indexed by links_by_role
        where linker.role = ${key} and +linker.collection in (select value from ${eachOf(condition.collections)}))`;
    case 'typed':
      return sql`(+${column(row, 'type')} = ${condition.type} and ${conditionSql(condition.where, row, fanOuts)})`;
    case 'related': {
      const { field } = condition;
      const related =
        field === undefined ? column(row, 'user') : extract(row, 'record', `${PATHS.derived}.${targetField(field)}`);
      // Going back and forth between users and their roles would take exponential time. This is worked out once.
      if (field === undefined && fanOuts >= 2) {
        return sql`${related} in (
          select ${column(inner, 'key')} from items as ${sql.id(inner)} indexed by roles_by_type
          where ${column(inner, 'type')} = ${sql.lit(condition.type)} and ${column(inner, 'kind')} = 'role'
          and case when in_time() then ${conditionSql(condition.where, inner, fanOuts)} end)`;
      }
      return sql`exists (
        select 1 from items as ${sql.id(inner)} not indexed
        where ${column(inner, 'key')} = ${related} and ${conditionSql(condition.where, inner, fanOuts)})`;
    }
    case 'holds':
      return sql`exists (
        select 1 from json_each(${column(row, 'held')}, ${sql.lit(`$.${condition.collection}`)}) as copy
        cross join items as ${sql.id(inner)} not indexed on ${column(inner, 'key')} = ${extract('copy', 'value', PATHS.key)}
        where (copy.key % 8 <> 1 or in_time()) and ${conditionSql(condition.where, inner, fanOuts + 1)})`;
  }
}

function testsSql(tests: readonly TextTest[], value: Sql, folded: Sql): Sql {
  if (tests.length === 0) return sql`(${value} is not null)`;
  return joined(
    'all',
    tests.map((test) => sql`(${testSql(test, test.folded ? folded : value)})`),
  );
}

const COMPARISONS = { eq: '=', lt: '<', lte: '<=', gt: '>', gte: '>=' } as const;

function testSql(test: TextTest, value: Sql): Sql {
  switch (test.op) {
    case 'in':
      return sql`${value} in (select value from ${eachOf(test.operand)})`;
    case 'length':
      return sql`length(${value}) = ${test.operand}`;
    case 'startsWith':
      return sql`substr(${value}, 1, length(${test.operand})) = ${test.operand}`;
    case 'endsWith':
      return sql`substr(${value}, -length(${test.operand}), length(${test.operand})) = ${test.operand}`;
    case 'contains':
      return sql`instr(${value}, ${test.operand}) > 0`;
    default:
      return sql`${value} ${sql.raw(COMPARISONS[test.op])} ${test.operand}`;
  }
}

export function searchSql(search: Search, row: string): Sql {
  if (typeof search === 'string') return sql`instr(${column(row, 'words')}, ${` ${search}`}) > 0`;
  return joined(
    search.is,
    search.of.map((part) => searchSql(part, row)),
  );
}

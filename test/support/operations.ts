import { graphql } from '../generated/index.js';

graphql(`
  fragment Facts on Item {
    id name description type path version
    parent { path }
    user { name }
    ... on Collection { itemType summary }
    ... on Role { externalId explicit attributes { key values } }
    ... on User { ...UserFacts }
    ... on Email { ...EmailFacts }
    ... on Location { ...LocationFacts }
    ... on System { ...SystemFacts }
  }
  fragment UserFacts on User {
    nickname firstName initials prefix surname fullName formalName courtesy titles gender isMale isFemale
    userLanguage: language charset dateOfBirth birth age
    emails { id name ...EmailFacts }
    locations { id name ...LocationFacts }
    systems { id name ...SystemFacts }
  }
  fragment EmailFacts on Email {
    address username domain phrase comment formatted organization language charset signature pgpKey
    location { id name }
  }
  fragment LocationFacts on Location {
    organization street postalCode poBox poBoxPostalCode city state country countryCode phones faxes fullAddress
  }
  fragment SystemFacts on System { hostname username os location { id name } }
  fragment Paging on PageInfo { hasNextPage hasPreviousPage startCursor endCursor }
`);

export const mutations = {
  createUser: graphql(
    `mutation CreateUser($input: UserInput!) { result: createUser(input: $input) { item: user { ...Facts } } }`,
  ),
  addCollection: graphql(
    `mutation AddCollection($input: AddCollectionInput!) { result: addCollection(input: $input) { item: collection { ...Facts } } }`,
  ),
  updateCollection: graphql(
    `mutation UpdateCollection($input: UpdateCollectionInput!) { result: updateCollection(input: $input) { item: collection { ...Facts } } }`,
  ),
  removeCollection: graphql(
    `mutation RemoveCollection($input: RemoveCollectionInput!) { result: removeCollection(input: $input) { item: collection { ...Facts } } }`,
  ),
  addRole: graphql(
    `mutation AddRole($input: AddRoleInput!) { result: addRole(input: $input) { replaced item: role { ...Facts } } }`,
  ),
  updateRole: graphql(
    `mutation UpdateRole($input: UpdateRoleInput!) { result: updateRole(input: $input) { item: role { ...Facts } } }`,
  ),
  renameRole: graphql(
    `mutation RenameRole($input: RenameRoleInput!) { result: renameRole(input: $input) { item: role { ...Facts } } }`,
  ),
  removeRole: graphql(
    `mutation RemoveRole($input: RemoveRoleInput!) { result: removeRole(input: $input) { item: role { ...Facts } } }`,
  ),
  moveItem: graphql(
    `mutation MoveItem($input: MoveItemInput!) { result: moveItem(input: $input) { item { ...Facts } } }`,
  ),
};

export const Apply = graphql(
  `mutation Apply($steps: [Step!]!) { apply(input: { steps: $steps }) { items { ...Facts } } }`,
);

export const ItemAt = graphql(`query ItemAt($ref: ItemRef!) { item(ref: $ref) { ...Facts } }`);

export const Users = graphql(`
  query Users($where: UserFilter, $search: String, $orderBy: UserOrder, $first: Int, $after: String, $last: Int, $before: String) {
    page: users(where: $where, search: $search, orderBy: $orderBy, first: $first, after: $after, last: $last, before: $before) {
      totalCount nodes { name path } edges { cursor node { name } } pageInfo { ...Paging }
    }
  }
`);

export const Roles = graphql(`
  query Roles($ref: ItemRef!, $where: RoleFilter, $orderBy: RoleOrder, $deep: Boolean, $first: Int, $after: String, $last: Int, $before: String) {
    item(ref: $ref) {
      ... on Collection {
        page: roles(where: $where, orderBy: $orderBy, deep: $deep, first: $first, after: $after, last: $last, before: $before) {
          totalCount nodes { name path } edges { cursor node { name } } pageInfo { ...Paging }
        }
      }
    }
  }
`);

export const Emails = graphql(
  `query Emails($where: EmailFilter, $orderBy: RoleOrder) { page: emails(where: $where, orderBy: $orderBy, first: 1000) { totalCount nodes { path } } }`,
);
export const Locations = graphql(
  `query Locations($where: LocationFilter, $orderBy: RoleOrder) { page: locations(where: $where, orderBy: $orderBy, first: 1000) { totalCount nodes { path } } }`,
);
export const Systems = graphql(
  `query Systems($where: SystemFilter, $orderBy: RoleOrder) { page: systems(where: $where, orderBy: $orderBy, first: 1000) { totalCount nodes { path } } }`,
);

export const Find = graphql(`
  query Find($ref: ItemRef!, $collection: String, $name: String, $where: RoleFilter, $random: Boolean) {
    item(ref: $ref) { find(collection: $collection, name: $name, where: $where, random: $random) { path } }
  }
`);

export const MemberOf = graphql(`
  query MemberOf($ref: ItemRef!, $deep: Boolean) { item(ref: $ref) { ... on Role { memberOf(deep: $deep) { totalCount nodes { path } } } } }
`);

export const Contents = graphql(`
  query Contents($ids: [ID!]!) {
    nodes(ids: $ids) {
      ...Facts
      ... on Item { createdAt updatedAt collections(first: 1000) { nodes { id } } }
      ... on Collection { roles(first: 1000) { nodes { id } } }
      ... on Role { memberOf(first: 1000) { nodes { id } } }
    }
  }
`);

export const ImportFile = graphql(`
  mutation ImportFile($input: ImportFileInput!) {
    importFile(input: $input) { created updated unchanged skipped warnings { line message } columns { column field } }
  }
`);

export const Export = graphql(
  `query Export($format: FileFormat!, $under: ItemRef) { export(format: $format, under: $under) }`,
);

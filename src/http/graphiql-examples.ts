/** GraphiQL's opening tabs. Each returns data from the demo, and most from any directory. */
export const examples: readonly { readonly query: string; readonly variables?: string }[] = [
  {
    query: `# Welcome to Rolebook. Press play, or Ctrl-Enter.
# The other tabs hold more examples.
# The book at the left lists every field.
query People {
  users(first: 10, orderBy: SURNAME) {
    totalCount
    nodes {
      name
      fullName
      jobTitle
      emails { name address }
      locations { name city phones }
    }
    pageInfo { hasNextPage endCursor }
  }
}
`,
  },
  {
    query: `# Only the fields in "explicit" were given.
# The others are derived.
query Profile {
  user(name: "ada") {
    explicit
    fullName
    jobTitle
    department
    organization
    photoUrl
    manager { fullName }
    formalName
    age
    emails { formatted location { name } }
    locations { fullAddress }
    systems { hostname username }
    memberOf(deep: true) { nodes { path } }
  }
}
`,
  },
  {
    query: `# Who reports to whom. People who have left
# are in no list, unless "status" asks.
query OrgChart {
  users(first: 3, where: { hasManager: false }) {
    nodes {
      fullName
      jobTitle
      reports(first: 20) {
        nodes {
          fullName
          jobTitle
          reports(deep: true, first: 20) {
            nodes { fullName manager { name } }
          }
        }
      }
    }
  }
  left: users(status: INACTIVE) { nodes { fullName } }
}
`,
  },
  {
    query: `# For a search box: the starts of words, in any
# case, with or without accents. In the variables
# below, try "lukasz", "0142" or "見本".
query Search($typed: String!) {
  users(search: $typed) {
    nodes {
      fullName
      emails { address }
      locations { city phones }
    }
  }
}
`,
    variables: '{ "typed": "jose ejem" }',
  },
  {
    query: `# Filters see derived values too.
# "find" gives the first match, or a random one.
query Filter {
  users(where: {
    age: { gte: 30 }
    locations: { some: {
      countryCode: { in: ["NL", "DE"] }
    } }
  }) {
    nodes { fullName age locations { country } }
  }
  directory {
    find(collection: "users", random: true) { name }
  }
}
`,
  },
  {
    query: `# A collection that links roles is a group
# or a mailing list.
query Groups {
  engineering: collection(name: "engineering") {
    collections { nodes { summary } }
    roles(deep: true, orderBy: NAME) {
      nodes { ... on User { fullName } }
    }
  }
  announce: collection(name: "announce") {
    roles {
      nodes { path ... on Email { formatted } }
    }
  }
}
`,
  },
  {
    query: `# This writes to your directory.
# Both steps happen, or neither.
# Run again, it replaces the user "newcomer".
mutation Write {
  apply(input: { steps: [
    { addRole: {
      collection: "users"
      role: { user: { name: "newcomer" } }
      replace: true
    } }
    { addRole: {
      to: { path: ["users", "newcomer"] }
      collection: "email"
      role: { email: {
        name: "work", domain: "example.org"
      } }
    } }
  ] }) {
    items { path ... on Email { formatted } }
  }
}
`,
  },
];

export interface Subgraph {
  name: string;
  url: string;
}

/** The headers that a gateway sends when it asks for the schemas. A guarded Rolebook needs a token for that. */
export type Headers = Record<string, string>;

export async function ask<Data>(url: string, query: string, headers: Headers): Promise<Data> {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...headers },
    body: JSON.stringify({ query }),
  });
  const { data, errors } = (await response.json()) as { data: Data; errors?: { message: string }[] };
  if (errors) throw new Error(`${url} says: ${errors[0]?.message}`);
  return data;
}

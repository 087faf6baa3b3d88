create schema private;
create extension unaccent schema private;

create table users (
  id integer primary key generated always as identity,
  name text not null unique, first_name text not null, surname text not null,
  full_name text not null generated always as (first_name || ' ' || surname) stored);
create table emails (
  id integer primary key generated always as identity,
  user_id integer not null references users, name text not null, address text not null);
create index on emails (user_id, id);
create index on emails (address);
create table locations (
  id integer primary key generated always as identity,
  user_id integer not null references users, name text not null,
  street text, postal_code text, city text, country_code text, phones text[]);
create index on locations (user_id, id);
create table private.user_words (user_id integer primary key references users, words tsvector not null);
create index on private.user_words using gin (words);

create function private.plain_words(typed text) returns text language sql immutable
  return trim(regexp_replace(private.unaccent('private.unaccent', typed), '[^[:alnum:]]+', ' ', 'g'));

create function users_with_address(address text) returns setof users language sql stable as $$
  select * from users where id in (select user_id from emails where emails.address = $1) order by id
$$;

create function private.prefixes(typed text) returns tsquery language plpgsql immutable as $$
begin
  return to_tsquery('simple', replace(private.plain_words(typed), ' ', ':* & ') || ':*');
end $$;

-- The array keeps the planner on the index of words: under a limit it would walk the users in order.
create function search_users(search text) returns setof users language sql stable as $$
  select * from users where id = any (array(
    select user_id from private.user_words where words @@ private.prefixes(search))) order by id
$$;

create type new_email as (name text, address text);
create type new_location as (name text, street text, postal_code text, city text, country_code text, phones text[]);

create function create_user(name text, first_name text, surname text, emails new_email[], locations new_location[])
returns users language plpgsql strict as $$
declare
  created users;
begin
  insert into users (name, first_name, surname) values ($1, $2, $3) returning * into created;
  insert into emails (user_id, name, address) select created.id, * from unnest($4);
  insert into locations (user_id, name, street, postal_code, city, country_code, phones)
    select created.id, * from unnest($5);
  insert into private.user_words values (created.id, strip(to_tsvector('simple', private.plain_words(concat_ws(' ',
    $1, created.full_name,
    (select string_agg(email.address, ' ') from unnest($4) email),
    (select string_agg(concat_ws(' ', place.city, array_to_string(place.phones, ' ')), ' ') from unnest($5) place))))));
  return created;
end $$;

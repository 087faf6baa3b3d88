export const ARCHIVE = String.raw`# our people
tabstop = 4
user ada
    firstname Ada
	birth 1966-04-05
    location home
		street       Kade 3
        # between fields
        pc           02611
        pobox_pc     2600
        country_code nl
        phone 010 1
        phone 010 2
        fax   010 3
    email work
        address  ada@example.org
        location home
        description A long value goes \
on after a \
            backslash

user bo
    location home = user(ada).location(home)

list announce
    description For everyone
    email guest
        address guest@example.org
    email work = user(ada).email(work)

system printer
    hostname print.example.org
`;

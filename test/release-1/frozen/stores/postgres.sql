--
-- PostgreSQL database dump
--



SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: release_1; Type: SCHEMA; Schema: -; Owner: -
--

CREATE SCHEMA release_1;


SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: attributes; Type: TABLE; Schema: release_1; Owner: -
--

CREATE TABLE release_1.attributes (
    role bigint NOT NULL,
    "position" bigint NOT NULL,
    key text NOT NULL COLLATE pg_catalog."C",
    folded text COLLATE pg_catalog."C",
    value text NOT NULL COLLATE pg_catalog."C"
);
ALTER TABLE ONLY release_1.attributes ALTER COLUMN key SET STATISTICS 0;
ALTER TABLE ONLY release_1.attributes ALTER COLUMN folded SET STATISTICS 0;
ALTER TABLE ONLY release_1.attributes ALTER COLUMN value SET STATISTICS 0;


--
-- Name: indexed_fields; Type: TABLE; Schema: release_1; Owner: -
--

CREATE TABLE release_1.indexed_fields (
    id bigint NOT NULL,
    type text NOT NULL COLLATE pg_catalog."C",
    field text NOT NULL COLLATE pg_catalog."C"
);


--
-- Name: items; Type: TABLE; Schema: release_1; Owner: -
--

CREATE TABLE release_1.items (
    key bigint NOT NULL,
    parent bigint,
    kind text NOT NULL COLLATE pg_catalog."C",
    type text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    "position" bigint NOT NULL,
    "user" bigint,
    external_id text COLLATE pg_catalog."C",
    sort_key text COLLATE pg_catalog."C",
    words text COLLATE pg_catalog."C",
    folded json,
    record json NOT NULL,
    held json,
    CONSTRAINT only_the_root_has_no_parent CHECK (((parent IS NULL) = (kind = 'directory'::text)))
);
ALTER TABLE ONLY release_1.items ALTER COLUMN kind SET STATISTICS 0;
ALTER TABLE ONLY release_1.items ALTER COLUMN type SET STATISTICS 0;
ALTER TABLE ONLY release_1.items ALTER COLUMN name SET STATISTICS 0;
ALTER TABLE ONLY release_1.items ALTER COLUMN external_id SET STATISTICS 0;
ALTER TABLE ONLY release_1.items ALTER COLUMN sort_key SET STATISTICS 0;
ALTER TABLE ONLY release_1.items ALTER COLUMN words SET STATISTICS 0;


--
-- Name: keys; Type: SEQUENCE; Schema: release_1; Owner: -
--

CREATE SEQUENCE release_1.keys
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: links; Type: TABLE; Schema: release_1; Owner: -
--

CREATE TABLE release_1.links (
    collection bigint NOT NULL,
    role bigint NOT NULL,
    "position" bigint NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C"
);
ALTER TABLE ONLY release_1.links ALTER COLUMN name SET STATISTICS 0;


--
-- Name: log; Type: TABLE; Schema: release_1; Owner: -
--

CREATE TABLE release_1.log (
    "position" bigint NOT NULL,
    text text NOT NULL COLLATE pg_catalog."C",
    attachment text COLLATE pg_catalog."C"
);
ALTER TABLE ONLY release_1.log ALTER COLUMN text SET STATISTICS 0;
ALTER TABLE ONLY release_1.log ALTER COLUMN attachment SET STATISTICS 0;


--
-- Name: log_keys; Type: TABLE; Schema: release_1; Owner: -
--

CREATE TABLE release_1.log_keys (
    key bigint NOT NULL,
    "position" bigint NOT NULL
);


--
-- Name: log_positions; Type: SEQUENCE; Schema: release_1; Owner: -
--

CREATE SEQUENCE release_1.log_positions
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


--
-- Name: marks; Type: TABLE; Schema: release_1; Owner: -
--

CREATE TABLE release_1.marks (
    item bigint NOT NULL,
    mark text NOT NULL COLLATE pg_catalog."C"
);
ALTER TABLE ONLY release_1.marks ALTER COLUMN mark SET STATISTICS 0;


--
-- Name: provenance; Type: TABLE; Schema: release_1; Owner: -
--

CREATE TABLE release_1.provenance (
    item bigint NOT NULL,
    record text NOT NULL COLLATE pg_catalog."C"
);
ALTER TABLE ONLY release_1.provenance ALTER COLUMN record SET STATISTICS 0;


--
-- Name: rolebook_format; Type: TABLE; Schema: release_1; Owner: -
--

CREATE TABLE release_1.rolebook_format (
    version integer NOT NULL
);


--
-- Name: settings; Type: TABLE; Schema: release_1; Owner: -
--

CREATE TABLE release_1.settings (
    name text NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL COLLATE pg_catalog."C"
);
ALTER TABLE ONLY release_1.settings ALTER COLUMN name SET STATISTICS 0;
ALTER TABLE ONLY release_1.settings ALTER COLUMN value SET STATISTICS 0;


--
-- Name: terms; Type: TABLE; Schema: release_1; Owner: -
--

CREATE TABLE release_1.terms (
    field bigint NOT NULL,
    term text NOT NULL COLLATE pg_catalog."C",
    item bigint NOT NULL
);
ALTER TABLE ONLY release_1.terms ALTER COLUMN term SET STATISTICS 0;


--
-- Data for Name: attributes; Type: TABLE DATA; Schema: release_1; Owner: -
--

INSERT INTO release_1.attributes VALUES (5, 0, 'x-hobby', NULL, 'chess');
INSERT INTO release_1.attributes VALUES (17, 0, 'pet', 'chat', 'Chât');
INSERT INTO release_1.attributes VALUES (17, 1, 'pet', NULL, 'dog');
INSERT INTO release_1.attributes VALUES (17, 2, 'desk', NULL, '4');
INSERT INTO release_1.attributes VALUES (62, 0, 'title', NULL, 'Head of Research');
INSERT INTO release_1.attributes VALUES (62, 1, 'role', NULL, 'Director');
INSERT INTO release_1.attributes VALUES (62, 2, 'photo', NULL, 'data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==');
INSERT INTO release_1.attributes VALUES (62, 3, 'department', NULL, 'Research');
INSERT INTO release_1.attributes VALUES (62, 4, 'department', NULL, 'Optics');
INSERT INTO release_1.attributes VALUES (74, 0, 'photo', NULL, 'https://photos.example.org/maria.jpg');
INSERT INTO release_1.attributes VALUES (80, 0, 'title', NULL, 'Finance Director');
INSERT INTO release_1.attributes VALUES (80, 1, 'department', NULL, 'Finance');
INSERT INTO release_1.attributes VALUES (80, 2, 'photo', NULL, 'https://photos.example.org/priya.jpg');
INSERT INTO release_1.attributes VALUES (86, 0, 'title', NULL, 'Clerk, Payroll');
INSERT INTO release_1.attributes VALUES (86, 1, 'department', NULL, 'Finance');
INSERT INTO release_1.attributes VALUES (86, 2, 'Manager', NULL, 'priya@example.org');
INSERT INTO release_1.attributes VALUES (91, 0, 'title', NULL, 'Auditor');
INSERT INTO release_1.attributes VALUES (91, 1, 'department', NULL, 'Finance');
INSERT INTO release_1.attributes VALUES (91, 2, 'Manager', NULL, 'Priya Natarajan');
INSERT INTO release_1.attributes VALUES (96, 0, 'title', NULL, 'Driver');
INSERT INTO release_1.attributes VALUES (96, 1, 'department', NULL, 'Transport');
INSERT INTO release_1.attributes VALUES (96, 2, 'Manager', NULL, 'Somebody Unknown');
INSERT INTO release_1.attributes VALUES (105, 0, 'title', NULL, 'Head of Operations');
INSERT INTO release_1.attributes VALUES (105, 1, 'title', NULL, 'Fire Warden');
INSERT INTO release_1.attributes VALUES (105, 2, 'department', NULL, 'Operations');
INSERT INTO release_1.attributes VALUES (105, 3, 'employeeNumber', NULL, '1001');
INSERT INTO release_1.attributes VALUES (105, 4, 'photo', NULL, 'data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==');
INSERT INTO release_1.attributes VALUES (110, 0, 'manager', NULL, 'uid=gone,ou=people,dc=example,dc=org');
INSERT INTO release_1.attributes VALUES (100, 0, 'title', NULL, 'Senior Engineer');
INSERT INTO release_1.attributes VALUES (100, 1, 'department', NULL, 'Operations');
INSERT INTO release_1.attributes VALUES (100, 2, 'departmentNumber', NULL, '42');
INSERT INTO release_1.attributes VALUES (100, 3, 'employeeNumber', NULL, '1002');
INSERT INTO release_1.attributes VALUES (100, 4, 'employeeType', NULL, 'contractor');
INSERT INTO release_1.attributes VALUES (100, 5, 'manager', NULL, 'uid=karl,ou=people,dc=example,dc=org');


--
-- Data for Name: indexed_fields; Type: TABLE DATA; Schema: release_1; Owner: -
--

INSERT INTO release_1.indexed_fields VALUES (1, 'user', 'name');
INSERT INTO release_1.indexed_fields VALUES (2, 'user', 'firstName');
INSERT INTO release_1.indexed_fields VALUES (3, 'user', 'surname');
INSERT INTO release_1.indexed_fields VALUES (4, 'user', 'fullName');
INSERT INTO release_1.indexed_fields VALUES (5, 'user', 'birth');
INSERT INTO release_1.indexed_fields VALUES (6, 'user', 'subject');
INSERT INTO release_1.indexed_fields VALUES (7, 'email', 'address');
INSERT INTO release_1.indexed_fields VALUES (8, 'email', 'domain');
INSERT INTO release_1.indexed_fields VALUES (9, 'location', 'organization');
INSERT INTO release_1.indexed_fields VALUES (10, 'location', 'postalCode');
INSERT INTO release_1.indexed_fields VALUES (11, 'location', 'city');
INSERT INTO release_1.indexed_fields VALUES (12, 'location', 'countryCode');
INSERT INTO release_1.indexed_fields VALUES (13, 'system', 'hostname');
INSERT INTO release_1.indexed_fields VALUES (14, 'system', 'username');
INSERT INTO release_1.indexed_fields VALUES (15, 'badge', 'serial');


--
-- Data for Name: items; Type: TABLE DATA; Schema: release_1; Owner: -
--

INSERT INTO release_1.items VALUES (1, NULL, 'directory', 'directory', 'directory', 1, NULL, NULL, NULL, NULL, NULL, '[1,"directory","79b4464ed91c1","directory","directory",{},{},0,0,1,1,1798088796732,0,0]', NULL);
INSERT INTO release_1.items VALUES (2, 1, 'collection', 'people', 'users', 2, NULL, NULL, NULL, NULL, NULL, '[2,"users","63e9f426a99d2","people","collection",{},{},1,0,2,1,1798088796732,0,0]', NULL);
INSERT INTO release_1.items VALUES (14, 1, 'collection', 'people', 'friends', 14, NULL, NULL, NULL, NULL, NULL, '[14,"friends","291b5bfe4a41e","people","collection",{},{},1,0,14,1,1798088796769,0,0]', NULL);
INSERT INTO release_1.items VALUES (38, 1, 'collection', 'people', 'engineering', 38, NULL, NULL, NULL, NULL, NULL, '[38,"engineering","46baf9cbbd0112","people","collection",{"description":"Builders"},{},1,0,38,1,1798088797109,0,0]', NULL);
INSERT INTO release_1.items VALUES (46, 1, 'collection', 'mailgroup', 'announce', 46, NULL, NULL, NULL, NULL, NULL, '[46,"announce","21eb18dbca7f1a","mailgroup","collection",{},{},1,0,46,1,1798088797109,0,0]', NULL);
INSERT INTO release_1.items VALUES (51, 1, 'collection', 'wallet', 'spare badges', 51, NULL, NULL, NULL, NULL, NULL, '[51,"spare badges","f4b03be4cee81f","wallet","collection",{},{},1,0,51,1,1798088797109,0,0]', NULL);
INSERT INTO release_1.items VALUES (29, 2, 'role', 'user', 'bo', 29, 29, NULL, '0secondbo', ' bo second', NULL, '[29,"bo","b50bd503229ct","user","role",{"surname":"Second"},{"nickname":"bo","firstName":"Bo","initials":"B.","language":"en","fullName":"Bo Second","formalName":"B. Second"},2,29,29,2,1798088796991,160,0]', '{}');
INSERT INTO release_1.items VALUES (48, 46, 'role', 'email', 'guest@example.org', 48, NULL, NULL, NULL, NULL, NULL, '[48,"guest@example.org","48740636754b1c","email","role",{"address":"guest@example.org"},{"username":"guest","domain":"example.org"},46,0,48,1,1798088797109,0,0]', NULL);
INSERT INTO release_1.items VALUES (52, 3, 'collection', 'whereabouts', 'locations', 52, 3, NULL, NULL, NULL, NULL, '[52,"locations","acb1016e25341g","whereabouts","collection",{},{},3,3,52,1,1798088797109,0,0]', NULL);
INSERT INTO release_1.items VALUES (6, 5, 'collection', 'mailgroup', 'emails', 6, 5, NULL, NULL, NULL, NULL, '[6,"emails","83fc95de79556","mailgroup","collection",{},{},5,5,6,1,1798088796769,0,0]', NULL);
INSERT INTO release_1.items VALUES (8, 5, 'collection', 'whereabouts', 'locations', 8, 5, NULL, NULL, NULL, NULL, '[8,"locations","327c360c24f58","whereabouts","collection",{},{},5,5,8,1,1798088796769,0,0]', NULL);
INSERT INTO release_1.items VALUES (11, 10, 'collection', 'whereabouts', 'locations', 11, 10, NULL, NULL, NULL, NULL, '[11,"locations","69d5bb973806b","whereabouts","collection",{},{},10,10,11,1,1798088796769,0,0]', NULL);
INSERT INTO release_1.items VALUES (18, 17, 'collection', 'mailgroup', 'emails', 18, 17, NULL, NULL, NULL, NULL, '[18,"emails","f4ea3663f501i","mailgroup","collection",{},{},17,17,18,1,1798088796991,0,0]', NULL);
INSERT INTO release_1.items VALUES (21, 17, 'collection', 'whereabouts', 'locations', 21, 17, NULL, NULL, NULL, NULL, '[21,"locations","91e2e82d5682l","whereabouts","collection",{},{},17,17,21,1,1798088796991,0,0]', NULL);
INSERT INTO release_1.items VALUES (24, 17, 'collection', 'network', 'systems', 24, 17, NULL, NULL, NULL, NULL, '[24,"systems","43491ca4ed05o","network","collection",{},{},17,17,24,1,1798088796991,0,0]', NULL);
INSERT INTO release_1.items VALUES (26, 17, 'collection', 'wallet', 'badges', 26, 17, NULL, NULL, NULL, NULL, '[26,"badges","c68a13a936c3q","wallet","collection",{},{},17,17,26,1,1798088796991,0,0]', NULL);
INSERT INTO release_1.items VALUES (9, 8, 'role', 'location', 'other', 9, 5, NULL, NULL, NULL, '{"city":"koln"}', '[9,"other","6e0d6805fe699","location","role",{"street":"Ring 1","postalCode":"50667","city":"Köln","country":"DE"},{"countryCode":"DE"},8,5,9,2,1798088796769,184,0]', NULL);
INSERT INTO release_1.items VALUES (12, 11, 'role', 'location', 'other', 12, 10, NULL, NULL, NULL, NULL, '[12,"other","b90ba701641cc","location","role",{"phones":["+81 3 5550 0199"]},{},11,10,12,1,1798088796769,0,0]', NULL);
INSERT INTO release_1.items VALUES (22, 21, 'role', 'location', 'home', 22, 17, NULL, NULL, NULL, NULL, '[22,"home","218c47174884m","location","role",{"street":"Kade 3","postalCode":"3511 AA","city":"Utrecht","state":"UT","countryCode":"NL"},{"country":"Netherlands"},21,17,22,1,1798088796991,0,0]', NULL);
INSERT INTO release_1.items VALUES (23, 21, 'role', 'location', 'work', 23, 17, NULL, NULL, NULL, NULL, '[23,"work","0535b9b7fbaen","location","role",{"organization":"Example Works","poBox":"12","poBoxPostalCode":"2600 AA","city":"Delft","phones":["+31 15 555 0100"],"faxes":["555 0101"]},{},21,17,23,2,1798088796991,132,0]', NULL);
INSERT INTO release_1.items VALUES (87, 86, 'collection', 'mailgroup', 'emails', 87, 86, NULL, NULL, NULL, NULL, '[87,"emails","f959ed56cffe2f","mailgroup","collection",{},{},86,86,87,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (88, 87, 'role', 'email', 'other', 88, 86, NULL, NULL, NULL, NULL, '[88,"other","a3b6b37bfe812g","email","role",{"address":"jon@example.org"},{"locationKey":90,"username":"jon","domain":"example.org","phrase":"Jon O''Brien","organization":"Example Works","language":"en"},87,86,88,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (89, 86, 'collection', 'whereabouts', 'locations', 89, 86, NULL, NULL, NULL, NULL, '[89,"locations","0683ec25911e2h","whereabouts","collection",{},{},86,86,89,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (90, 89, 'role', 'location', 'work', 90, 86, NULL, NULL, NULL, NULL, '[90,"work","23d38dcc4e3b2i","location","role",{"organization":"Example Works","phones":["020 7946 0103"]},{},89,86,90,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (91, 2, 'role', 'user', 'Nguyễn Văn An', 91, 91, 'C-3', '1nguyen van an', ' nguyen van an №84905550104 №4905550104 №905550104 №05550104 №5550104 №550104 №50104 №0104 №104 example org', '{"name":"nguyen van an","nickname":"nguyen van an","firstName":"nguyen van an","fullName":"nguyen van an"}', '[91,"Nguyễn Văn An","67bf33d0c3082j","user","role",{"externalId":"C-3","fullName":"Nguyễn Văn An"},{"nickname":"Nguyễn Văn An","firstName":"Nguyễn Văn An","initials":"N.V.A.","language":"en","formalName":"N.V.A."},2,91,91,1,1798135901152,0,1]', '{"locations":[[95,"mobile","0a34c128399d2n","location","role",{"phones":["+84 90 555 0104"]},{},94,91,95,1,1798135901152,0,0]],"emails":[[93,"other","87ed6603ed6e2l","email","role",{"address":"an@example.org"},{"locationKey":95,"username":"an","domain":"example.org","phrase":"Nguyễn Văn An","language":"en"},92,91,93,1,1798135901152,0,0]]}');
INSERT INTO release_1.items VALUES (92, 91, 'collection', 'mailgroup', 'emails', 92, 91, NULL, NULL, NULL, NULL, '[92,"emails","005ef7c920412k","mailgroup","collection",{},{},91,91,92,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (93, 92, 'role', 'email', 'other', 93, 91, NULL, NULL, NULL, '{"phrase":"nguyen van an"}', '[93,"other","87ed6603ed6e2l","email","role",{"address":"an@example.org"},{"locationKey":95,"username":"an","domain":"example.org","phrase":"Nguyễn Văn An","language":"en"},92,91,93,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (94, 91, 'collection', 'whereabouts', 'locations', 94, 91, NULL, NULL, NULL, NULL, '[94,"locations","cafa0975992d2m","whereabouts","collection",{},{},91,91,94,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (95, 94, 'role', 'location', 'mobile', 95, 91, NULL, NULL, NULL, NULL, '[95,"mobile","0a34c128399d2n","location","role",{"phones":["+84 90 555 0104"]},{},94,91,95,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (96, 2, 'role', 'user', 'Sukarno', 96, 96, NULL, '1sukarno', ' sukarno №5550105 №550105 №50105 №0105 №105', NULL, '[96,"Sukarno","1d65820a10532o","user","role",{"fullName":"Sukarno"},{"nickname":"Sukarno","firstName":"Sukarno","initials":"S.","language":"en","formalName":"S."},2,96,96,1,1798135901152,0,1]', '{"locations":[[98,"work","f29915623e342q","location","role",{"phones":["555 0105"]},{},97,96,98,1,1798135901152,0,0]]}');
INSERT INTO release_1.items VALUES (97, 96, 'collection', 'whereabouts', 'locations', 97, 96, NULL, NULL, NULL, NULL, '[97,"locations","b8d30658c7692p","whereabouts","collection",{},{},96,96,97,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (98, 97, 'role', 'location', 'work', 98, 96, NULL, NULL, NULL, NULL, '[98,"work","f29915623e342q","location","role",{"phones":["555 0105"]},{},97,96,98,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (49, 25, 'collection', 'mailgroup', 'emails', 49, 17, NULL, NULL, NULL, NULL, '[49,"emails","c040e7e3167e1d","mailgroup","collection",{},{},25,17,49,1,1798088797109,0,0]', NULL);
INSERT INTO release_1.items VALUES (44, 38, 'collection', 'people', 'platform', 54, NULL, NULL, NULL, NULL, NULL, '[44,"platform","e11f7399808f18","people","collection",{},{},38,0,54,2,1798088797109,12,0]', NULL);
INSERT INTO release_1.items VALUES (3, 2, 'role', 'user', 'cy', 3, 3, NULL, '1cy', ' cy utrecht', NULL, '[3,"cy","0d31aac15c893","user","role",{},{"nickname":"cy","firstName":"Cy","initials":"C.","language":"en","fullName":"Cy","formalName":"C."},2,3,3,1,1798088796743,0,0]', '{"locations":[[22,"home","218c47174884m","location","role",{"street":"Kade 3","postalCode":"3511 AA","city":"Utrecht","state":"UT","countryCode":"NL"},{"country":"Netherlands"},21,17,22,1,1798088796991,0,0]]}');
INSERT INTO release_1.items VALUES (7, 6, 'role', 'email', 'work', 7, 5, NULL, NULL, NULL, '{"phrase":"zoe muller"}', '[7,"work","d01682a4b0087","email","role",{"address":"zoe@example.org"},{"locationKey":9,"username":"zoe","domain":"example.org","phrase":"Zoë Müller","language":"en"},6,5,7,1,1798088796769,0,0]', NULL);
INSERT INTO release_1.items VALUES (5, 2, 'role', 'user', 'Zoë Müller', 5, 5, 'zoe-1', '0mullerzoe', ' zoe muller koln example org', '{"name":"zoe muller","nickname":"zoe muller","formalName":"z. muller","firstName":"zoe","surname":"muller","fullName":"zoe muller"}', '[5,"Zoë Müller","4be1f16127aa5","user","role",{"externalId":"zoe-1","firstName":"Zoë","surname":"Müller","fullName":"Zoë Müller"},{"nickname":"Zoë Müller","initials":"Z.","language":"en","formalName":"Z. Müller"},2,5,5,1,1798088796769,0,1]', '{"locations":[[9,"other","6e0d6805fe699","location","role",{"street":"Ring 1","postalCode":"50667","city":"Köln","country":"DE"},{"countryCode":"DE"},8,5,9,2,1798088796769,184,0]],"emails":[[7,"work","d01682a4b0087","email","role",{"address":"zoe@example.org"},{"locationKey":9,"username":"zoe","domain":"example.org","phrase":"Zoë Müller","language":"en"},6,5,7,1,1798088796769,0,0]]}');
INSERT INTO release_1.items VALUES (10, 2, 'role', 'user', '山田太郎', 10, 10, NULL, '1山田太郎', ' 山田太郎 田太郎 太郎 郎 №81355500199 №1355500199 №355500199 №55500199 №5500199 №500199 №00199 №0199 №199', '{"name":"山田太郎","nickname":"山田太郎","firstName":"山田太郎","initials":"山.","formalName":"山.","fullName":"山田太郎"}', '[10,"山田太郎","93a0265de0d1a","user","role",{"fullName":"山田太郎"},{"nickname":"山田太郎","firstName":"山田太郎","initials":"山.","language":"en","formalName":"山."},2,10,10,1,1798088796769,0,0]', '{"locations":[[12,"other","b90ba701641cc","location","role",{"phones":["+81 3 5550 0199"]},{},11,10,12,1,1798088796769,0,0]]}');
INSERT INTO release_1.items VALUES (19, 18, 'role', 'email', 'home', 19, 17, NULL, NULL, NULL, NULL, '[19,"home","6d784345a75ej","email","role",{"address":"ada@example.org","signature":"A.","pgpKey":"ABCD"},{"locationKey":22,"username":"ada","domain":"example.org","phrase":"Ada Marie van Quill","language":"nl","charset":"utf-8"},18,17,19,1,1798088796991,0,0]', NULL);
INSERT INTO release_1.items VALUES (20, 18, 'role', 'email', 'work', 20, 17, NULL, NULL, NULL, NULL, '[20,"work","37417cdeb630k","email","role",{"username":"quill","domain":"work.example.org","location":"work"},{"locationKey":23,"address":"quill@work.example.org","phrase":"Ada Marie van Quill","organization":"Example Works","language":"nl","charset":"utf-8"},18,17,20,2,1798088796991,132,0]', NULL);
INSERT INTO release_1.items VALUES (25, 24, 'role', 'system', 'laptop', 25, 17, NULL, NULL, NULL, NULL, '[25,"laptop","3b7e4bfec688p","system","role",{"username":"ada","password":"sealed1:lwSgWxUDRE9OdK_PgNhmYkHiJOF8KzjVCvu3F9eKcNrKKe0Y9BrJiXI","os":"Plan 9","location":"work"},{"locationKey":23,"hostname":"localhost"},24,17,25,2,1798088796991,132,0]', NULL);
INSERT INTO release_1.items VALUES (27, 26, 'role', 'badge', 'main', 27, 17, NULL, NULL, NULL, NULL, '[27,"main","fbbfceb1ff84r","badge","role",{"serial":"XK7","doors":["front","lab"],"site":"work"},{"siteKey":23,"label":"Ada Marie van Quill, Delft"},26,17,27,2,1798088796991,132,0]', NULL);
INSERT INTO release_1.items VALUES (17, 2, 'role', 'user', 'ada', 17, 17, 'E-7', '0quillada marie', ' ada addy marie van quill utrecht example works delft №31155550100 №1155550100 №155550100 №55550100 №5550100 №550100 №50100 №0100 №100 №5550101 №550101 №50101 №0101 №101 org work xk7', '{"description":"two\nlines, \"quoted\" \\ 😀"}', '[17,"ada","1c3cb0d3f13ch","user","role",{"description":"Two\nlines, \"quoted\" \\ 😀","externalId":"E-7","nickname":"Addy","firstName":"Ada Marie","prefix":"van","surname":"Quill","titles":"MSc","gender":"female","language":"nl","charset":"utf-8","dateOfBirth":"5 April 1966","subject":"sub-ada"},{"initials":"A.M.","courtesy":"Mevrouw","fullName":"Ada Marie van Quill","formalName":"Mevrouw A.M. van Quill MSc","birth":"1966-04-05"},2,17,17,2,1798088796991,152,1]', '{"locations":[[22,"home","218c47174884m","location","role",{"street":"Kade 3","postalCode":"3511 AA","city":"Utrecht","state":"UT","countryCode":"NL"},{"country":"Netherlands"},21,17,22,1,1798088796991,0,0],[23,"work","0535b9b7fbaen","location","role",{"organization":"Example Works","poBox":"12","poBoxPostalCode":"2600 AA","city":"Delft","phones":["+31 15 555 0100"],"faxes":["555 0101"]},{},21,17,23,2,1798088796991,132,0]],"emails":[[19,"home","6d784345a75ej","email","role",{"address":"ada@example.org","signature":"A.","pgpKey":"ABCD"},{"locationKey":22,"username":"ada","domain":"example.org","phrase":"Ada Marie van Quill","language":"nl","charset":"utf-8"},18,17,19,1,1798088796991,0,0],[20,"work","37417cdeb630k","email","role",{"username":"quill","domain":"work.example.org","location":"work"},{"locationKey":23,"address":"quill@work.example.org","phrase":"Ada Marie van Quill","organization":"Example Works","language":"nl","charset":"utf-8"},18,17,20,2,1798088796991,132,0]],"systems":[[25,"laptop","3b7e4bfec688p","system","role",{"username":"ada","password":"sealed1:lwSgWxUDRE9OdK_PgNhmYkHiJOF8KzjVCvu3F9eKcNrKKe0Y9BrJiXI","os":"Plan 9","location":"work"},{"locationKey":23,"hostname":"localhost"},24,17,25,2,1798088796991,132,0]],"badges":[[27,"main","fbbfceb1ff84r","badge","role",{"serial":"XK7","doors":["front","lab"],"site":"work"},{"siteKey":23,"label":"Ada Marie van Quill, Delft"},26,17,27,2,1798088796991,132,0]]}');
INSERT INTO release_1.items VALUES (50, 49, 'role', 'email', 'root', 50, 17, NULL, NULL, NULL, NULL, '[50,"root","fe7193631d991e","email","role",{},{"locationKey":22,"address":"Addy@localhost","username":"Addy","domain":"localhost","phrase":"Ada Marie van Quill","language":"nl","charset":"utf-8"},49,17,50,1,1798088797109,0,0]', NULL);
INSERT INTO release_1.items VALUES (84, 83, 'role', 'location', 'work', 84, 80, NULL, NULL, NULL, NULL, '[84,"work","f02b0e3d66c72c","location","role",{"organization":"Example Works","phones":["+44 20 7946 0101"]},{},83,80,84,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (85, 83, 'role', 'location', 'mobile', 85, 80, NULL, NULL, NULL, NULL, '[85,"mobile","8d0ec0cf65b02d","location","role",{"phones":["07700 900102"]},{},83,80,85,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (86, 2, 'role', 'user', 'Jon O''Brien', 86, 86, 'C-2', '0o''brienjon', ' jon o brien obrien example works №02079460103 №2079460103 №079460103 №79460103 №9460103 №460103 №60103 №0103 №103 org', NULL, '[86,"Jon O''Brien","d0da423157b32e","user","role",{"externalId":"C-2","firstName":"Jon","surname":"O''Brien","fullName":"Jon O''Brien"},{"nickname":"Jon O''Brien","initials":"J.","language":"en","formalName":"J. O''Brien"},2,86,86,1,1798135901152,0,1]', '{"locations":[[90,"work","23d38dcc4e3b2i","location","role",{"organization":"Example Works","phones":["020 7946 0103"]},{},89,86,90,1,1798135901152,0,0]],"emails":[[88,"other","a3b6b37bfe812g","email","role",{"address":"jon@example.org"},{"locationKey":90,"username":"jon","domain":"example.org","phrase":"Jon O''Brien","organization":"Example Works","language":"en"},87,86,88,1,1798135901152,0,0]]}');
INSERT INTO release_1.items VALUES (62, 2, 'role', 'user', 'Imke de Vries', 62, 62, '7d1f0c52-3b0e-4c57-9d55-0a6f3c1e9b01', '0de vriesimke', ' imke de vries example works delft №31155550110 №1155550110 №155550110 №55550110 №5550110 №550110 №50110 №0110 №110 №31155550112 №1155550112 №155550112 №55550112 №5550112 №550112 №50112 №0112 №112 №31655500111 №1655500111 №655500111 №55500111 №5500111 №500111 №00111 №0111 №111 org', NULL, '[62,"Imke de Vries","f14af6ee66e11q","user","role",{"externalId":"7d1f0c52-3b0e-4c57-9d55-0a6f3c1e9b01","firstName":"Imke","surname":"de Vries","fullName":"Imke de Vries","courtesy":"Dr."},{"nickname":"Imke de Vries","initials":"I.","language":"en","formalName":"Dr. I. de Vries"},2,62,62,1,1798135898005,0,1]', '{"locations":[[66,"work","d97f17005f791u","location","role",{"organization":"Example Works","street":"Kade 9","postalCode":"2611 AA","city":"Delft","country":"NL","phones":["+31 15 555 0110"],"faxes":["+31 15 555 0112"]},{"countryCode":"NL"},65,62,66,1,1798135898005,0,0],[67,"mobile","6b37c19ba9f01v","location","role",{"phones":["+31-6-5550-0111"]},{},65,62,67,1,1798135898005,0,0]],"emails":[[64,"work","77b3a4e2e72d1s","email","role",{"address":"imke@example.org","location":"work"},{"locationKey":66,"username":"imke","domain":"example.org","phrase":"Imke de Vries","organization":"Example Works","language":"en"},63,62,64,1,1798135898005,0,0]]}');
INSERT INTO release_1.items VALUES (63, 62, 'collection', 'mailgroup', 'emails', 63, 62, NULL, NULL, NULL, NULL, '[63,"emails","baf79c09d9001r","mailgroup","collection",{},{},62,62,63,1,1798135898005,0,0]', NULL);
INSERT INTO release_1.items VALUES (64, 63, 'role', 'email', 'work', 64, 62, NULL, NULL, NULL, NULL, '[64,"work","77b3a4e2e72d1s","email","role",{"address":"imke@example.org","location":"work"},{"locationKey":66,"username":"imke","domain":"example.org","phrase":"Imke de Vries","organization":"Example Works","language":"en"},63,62,64,1,1798135898005,0,0]', NULL);
INSERT INTO release_1.items VALUES (65, 62, 'collection', 'whereabouts', 'locations', 65, 62, NULL, NULL, NULL, NULL, '[65,"locations","ffb8572d95021t","whereabouts","collection",{},{},62,62,65,1,1798135898005,0,0]', NULL);
INSERT INTO release_1.items VALUES (66, 65, 'role', 'location', 'work', 66, 62, NULL, NULL, NULL, NULL, '[66,"work","d97f17005f791u","location","role",{"organization":"Example Works","street":"Kade 9","postalCode":"2611 AA","city":"Delft","country":"NL","phones":["+31 15 555 0110"],"faxes":["+31 15 555 0112"]},{"countryCode":"NL"},65,62,66,1,1798135898005,0,0]', NULL);
INSERT INTO release_1.items VALUES (67, 65, 'role', 'location', 'mobile', 67, 62, NULL, NULL, NULL, NULL, '[67,"mobile","6b37c19ba9f01v","location","role",{"phones":["+31-6-5550-0111"]},{},65,62,67,1,1798135898005,0,0]', NULL);
INSERT INTO release_1.items VALUES (74, 2, 'role', 'user', 'Maria del Carmen Ruiz Soto', 74, 74, NULL, '1maria del carmen ruiz soto', ' maria del carmen ruiz soto', NULL, '[74,"Maria del Carmen Ruiz Soto","9925d031f9dd22","user","role",{"fullName":"Maria del Carmen Ruiz Soto"},{"nickname":"Maria del Carmen Ruiz Soto","firstName":"Maria del Carmen Ruiz Soto","initials":"M.D.C.R.S.","language":"en","formalName":"M.D.C.R.S."},2,74,74,1,1798135898005,0,1]', '{"locations":[[76,"other","23e7ebc535ec24","location","role",{"phones":["ask at the desk"]},{},75,74,76,1,1798135898005,0,0]]}');
INSERT INTO release_1.items VALUES (75, 74, 'collection', 'whereabouts', 'locations', 75, 74, NULL, NULL, NULL, NULL, '[75,"locations","0de53f660f9623","whereabouts","collection",{},{},74,74,75,1,1798135898005,0,0]', NULL);
INSERT INTO release_1.items VALUES (76, 75, 'role', 'location', 'other', 76, 74, NULL, NULL, NULL, NULL, '[76,"other","23e7ebc535ec24","location","role",{"phones":["ask at the desk"]},{},75,74,76,1,1798135898005,0,0]', NULL);
INSERT INTO release_1.items VALUES (78, 1, 'collection', 'people', 'research', 78, NULL, NULL, NULL, NULL, NULL, '[78,"research","537f766b62a126","people","collection",{},{},1,0,78,1,1798135898005,0,0]', NULL);
INSERT INTO release_1.items VALUES (80, 2, 'role', 'user', 'Priya Natarajan', 80, 80, 'C-1', '0natarajanpriya', ' priya natarajan example works №442079460101 №42079460101 №2079460101 №079460101 №79460101 №9460101 №460101 №60101 №0101 №101 №07700900102 №7700900102 №700900102 №00900102 №0900102 №900102 №00102 №0102 №102 org', NULL, '[80,"Priya Natarajan","16cbaf4d44b128","user","role",{"externalId":"C-1","firstName":"Priya","surname":"Natarajan","fullName":"Priya Natarajan"},{"nickname":"Priya Natarajan","initials":"P.","language":"en","formalName":"P. Natarajan"},2,80,80,1,1798135901152,0,1]', '{"locations":[[84,"work","f02b0e3d66c72c","location","role",{"organization":"Example Works","phones":["+44 20 7946 0101"]},{},83,80,84,1,1798135901152,0,0],[85,"mobile","8d0ec0cf65b02d","location","role",{"phones":["07700 900102"]},{},83,80,85,1,1798135901152,0,0]],"emails":[[82,"other","8f020ce81e262a","email","role",{"address":"priya@example.org"},{"locationKey":84,"username":"priya","domain":"example.org","phrase":"Priya Natarajan","organization":"Example Works","language":"en"},81,80,82,1,1798135901152,0,0]]}');
INSERT INTO release_1.items VALUES (81, 80, 'collection', 'mailgroup', 'emails', 81, 80, NULL, NULL, NULL, NULL, '[81,"emails","4d52b3ffd54c29","mailgroup","collection",{},{},80,80,81,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (82, 81, 'role', 'email', 'other', 82, 80, NULL, NULL, NULL, NULL, '[82,"other","8f020ce81e262a","email","role",{"address":"priya@example.org"},{"locationKey":84,"username":"priya","domain":"example.org","phrase":"Priya Natarajan","organization":"Example Works","language":"en"},81,80,82,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (83, 80, 'collection', 'whereabouts', 'locations', 83, 80, NULL, NULL, NULL, NULL, '[83,"locations","ad648722f5182b","whereabouts","collection",{},{},80,80,83,1,1798135901152,0,0]', NULL);
INSERT INTO release_1.items VALUES (101, 100, 'collection', 'mailgroup', 'emails', 101, 100, NULL, NULL, NULL, NULL, '[101,"emails","920ac350d62e2t","mailgroup","collection",{},{},100,100,101,1,1798135903865,0,0]', NULL);
INSERT INTO release_1.items VALUES (102, 101, 'role', 'email', 'other', 102, 100, NULL, NULL, NULL, NULL, '[102,"other","6acb7712207f2u","email","role",{"address":"lena@example.org"},{"locationKey":104,"username":"lena","domain":"example.org","phrase":"Lena Berg","language":"en"},101,100,102,1,1798135903865,0,0]', NULL);
INSERT INTO release_1.items VALUES (103, 100, 'collection', 'whereabouts', 'locations', 103, 100, NULL, NULL, NULL, NULL, '[103,"locations","2c786b5f16002v","whereabouts","collection",{},{},100,100,103,1,1798135903865,0,0]', NULL);
INSERT INTO release_1.items VALUES (104, 103, 'role', 'location', 'mobile', 104, 100, NULL, NULL, NULL, NULL, '[104,"mobile","9b9172599cab2w","location","role",{"phones":["+49 151 5550 0121"]},{},103,100,104,1,1798135903865,0,0]', NULL);
INSERT INTO release_1.items VALUES (106, 105, 'collection', 'mailgroup', 'emails', 106, 105, NULL, NULL, NULL, NULL, '[106,"emails","5d733e41b5012y","mailgroup","collection",{},{},105,105,106,1,1798135903865,0,0]', NULL);
INSERT INTO release_1.items VALUES (107, 106, 'role', 'email', 'other', 107, 105, NULL, NULL, NULL, NULL, '[107,"other","51352b6ed13d2z","email","role",{"address":"karl@example.org"},{"locationKey":109,"username":"karl","domain":"example.org","phrase":"Karl von Stein","organization":"Example Works","language":"en"},106,105,107,1,1798135903865,0,0]', NULL);
INSERT INTO release_1.items VALUES (108, 105, 'collection', 'whereabouts', 'locations', 108, 105, NULL, NULL, NULL, NULL, '[108,"locations","c6862dd90c9830","whereabouts","collection",{},{},105,105,108,1,1798135903865,0,0]', NULL);
INSERT INTO release_1.items VALUES (109, 108, 'role', 'location', 'work', 109, 105, NULL, NULL, NULL, NULL, '[109,"work","4b2ad00441ed31","location","role",{"organization":"Example Works","city":"Berlin","phones":["+49 30 5550 0120"],"faxes":["+49 30 5550 0129"]},{},108,105,109,1,1798135903865,0,0]', NULL);
INSERT INTO release_1.items VALUES (110, 2, 'role', 'user', 'Wei Chen', 110, 110, 'cn=wei chen,ou=people,dc=example,dc=org', '1wei chen', ' wei chen №55500122 №5500122 №500122 №00122 №0122 №122', NULL, '[110,"Wei Chen","795a1278af6632","user","role",{"externalId":"cn=wei chen,ou=people,dc=example,dc=org","fullName":"Wei Chen"},{"nickname":"Wei Chen","firstName":"Wei Chen","initials":"W.C.","language":"en","formalName":"W.C."},2,110,110,1,1798135903865,0,1]', '{"locations":[[112,"work","1ce32f5af9b534","location","role",{"phones":["5550 0122"]},{},111,110,112,1,1798135903865,0,0]]}');
INSERT INTO release_1.items VALUES (111, 110, 'collection', 'whereabouts', 'locations', 111, 110, NULL, NULL, NULL, NULL, '[111,"locations","75a5c9d7ca8433","whereabouts","collection",{},{},110,110,111,1,1798135903865,0,0]', NULL);
INSERT INTO release_1.items VALUES (112, 111, 'role', 'location', 'work', 112, 110, NULL, NULL, NULL, NULL, '[112,"work","1ce32f5af9b534","location","role",{"phones":["5550 0122"]},{},111,110,112,1,1798135903865,0,0]', NULL);
INSERT INTO release_1.items VALUES (114, 1, 'collection', 'people', 'operations', 114, NULL, NULL, NULL, NULL, NULL, '[114,"operations","37e6e97ba4aa36","people","collection",{},{},1,0,114,1,1798135903865,0,0]', NULL);
INSERT INTO release_1.items VALUES (100, 2, 'role', 'user', 'lena', 100, 100, 'uid=lena,ou=people,dc=example,dc=org', '0berglena', ' lena berg №4915155500121 №915155500121 №15155500121 №5155500121 №155500121 №55500121 №5500121 №500121 №00121 №0121 №121 example org', NULL, '[100,"lena","7371aab9c7b52s","user","role",{"externalId":"uid=lena,ou=people,dc=example,dc=org","firstName":"Lena","surname":"Berg","fullName":"Lena Berg"},{"nickname":"lena","initials":"L.","language":"en","formalName":"L. Berg"},2,100,100,2,1798135903865,18537,1]', '{"locations":[[104,"mobile","9b9172599cab2w","location","role",{"phones":["+49 151 5550 0121"]},{},103,100,104,1,1798135903865,0,0]],"emails":[[102,"other","6acb7712207f2u","email","role",{"address":"lena@example.org"},{"locationKey":104,"username":"lena","domain":"example.org","phrase":"Lena Berg","language":"en"},101,100,102,1,1798135903865,0,0]]}');
INSERT INTO release_1.items VALUES (125, 105, 'collection', 'wallet', 'badges', 125, 105, NULL, NULL, NULL, NULL, '[125,"badges","5e3a591986413h","wallet","collection",{},{},105,105,125,1,1798135922582,0,0]', NULL);
INSERT INTO release_1.items VALUES (127, 125, 'role', 'badge', 'main', 127, 105, NULL, NULL, NULL, NULL, '[127,"main","35ca12fd723c3j","badge","role",{"serial":"XK8"},{"label":"Karl von Stein, undefined"},125,105,127,1,1798135922582,0,0]', NULL);
INSERT INTO release_1.items VALUES (105, 2, 'role', 'user', 'karl', 105, 105, '0b9e6a34-5c1d-4f7a-8e22-6d4c2a1f7c02', '0von steinkarl', ' karl von stein example works berlin №493055500120 №93055500120 №3055500120 №055500120 №55500120 №5500120 №500120 №00120 №0120 №120 №493055500129 №93055500129 №3055500129 №055500129 №55500129 №5500129 №500129 №00129 №0129 №129 org xk8', NULL, '[105,"karl","0a4fcd56d4672x","user","role",{"externalId":"0b9e6a34-5c1d-4f7a-8e22-6d4c2a1f7c02","firstName":"Karl","surname":"von Stein","fullName":"Karl von Stein"},{"nickname":"karl","initials":"K.","language":"en","formalName":"K. von Stein"},2,105,105,1,1798135903865,0,1]', '{"locations":[[109,"work","4b2ad00441ed31","location","role",{"organization":"Example Works","city":"Berlin","phones":["+49 30 5550 0120"],"faxes":["+49 30 5550 0129"]},{},108,105,109,1,1798135903865,0,0]],"emails":[[107,"other","51352b6ed13d2z","email","role",{"address":"karl@example.org"},{"locationKey":109,"username":"karl","domain":"example.org","phrase":"Karl von Stein","organization":"Example Works","language":"en"},106,105,107,1,1798135903865,0,0]],"badges":[[127,"main","35ca12fd723c3j","badge","role",{"serial":"XK8"},{"label":"Karl von Stein, undefined"},125,105,127,1,1798135922582,0,0]]}');
INSERT INTO release_1.items VALUES (133, 2, 'role', 'user', 'whole', 133, 133, 'E-8', '1whole', ' whole anna maria van der berg', NULL, '[133,"whole","9d0517a1eb093p","user","role",{"externalId":"E-8","fullName":"Anna Maria van der Berg"},{"nickname":"whole","firstName":"Whole","initials":"W.","language":"en","formalName":"W."},2,133,133,1,1798135922688,0,0]', '{}');


--
-- Data for Name: links; Type: TABLE DATA; Schema: release_1; Owner: -
--

INSERT INTO release_1.links VALUES (14, 5, 15, 'Zoë Müller');
INSERT INTO release_1.links VALUES (38, 29, 40, 'bo');
INSERT INTO release_1.links VALUES (38, 17, 42, 'ada');
INSERT INTO release_1.links VALUES (46, 20, 47, 'work');
INSERT INTO release_1.links VALUES (52, 22, 53, 'home');
INSERT INTO release_1.links VALUES (44, 3, 45, 'cy');
INSERT INTO release_1.links VALUES (78, 62, 79, 'Imke de Vries');
INSERT INTO release_1.links VALUES (114, 105, 115, 'karl');
INSERT INTO release_1.links VALUES (114, 100, 116, 'lena');


--
-- Data for Name: log; Type: TABLE DATA; Schema: release_1; Owner: -
--

INSERT INTO release_1.log VALUES (1, '{"transaction":"0558f7d65650d","at":1798088796769,"changes":[["ADDED","4be1f16127aa5","user",[2,5],["users","Zoë Müller"],{"given":{"externalId":"zoe-1","firstName":"Zoë","surname":"Müller","fullName":"Zoë Müller"}},0,"attached"],["ADDED","83fc95de79556","mailgroup",[2,5,6],["users","Zoë Müller","emails"]],["ADDED","d01682a4b0087","email",[2,5,6,7],["users","Zoë Müller","emails","work"],{"given":{"address":"zoe@example.org"}}],["ADDED","327c360c24f58","whereabouts",[2,5,8],["users","Zoë Müller","locations"]],["ADDED","6e0d6805fe699","location",[2,5,8,9],["users","Zoë Müller","locations","other"],{"given":{"street":"Ring 1","postalCode":"50667","city":"Bonn","country":"DE"}}],["ADDED","93a0265de0d1a","user",[2,10],["users","山田太郎"],{"given":{"fullName":"山田太郎"}}],["ADDED","69d5bb973806b","whereabouts",[2,10,11],["users","山田太郎","locations"]],["ADDED","b90ba701641cc","location",[2,10,11,12],["users","山田太郎","locations","other"],{"given":{"phones":["+81 3 5550 0199"]}}],["ADDED","291b5bfe4a41e","people",[14],["friends"]],["LINKED","291b5bfe4a41e","people",[14],["friends"],{"role":"4be1f16127aa5","position":15}]]}', '{"0":{"after":[{"key":"x-hobby","values":["chess"]}]}}');
INSERT INTO release_1.log VALUES (2, '{"transaction":"cd69f88088a6g","at":1798088796953,"changes":[["UPDATED","6e0d6805fe699","location",[2,5,8,9],["users","Zoë Müller","locations","other"],{"given":{"city":"Köln"}},{"given":{"city":"Bonn"}}],["SUPPLIED","4be1f16127aa5","user",[5],[],{"digest":"lnUb75q7VqjtDqfQJ-AlGw"},0,"attached"]]}', '{"1":{"provenance":{"marks":["RIKwNAExIJyGqlSHmaZQYw"],"supplies":[{"origin":"vcard","scope":"key","fingerprint":"RIKwNAExIJyGqlSHmaZQYw","fields":["externalId","firstName","surname","fullName"],"attributes":["x-hobby"],"roles":[{"key":7,"type":"email","name":"work","fields":["address"],"attributes":[]},{"key":9,"type":"location","name":"other","fields":["street","postalCode","city","country"],"attributes":[]}],"links":[[14,5]]}]}}}');
INSERT INTO release_1.log VALUES (3, '{"transaction":"51ece0833fc9s","at":1798088796991,"actor":"script","changes":[["ADDED","1c3cb0d3f13ch","user",[2,17],["users","ada"],{"given":{"description":"Two\nlines, \"quoted\" \\ 😀","externalId":"E-7","nickname":"Addy","firstName":"Ada Marie","prefix":"van","surname":"Quill","titles":"PhD","gender":"female","language":"nl","charset":"utf-8","dateOfBirth":"5 April 1966","subject":"sub-ada"}},0,"attached"],["ADDED","f4ea3663f501i","mailgroup",[2,17,18],["users","ada","emails"]],["ADDED","6d784345a75ej","email",[2,17,18,19],["users","ada","emails","home"],{"given":{"address":"ada@example.org","signature":"A.","pgpKey":"ABCD"}}],["ADDED","37417cdeb630k","email",[2,17,18,20],["users","ada","emails","work"],{"given":{"username":"quill","domain":"work.example.org","location":"office"}}],["ADDED","91e2e82d5682l","whereabouts",[2,17,21],["users","ada","locations"]],["ADDED","218c47174884m","location",[2,17,21,22],["users","ada","locations","home"],{"given":{"street":"Kade 3","postalCode":"3511 AA","city":"Utrecht","state":"UT","countryCode":"NL"}}],["ADDED","0535b9b7fbaen","location",[2,17,21,23],["users","ada","locations","office"],{"given":{"organization":"Example Works","poBox":"12","poBoxPostalCode":"2600 AA","city":"Delft","phones":["+31 15 555 0100"],"faxes":["555 0101"]}}],["ADDED","43491ca4ed05o","network",[2,17,24],["users","ada","systems"]],["ADDED","3b7e4bfec688p","system",[2,17,24,25],["users","ada","systems","laptop"],{"given":{"username":"ada","password":"sealed1:lwSgWxUDRE9OdK_PgNhmYkHiJOF8KzjVCvu3F9eKcNrKKe0Y9BrJiXI","os":"Plan 9","location":"office"}}],["ADDED","c68a13a936c3q","wallet",[2,17,26],["users","ada","badges"]],["ADDED","fbbfceb1ff84r","badge",[2,17,26,27],["users","ada","badges","main"],{"given":{"serial":"XK7","doors":["front","lab"],"site":"office"}}],["ADDED","b50bd503229ct","user",[2,29],["users","bo"],{"given":{}}]]}', '{"0":{"after":[{"key":"pet","values":["Chât","dog"]}]}}');
INSERT INTO release_1.log VALUES (4, '{"transaction":"cd397c3a9595x","at":1798088797103,"actor":"script","changes":[["ADDED","17a11518a771u","user",[2,30],["users","di"],{"given":{}},0,"attached"],["ADDED","f76b371da0a5v","network",[2,30,31],["users","di","systems"]],["ADDED","1d5a310f77b2w","system",[2,30,31,32],["users","di","systems","vpn"],{"given":{"password":"sealed1:hufpn7kNkKap9H5b9OmxtM9VOpyVWu2dgyiTN0NLAqipfw"}}]]}', '{"0":{"after":[{"key":"note","values":["Left."]}]}}');
INSERT INTO release_1.log VALUES (5, '{"transaction":"b985849da86f11","at":1798088797107,"actor":"script","changes":[["ERASED","","",[],[]],["ERASED","","",[],[]],["ERASED","","",[],[]]]}', NULL);
INSERT INTO release_1.log VALUES (6, '{"transaction":"efa475158a3213","at":1798088797109,"actor":"script","changes":[["ADDED","46baf9cbbd0112","people",[38],["engineering"],{"given":{"description":"Builders"}}],["LINKED","46baf9cbbd0112","people",[38],["engineering"],{"role":"b50bd503229ct","position":40}],["LINKED","46baf9cbbd0112","people",[38],["engineering"],{"role":"17a11518a771u","position":41}],["LINKED","46baf9cbbd0112","people",[38],["engineering"],{"role":"1c3cb0d3f13ch","position":42}],["ERASED","","",[],[]],["ADDED","e11f7399808f18","people",[44],["platform"]],["LINKED","e11f7399808f18","people",[44],["platform"],{"role":"0d31aac15c893","position":45}],["ADDED","21eb18dbca7f1a","mailgroup",[46],["announce"]],["LINKED","21eb18dbca7f1a","mailgroup",[46],["announce"],{"role":"37417cdeb630k","position":47}],["ADDED","48740636754b1c","email",[46,48],["announce","guest@example.org"],{"given":{"address":"guest@example.org"}}],["ADDED","c040e7e3167e1d","mailgroup",[2,17,24,25,49],["users","ada","systems","laptop","emails"]],["ADDED","fe7193631d991e","email",[2,17,24,25,49,50],["users","ada","systems","laptop","emails","root"],{"given":{}}],["ADDED","f4b03be4cee81f","wallet",[51],["spare badges"]],["ADDED","acb1016e25341g","whereabouts",[2,3,52],["users","cy","locations"]],["LINKED","acb1016e25341g","whereabouts",[2,3,52],["users","cy","locations"],{"role":"218c47174884m","position":53}]]}', NULL);
INSERT INTO release_1.log VALUES (7, '{"transaction":"6eb34e9501691j","at":1798088797121,"actor":"script","changes":[["MOVED","e11f7399808f18","people",[38,44],["engineering","platform"],0,{"line":{"keys":[44],"path":["platform"]},"position":44}]]}', NULL);
INSERT INTO release_1.log VALUES (8, '{"transaction":"b8e622a244481k","at":1798088797123,"actor":"script","changes":[["RENAMED","0535b9b7fbaen","location",[2,17,21,23],["users","ada","locations","work"],{"name":"work"},{"name":"office"}],["UPDATED","37417cdeb630k","email",[2,17,18,20],["users","ada","emails","work"],{"given":{"location":"work"}},{"given":{"location":"office"}}],["UPDATED","3b7e4bfec688p","system",[2,17,24,25],["users","ada","systems","laptop"],{"given":{"location":"work"}},{"given":{"location":"office"}}],["UPDATED","fbbfceb1ff84r","badge",[2,17,26,27],["users","ada","badges","main"],{"given":{"site":"work"}},{"given":{"site":"office"}}]]}', NULL);
INSERT INTO release_1.log VALUES (9, '{"transaction":"7f06018e811c1l","at":1798088797143,"actor":"script","changes":[["UPDATED","1c3cb0d3f13ch","user",[2,17],["users","ada"],{"given":{"titles":"MSc"}},{"given":{"titles":"PhD"}},"attached"]]}', '{"0":{"before":[],"after":[{"key":"desk","values":["4"]}],"order":["pet"]}}');
INSERT INTO release_1.log VALUES (10, '{"transaction":"bed2e145a9ff1m","at":1798088797151,"actor":"script","changes":[["UPDATED","b50bd503229ct","user",[2,29],["users","bo"],{"given":{"surname":"Second"}},{"given":{}}],["REPLACED","b50bd503229ct","user",[29],[]]]}', NULL);
INSERT INTO release_1.log VALUES (11, '{"transaction":"73a6597948811o","at":1798088797155,"actor":"script","changes":[["UNLINKED","46baf9cbbd0112","people",[38],["engineering"],0,{"role":"17a11518a771u","position":41}],["REMOVED","1d5a310f77b2w","system",[2,30,31,32],["users","di","systems","vpn"],0,{"given":{"password":"sealed1:hufpn7kNkKap9H5b9OmxtM9VOpyVWu2dgyiTN0NLAqipfw"},"position":32,"version":1,"createdAt":1798088797103}],["REMOVED","f76b371da0a5v","network",[2,30,31],["users","di","systems"],0,{"given":{},"position":31,"version":1,"createdAt":1798088797103}],["REMOVED","17a11518a771u","user",[2,30],["users","di"],0,{"given":{},"position":30,"version":1,"createdAt":1798088797103},"attached"]]}', '{"3":{"before":[{"key":"note","values":["Left."]}]}}');
INSERT INTO release_1.log VALUES (12, '{"transaction":"abcb0dd181111p","at":1798088797159,"changes":[["UNLINKED","46baf9cbbd0112","people",[38],["engineering"],0,{"role":"281e7b6d69f0y"},"erased"],["REMOVED","e8e0bcd29f6610","email",[2,34,35,36],[],0,0,"erased"],["REMOVED","6011ea736812z","mailgroup",[2,34,35],[],0,0,"erased"],["REMOVED","281e7b6d69f0y","user",[2,34],[],0,0,"erased"]]}', NULL);
INSERT INTO release_1.log VALUES (13, '{"transaction":"749862a56e0425","at":1798135898005,"changes":[["ADDED","f14af6ee66e11q","user",[2,62],["users","Imke de Vries"],{"given":{"externalId":"7d1f0c52-3b0e-4c57-9d55-0a6f3c1e9b01","firstName":"Imke","surname":"de Vries","fullName":"Imke de Vries","courtesy":"Dr."}},0,"attached"],["ADDED","baf79c09d9001r","mailgroup",[2,62,63],["users","Imke de Vries","emails"]],["ADDED","77b3a4e2e72d1s","email",[2,62,63,64],["users","Imke de Vries","emails","work"],{"given":{"address":"imke@example.org","location":"work"}}],["ADDED","ffb8572d95021t","whereabouts",[2,62,65],["users","Imke de Vries","locations"]],["ADDED","d97f17005f791u","location",[2,62,65,66],["users","Imke de Vries","locations","work"],{"given":{"organization":"Example Works","street":"Kade 9","postalCode":"2611 AA","city":"Delft","country":"NL","phones":["+31 15 555 0110"],"faxes":["+31 15 555 0112"]}}],["ADDED","6b37c19ba9f01v","location",[2,62,65,67],["users","Imke de Vries","locations","mobile"],{"given":{"phones":["+31-6-5550-0111"]}}],["ADDED","98a8a5b7967c1w","user",[2,68],["users","Tomás Okafor"],{"given":{"externalId":"V-2","firstName":"Tomás","surname":"Okafor","fullName":"Tomás Okafor","dateOfBirth":"1988-02-29"}},0,"attached"],["ADDED","af5dd4e50fc71x","mailgroup",[2,68,69],["users","Tomás Okafor","emails"]],["ADDED","ca33c50406b41y","email",[2,68,69,70],["users","Tomás Okafor","emails","other"],{"given":{"address":"tomas@example.org"}}],["ADDED","da7f0c7ff4801z","whereabouts",[2,68,71],["users","Tomás Okafor","locations"]],["ADDED","2919716cea1c20","location",[2,68,71,72],["users","Tomás Okafor","locations","home"],{"given":{"phones":["015 555 0113 ext. 4"]}}],["ADDED","95c3691ab3ca21","location",[2,68,71,73],["users","Tomás Okafor","locations","work"],{"given":{"organization":"Example Works"}}],["ADDED","9925d031f9dd22","user",[2,74],["users","Maria del Carmen Ruiz Soto"],{"given":{"fullName":"Maria del Carmen Ruiz Soto"}},0,"attached"],["ADDED","0de53f660f9623","whereabouts",[2,74,75],["users","Maria del Carmen Ruiz Soto","locations"]],["ADDED","23e7ebc535ec24","location",[2,74,75,76],["users","Maria del Carmen Ruiz Soto","locations","other"],{"given":{"phones":["ask at the desk"]}}],["ADDED","537f766b62a126","people",[78],["research"]],["LINKED","537f766b62a126","people",[78],["research"],{"role":"f14af6ee66e11q","position":79}]]}', '{"0":{"after":[{"key":"title","values":["Head of Research"]},{"key":"role","values":["Director"]},{"key":"photo","values":["data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="]},{"key":"department","values":["Research","Optics"]}]},"6":{"after":[{"key":"title","values":["Optician"]},{"key":"related","values":["urn:uuid:7d1f0c52-3b0e-4c57-9d55-0a6f3c1e9b01"]},{"key":"related;parameters","values":["TYPE=co-worker"]},{"key":"x-manager","values":["Imke de Vries"]},{"key":"photo","values":["data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="]},{"key":"department","values":["Research"]}]},"12":{"after":[{"key":"photo","values":["https://photos.example.org/maria.jpg"]}]}}');
INSERT INTO release_1.log VALUES (14, '{"transaction":"0de8377945462r","at":1798135901152,"changes":[["ADDED","16cbaf4d44b128","user",[2,80],["users","Priya Natarajan"],{"given":{"externalId":"C-1","firstName":"Priya","surname":"Natarajan","fullName":"Priya Natarajan"}},0,"attached"],["ADDED","4d52b3ffd54c29","mailgroup",[2,80,81],["users","Priya Natarajan","emails"]],["ADDED","8f020ce81e262a","email",[2,80,81,82],["users","Priya Natarajan","emails","other"],{"given":{"address":"priya@example.org"}}],["ADDED","ad648722f5182b","whereabouts",[2,80,83],["users","Priya Natarajan","locations"]],["ADDED","f02b0e3d66c72c","location",[2,80,83,84],["users","Priya Natarajan","locations","work"],{"given":{"organization":"Example Works","phones":["+44 20 7946 0101"]}}],["ADDED","8d0ec0cf65b02d","location",[2,80,83,85],["users","Priya Natarajan","locations","mobile"],{"given":{"phones":["07700 900102"]}}],["ADDED","d0da423157b32e","user",[2,86],["users","Jon O''Brien"],{"given":{"externalId":"C-2","firstName":"Jon","surname":"O''Brien","fullName":"Jon O''Brien"}},0,"attached"],["ADDED","f959ed56cffe2f","mailgroup",[2,86,87],["users","Jon O''Brien","emails"]],["ADDED","a3b6b37bfe812g","email",[2,86,87,88],["users","Jon O''Brien","emails","other"],{"given":{"address":"jon@example.org"}}],["ADDED","0683ec25911e2h","whereabouts",[2,86,89],["users","Jon O''Brien","locations"]],["ADDED","23d38dcc4e3b2i","location",[2,86,89,90],["users","Jon O''Brien","locations","work"],{"given":{"organization":"Example Works","phones":["020 7946 0103"]}}],["ADDED","67bf33d0c3082j","user",[2,91],["users","Nguyễn Văn An"],{"given":{"externalId":"C-3","fullName":"Nguyễn Văn An"}},0,"attached"],["ADDED","005ef7c920412k","mailgroup",[2,91,92],["users","Nguyễn Văn An","emails"]],["ADDED","87ed6603ed6e2l","email",[2,91,92,93],["users","Nguyễn Văn An","emails","other"],{"given":{"address":"an@example.org"}}],["ADDED","cafa0975992d2m","whereabouts",[2,91,94],["users","Nguyễn Văn An","locations"]],["ADDED","0a34c128399d2n","location",[2,91,94,95],["users","Nguyễn Văn An","locations","mobile"],{"given":{"phones":["+84 90 555 0104"]}}],["ADDED","1d65820a10532o","user",[2,96],["users","Sukarno"],{"given":{"fullName":"Sukarno"}},0,"attached"],["ADDED","b8d30658c7692p","whereabouts",[2,96,97],["users","Sukarno","locations"]],["ADDED","f29915623e342q","location",[2,96,97,98],["users","Sukarno","locations","work"],{"given":{"phones":["555 0105"]}}]]}', '{"0":{"after":[{"key":"title","values":["Finance Director"]},{"key":"department","values":["Finance"]},{"key":"photo","values":["https://photos.example.org/priya.jpg"]}]},"6":{"after":[{"key":"title","values":["Clerk, Payroll"]},{"key":"department","values":["Finance"]},{"key":"Manager","values":["priya@example.org"]}]},"11":{"after":[{"key":"title","values":["Auditor"]},{"key":"department","values":["Finance"]},{"key":"Manager","values":["Priya Natarajan"]}]},"16":{"after":[{"key":"title","values":["Driver"]},{"key":"department","values":["Transport"]},{"key":"Manager","values":["Somebody Unknown"]}]}}');
INSERT INTO release_1.log VALUES (15, '{"transaction":"f48d27b72d5a35","at":1798135903865,"changes":[["ADDED","7371aab9c7b52s","user",[2,100],["users","lena"],{"given":{"externalId":"uid=lena,ou=people,dc=example,dc=org","firstName":"Lena","surname":"Berg","fullName":"Lena Berg"}},0,"attached"],["ADDED","920ac350d62e2t","mailgroup",[2,100,101],["users","lena","emails"]],["ADDED","6acb7712207f2u","email",[2,100,101,102],["users","lena","emails","other"],{"given":{"address":"lena@example.org"}}],["ADDED","2c786b5f16002v","whereabouts",[2,100,103],["users","lena","locations"]],["ADDED","9b9172599cab2w","location",[2,100,103,104],["users","lena","locations","mobile"],{"given":{"phones":["+49 151 5550 0121"]}}],["ADDED","0a4fcd56d4672x","user",[2,105],["users","karl"],{"given":{"externalId":"0b9e6a34-5c1d-4f7a-8e22-6d4c2a1f7c02","firstName":"Karl","surname":"von Stein","fullName":"Karl von Stein"}},0,"attached"],["ADDED","5d733e41b5012y","mailgroup",[2,105,106],["users","karl","emails"]],["ADDED","51352b6ed13d2z","email",[2,105,106,107],["users","karl","emails","other"],{"given":{"address":"karl@example.org"}}],["ADDED","c6862dd90c9830","whereabouts",[2,105,108],["users","karl","locations"]],["ADDED","4b2ad00441ed31","location",[2,105,108,109],["users","karl","locations","work"],{"given":{"organization":"Example Works","city":"Berlin","phones":["+49 30 5550 0120"],"faxes":["+49 30 5550 0129"]}}],["ADDED","795a1278af6632","user",[2,110],["users","Wei Chen"],{"given":{"externalId":"cn=wei chen,ou=people,dc=example,dc=org","fullName":"Wei Chen"}},0,"attached"],["ADDED","75a5c9d7ca8433","whereabouts",[2,110,111],["users","Wei Chen","locations"]],["ADDED","1ce32f5af9b534","location",[2,110,111,112],["users","Wei Chen","locations","work"],{"given":{"phones":["5550 0122"]}}],["ADDED","37e6e97ba4aa36","people",[114],["operations"]],["LINKED","37e6e97ba4aa36","people",[114],["operations"],{"role":"0a4fcd56d4672x","position":115}],["LINKED","37e6e97ba4aa36","people",[114],["operations"],{"role":"7371aab9c7b52s","position":116}],["SUPPLIED","37e6e97ba4aa36","people",[114],[],{"digest":"bTJIYZjm6hNpxNc7MwNmIw"}]]}', '{"0":{"after":[{"key":"title","values":["Engineer"]},{"key":"department","values":["Operations"]},{"key":"departmentNumber","values":["42"]},{"key":"employeeNumber","values":["1002"]},{"key":"employeeType","values":["contractor"]},{"key":"manager","values":["uid=karl,ou=people,dc=example,dc=org"]}]},"5":{"after":[{"key":"title","values":["Head of Operations","Fire Warden"]},{"key":"department","values":["Operations"]},{"key":"employeeNumber","values":["1001"]},{"key":"photo","values":["data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="]}]},"10":{"after":[{"key":"manager","values":["uid=gone,ou=people,dc=example,dc=org"]}]}}');
INSERT INTO release_1.log VALUES (16, '{"transaction":"3bcc7f02968939","at":1798135922402,"actor":"admin","changes":[["UPDATED","7371aab9c7b52s","user",[2,100],["users","lena"],{"given":{}},{"given":{}},"attached"]]}', '{"0":{"before":[{"key":"title","values":["Engineer"]}],"after":[{"key":"title","values":["Senior Engineer"]}],"order":["title","department","departmentNumber","employeeNumber","employeeType","manager"]}}');
INSERT INTO release_1.log VALUES (17, '{"transaction":"88d8d6579dd23i","at":1798135922582,"actor":"admin","changes":[["ADDED","5e3a591986413h","wallet",[2,105,125],["users","karl","badges"]],["ADDED","35ca12fd723c3j","badge",[2,105,125,127],["users","karl","badges","main"],{"given":{"serial":"XK8"}}]]}', NULL);
INSERT INTO release_1.log VALUES (18, '{"transaction":"3bc61f7c346d3q","at":1798135922688,"actor":"admin","changes":[["ADDED","9d0517a1eb093p","user",[2,133],["users","whole"],{"given":{"externalId":"E-8","fullName":"Anna Maria van der Berg"}}]]}', NULL);
INSERT INTO release_1.log VALUES (19, '{"transaction":"d5ca34caf0083x","at":1798135922738,"actor":"admin","changes":[["REMOVED","95c3691ab3ca21","location",[2,68,71,73],["users","Tomás Okafor","locations","work"],0,{"given":{"organization":"Example Works"},"position":73,"version":1,"createdAt":1798135898005}],["REMOVED","2919716cea1c20","location",[2,68,71,72],["users","Tomás Okafor","locations","home"],0,{"given":{"phones":["015 555 0113 ext. 4"]},"position":72,"version":1,"createdAt":1798135898005}],["REMOVED","ca33c50406b41y","email",[2,68,69,70],["users","Tomás Okafor","emails","other"],0,{"given":{"address":"tomas@example.org"},"position":70,"version":1,"createdAt":1798135898005}],["REMOVED","da7f0c7ff4801z","whereabouts",[2,68,71],["users","Tomás Okafor","locations"],0,{"given":{},"position":71,"version":1,"createdAt":1798135898005}],["REMOVED","af5dd4e50fc71x","mailgroup",[2,68,69],["users","Tomás Okafor","emails"],0,{"given":{},"position":69,"version":1,"createdAt":1798135898005}],["REMOVED","98a8a5b7967c1w","user",[2,68],["users","Tomás Okafor"],0,{"given":{"externalId":"V-2","firstName":"Tomás","surname":"Okafor","fullName":"Tomás Okafor","dateOfBirth":"1988-02-29"},"position":68,"version":1,"createdAt":1798135898005},"attached"]]}', '{"5":{"before":[{"key":"title","values":["Optician"]},{"key":"related","values":["urn:uuid:7d1f0c52-3b0e-4c57-9d55-0a6f3c1e9b01"]},{"key":"related;parameters","values":["TYPE=co-worker"]},{"key":"x-manager","values":["Imke de Vries"]},{"key":"photo","values":["data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="]},{"key":"department","values":["Research"]}],"provenance":{"marks":["fQD8yF25JrJGOvc1tPk_OA"],"supplies":[{"origin":"vcard","scope":"key","fingerprint":"fQD8yF25JrJGOvc1tPk_OA","fields":["externalId","firstName","surname","fullName","dateOfBirth"],"attributes":["title","related","related;parameters","x-manager","photo","department"],"roles":[{"key":70,"type":"email","name":"other","fields":["address"],"attributes":[]},{"key":72,"type":"location","name":"home","fields":["phones"],"attributes":[]},{"key":73,"type":"location","name":"work","fields":["organization"],"attributes":[]}],"links":[]}]}}}');


--
-- Data for Name: log_keys; Type: TABLE DATA; Schema: release_1; Owner: -
--

INSERT INTO release_1.log_keys VALUES (13, 1);
INSERT INTO release_1.log_keys VALUES (2, 1);
INSERT INTO release_1.log_keys VALUES (5, 1);
INSERT INTO release_1.log_keys VALUES (6, 1);
INSERT INTO release_1.log_keys VALUES (7, 1);
INSERT INTO release_1.log_keys VALUES (8, 1);
INSERT INTO release_1.log_keys VALUES (9, 1);
INSERT INTO release_1.log_keys VALUES (10, 1);
INSERT INTO release_1.log_keys VALUES (11, 1);
INSERT INTO release_1.log_keys VALUES (12, 1);
INSERT INTO release_1.log_keys VALUES (14, 1);
INSERT INTO release_1.log_keys VALUES (16, 2);
INSERT INTO release_1.log_keys VALUES (2, 2);
INSERT INTO release_1.log_keys VALUES (5, 2);
INSERT INTO release_1.log_keys VALUES (8, 2);
INSERT INTO release_1.log_keys VALUES (9, 2);
INSERT INTO release_1.log_keys VALUES (28, 3);
INSERT INTO release_1.log_keys VALUES (2, 3);
INSERT INTO release_1.log_keys VALUES (17, 3);
INSERT INTO release_1.log_keys VALUES (18, 3);
INSERT INTO release_1.log_keys VALUES (19, 3);
INSERT INTO release_1.log_keys VALUES (20, 3);
INSERT INTO release_1.log_keys VALUES (21, 3);
INSERT INTO release_1.log_keys VALUES (22, 3);
INSERT INTO release_1.log_keys VALUES (23, 3);
INSERT INTO release_1.log_keys VALUES (24, 3);
INSERT INTO release_1.log_keys VALUES (25, 3);
INSERT INTO release_1.log_keys VALUES (26, 3);
INSERT INTO release_1.log_keys VALUES (27, 3);
INSERT INTO release_1.log_keys VALUES (29, 3);
INSERT INTO release_1.log_keys VALUES (33, 4);
INSERT INTO release_1.log_keys VALUES (2, 4);
INSERT INTO release_1.log_keys VALUES (30, 4);
INSERT INTO release_1.log_keys VALUES (31, 4);
INSERT INTO release_1.log_keys VALUES (32, 4);
INSERT INTO release_1.log_keys VALUES (37, 5);
INSERT INTO release_1.log_keys VALUES (39, 6);
INSERT INTO release_1.log_keys VALUES (38, 6);
INSERT INTO release_1.log_keys VALUES (29, 6);
INSERT INTO release_1.log_keys VALUES (30, 6);
INSERT INTO release_1.log_keys VALUES (17, 6);
INSERT INTO release_1.log_keys VALUES (44, 6);
INSERT INTO release_1.log_keys VALUES (3, 6);
INSERT INTO release_1.log_keys VALUES (46, 6);
INSERT INTO release_1.log_keys VALUES (20, 6);
INSERT INTO release_1.log_keys VALUES (48, 6);
INSERT INTO release_1.log_keys VALUES (2, 6);
INSERT INTO release_1.log_keys VALUES (24, 6);
INSERT INTO release_1.log_keys VALUES (25, 6);
INSERT INTO release_1.log_keys VALUES (49, 6);
INSERT INTO release_1.log_keys VALUES (50, 6);
INSERT INTO release_1.log_keys VALUES (51, 6);
INSERT INTO release_1.log_keys VALUES (52, 6);
INSERT INTO release_1.log_keys VALUES (22, 6);
INSERT INTO release_1.log_keys VALUES (55, 7);
INSERT INTO release_1.log_keys VALUES (38, 7);
INSERT INTO release_1.log_keys VALUES (44, 7);
INSERT INTO release_1.log_keys VALUES (56, 8);
INSERT INTO release_1.log_keys VALUES (2, 8);
INSERT INTO release_1.log_keys VALUES (17, 8);
INSERT INTO release_1.log_keys VALUES (21, 8);
INSERT INTO release_1.log_keys VALUES (23, 8);
INSERT INTO release_1.log_keys VALUES (18, 8);
INSERT INTO release_1.log_keys VALUES (20, 8);
INSERT INTO release_1.log_keys VALUES (24, 8);
INSERT INTO release_1.log_keys VALUES (25, 8);
INSERT INTO release_1.log_keys VALUES (26, 8);
INSERT INTO release_1.log_keys VALUES (27, 8);
INSERT INTO release_1.log_keys VALUES (57, 9);
INSERT INTO release_1.log_keys VALUES (2, 9);
INSERT INTO release_1.log_keys VALUES (17, 9);
INSERT INTO release_1.log_keys VALUES (58, 10);
INSERT INTO release_1.log_keys VALUES (2, 10);
INSERT INTO release_1.log_keys VALUES (29, 10);
INSERT INTO release_1.log_keys VALUES (60, 11);
INSERT INTO release_1.log_keys VALUES (38, 11);
INSERT INTO release_1.log_keys VALUES (30, 11);
INSERT INTO release_1.log_keys VALUES (2, 11);
INSERT INTO release_1.log_keys VALUES (31, 11);
INSERT INTO release_1.log_keys VALUES (32, 11);
INSERT INTO release_1.log_keys VALUES (61, 12);
INSERT INTO release_1.log_keys VALUES (38, 12);
INSERT INTO release_1.log_keys VALUES (34, 12);
INSERT INTO release_1.log_keys VALUES (2, 12);
INSERT INTO release_1.log_keys VALUES (35, 12);
INSERT INTO release_1.log_keys VALUES (36, 12);
INSERT INTO release_1.log_keys VALUES (77, 13);
INSERT INTO release_1.log_keys VALUES (2, 13);
INSERT INTO release_1.log_keys VALUES (62, 13);
INSERT INTO release_1.log_keys VALUES (63, 13);
INSERT INTO release_1.log_keys VALUES (64, 13);
INSERT INTO release_1.log_keys VALUES (65, 13);
INSERT INTO release_1.log_keys VALUES (66, 13);
INSERT INTO release_1.log_keys VALUES (67, 13);
INSERT INTO release_1.log_keys VALUES (68, 13);
INSERT INTO release_1.log_keys VALUES (69, 13);
INSERT INTO release_1.log_keys VALUES (70, 13);
INSERT INTO release_1.log_keys VALUES (71, 13);
INSERT INTO release_1.log_keys VALUES (72, 13);
INSERT INTO release_1.log_keys VALUES (73, 13);
INSERT INTO release_1.log_keys VALUES (74, 13);
INSERT INTO release_1.log_keys VALUES (75, 13);
INSERT INTO release_1.log_keys VALUES (76, 13);
INSERT INTO release_1.log_keys VALUES (78, 13);
INSERT INTO release_1.log_keys VALUES (99, 14);
INSERT INTO release_1.log_keys VALUES (2, 14);
INSERT INTO release_1.log_keys VALUES (80, 14);
INSERT INTO release_1.log_keys VALUES (81, 14);
INSERT INTO release_1.log_keys VALUES (82, 14);
INSERT INTO release_1.log_keys VALUES (83, 14);
INSERT INTO release_1.log_keys VALUES (84, 14);
INSERT INTO release_1.log_keys VALUES (85, 14);
INSERT INTO release_1.log_keys VALUES (86, 14);
INSERT INTO release_1.log_keys VALUES (87, 14);
INSERT INTO release_1.log_keys VALUES (88, 14);
INSERT INTO release_1.log_keys VALUES (89, 14);
INSERT INTO release_1.log_keys VALUES (90, 14);
INSERT INTO release_1.log_keys VALUES (91, 14);
INSERT INTO release_1.log_keys VALUES (92, 14);
INSERT INTO release_1.log_keys VALUES (93, 14);
INSERT INTO release_1.log_keys VALUES (94, 14);
INSERT INTO release_1.log_keys VALUES (95, 14);
INSERT INTO release_1.log_keys VALUES (96, 14);
INSERT INTO release_1.log_keys VALUES (97, 14);
INSERT INTO release_1.log_keys VALUES (98, 14);
INSERT INTO release_1.log_keys VALUES (113, 15);
INSERT INTO release_1.log_keys VALUES (2, 15);
INSERT INTO release_1.log_keys VALUES (100, 15);
INSERT INTO release_1.log_keys VALUES (101, 15);
INSERT INTO release_1.log_keys VALUES (102, 15);
INSERT INTO release_1.log_keys VALUES (103, 15);
INSERT INTO release_1.log_keys VALUES (104, 15);
INSERT INTO release_1.log_keys VALUES (105, 15);
INSERT INTO release_1.log_keys VALUES (106, 15);
INSERT INTO release_1.log_keys VALUES (107, 15);
INSERT INTO release_1.log_keys VALUES (108, 15);
INSERT INTO release_1.log_keys VALUES (109, 15);
INSERT INTO release_1.log_keys VALUES (110, 15);
INSERT INTO release_1.log_keys VALUES (111, 15);
INSERT INTO release_1.log_keys VALUES (112, 15);
INSERT INTO release_1.log_keys VALUES (114, 15);
INSERT INTO release_1.log_keys VALUES (117, 16);
INSERT INTO release_1.log_keys VALUES (2, 16);
INSERT INTO release_1.log_keys VALUES (100, 16);
INSERT INTO release_1.log_keys VALUES (126, 17);
INSERT INTO release_1.log_keys VALUES (2, 17);
INSERT INTO release_1.log_keys VALUES (105, 17);
INSERT INTO release_1.log_keys VALUES (125, 17);
INSERT INTO release_1.log_keys VALUES (127, 17);
INSERT INTO release_1.log_keys VALUES (134, 18);
INSERT INTO release_1.log_keys VALUES (2, 18);
INSERT INTO release_1.log_keys VALUES (133, 18);
INSERT INTO release_1.log_keys VALUES (141, 19);
INSERT INTO release_1.log_keys VALUES (2, 19);
INSERT INTO release_1.log_keys VALUES (68, 19);
INSERT INTO release_1.log_keys VALUES (71, 19);
INSERT INTO release_1.log_keys VALUES (73, 19);
INSERT INTO release_1.log_keys VALUES (72, 19);
INSERT INTO release_1.log_keys VALUES (69, 19);
INSERT INTO release_1.log_keys VALUES (70, 19);


--
-- Data for Name: marks; Type: TABLE DATA; Schema: release_1; Owner: -
--

INSERT INTO release_1.marks VALUES (5, 'XNRzTE4o02ZAjAEggDZ1lQ');
INSERT INTO release_1.marks VALUES (10, 'TnOmgQHJoHUscWEYCMT5SQ');
INSERT INTO release_1.marks VALUES (62, 'lM3NWiysfHPNxeR2SAca7Q');
INSERT INTO release_1.marks VALUES (74, 'y_6cMSZLWwJPzESoscpcPw');
INSERT INTO release_1.marks VALUES (80, '3CndMYMtPJK3QLM4CHtnsg');
INSERT INTO release_1.marks VALUES (86, 'QramIjnQyESddI1rczPs0g');
INSERT INTO release_1.marks VALUES (91, 'PpTjYE5YcxRGtOZwPsfeAQ');
INSERT INTO release_1.marks VALUES (96, '1WdNVFWIijOdEFFQRSyEqw');
INSERT INTO release_1.marks VALUES (100, 'Q8sUiz9-_Q-7XQo8XYEIGw');
INSERT INTO release_1.marks VALUES (100, 'alias uid:lena');
INSERT INTO release_1.marks VALUES (105, 'eBSxPp349ZUKfCHBbqKIlw');
INSERT INTO release_1.marks VALUES (105, 'alias uid=karl,ou=people,dc=example,dc=org');
INSERT INTO release_1.marks VALUES (105, 'alias uid:karl');
INSERT INTO release_1.marks VALUES (110, 'IVXW02Cf4GZWlx56qan0kg');
INSERT INTO release_1.marks VALUES (114, '1MzHaLKwTKChdXNf0m6Ung');
INSERT INTO release_1.marks VALUES (114, 'JB2X2sbUgIYjaW5JfgZfig');


--
-- Data for Name: provenance; Type: TABLE DATA; Schema: release_1; Owner: -
--

INSERT INTO release_1.provenance VALUES (5, '{"marks":["XNRzTE4o02ZAjAEggDZ1lQ"],"supplies":[{"origin":"vcard","scope":"key","fingerprint":"XNRzTE4o02ZAjAEggDZ1lQ","fields":["firstName","surname","fullName"],"attributes":["x-hobby"],"roles":[{"key":9,"type":"location","name":"other","fields":["street","postalCode","city","country"],"attributes":[]},{"key":7,"type":"email","name":"work","fields":["address"],"attributes":[]}],"links":[[14,5]]}]}');
INSERT INTO release_1.provenance VALUES (10, '{"marks":["TnOmgQHJoHUscWEYCMT5SQ"],"supplies":[{"origin":"vcard","scope":"TBKsIblOKfi2BoQgFDc2eQ","fingerprint":"TnOmgQHJoHUscWEYCMT5SQ","fields":["fullName"],"attributes":[],"roles":[{"key":12,"type":"location","name":"other","fields":["phones"],"attributes":[]}],"links":[]}]}');
INSERT INTO release_1.provenance VALUES (62, '{"marks":["lM3NWiysfHPNxeR2SAca7Q"],"supplies":[{"origin":"vcard","scope":"key","fingerprint":"lM3NWiysfHPNxeR2SAca7Q","fields":["externalId","firstName","surname","fullName","courtesy"],"attributes":["title","role","photo","department"],"roles":[{"key":64,"type":"email","name":"work","fields":["address","location"],"attributes":[]},{"key":66,"type":"location","name":"work","fields":["organization","street","postalCode","city","country","phones","faxes"],"attributes":[]},{"key":67,"type":"location","name":"mobile","fields":["phones"],"attributes":[]}],"links":[[78,62]]}]}');
INSERT INTO release_1.provenance VALUES (74, '{"marks":["y_6cMSZLWwJPzESoscpcPw"],"supplies":[{"origin":"vcard","scope":"_4y1G2vD8XMsjh3K_9IvTg","fingerprint":"y_6cMSZLWwJPzESoscpcPw","fields":["fullName"],"attributes":["photo"],"roles":[{"key":76,"type":"location","name":"other","fields":["phones"],"attributes":[]}],"links":[]}]}');
INSERT INTO release_1.provenance VALUES (80, '{"marks":["3CndMYMtPJK3QLM4CHtnsg"],"supplies":[{"origin":"csv outlook","scope":"lgElBkSst_n4IFKuNoTbTg","fingerprint":"3CndMYMtPJK3QLM4CHtnsg","fields":["externalId","firstName","surname","fullName"],"attributes":["title","department","photo"],"roles":[{"key":82,"type":"email","name":"other","fields":["address"],"attributes":[]},{"key":84,"type":"location","name":"work","fields":["organization","phones"],"attributes":[]},{"key":85,"type":"location","name":"mobile","fields":["phones"],"attributes":[]}],"links":[]}]}');
INSERT INTO release_1.provenance VALUES (86, '{"marks":["QramIjnQyESddI1rczPs0g"],"supplies":[{"origin":"csv outlook","scope":"lgElBkSst_n4IFKuNoTbTg","fingerprint":"QramIjnQyESddI1rczPs0g","fields":["externalId","firstName","surname","fullName"],"attributes":["title","department","Manager"],"roles":[{"key":88,"type":"email","name":"other","fields":["address"],"attributes":[]},{"key":90,"type":"location","name":"work","fields":["organization","phones"],"attributes":[]}],"links":[]}]}');
INSERT INTO release_1.provenance VALUES (91, '{"marks":["PpTjYE5YcxRGtOZwPsfeAQ"],"supplies":[{"origin":"csv outlook","scope":"lgElBkSst_n4IFKuNoTbTg","fingerprint":"PpTjYE5YcxRGtOZwPsfeAQ","fields":["externalId","fullName"],"attributes":["title","department","Manager"],"roles":[{"key":93,"type":"email","name":"other","fields":["address"],"attributes":[]},{"key":95,"type":"location","name":"mobile","fields":["phones"],"attributes":[]}],"links":[]}]}');
INSERT INTO release_1.provenance VALUES (96, '{"marks":["1WdNVFWIijOdEFFQRSyEqw"],"supplies":[{"origin":"csv outlook","scope":"lgElBkSst_n4IFKuNoTbTg","fingerprint":"1WdNVFWIijOdEFFQRSyEqw","fields":["fullName"],"attributes":["title","department","Manager"],"roles":[{"key":98,"type":"location","name":"work","fields":["phones"],"attributes":[]}],"links":[]}]}');
INSERT INTO release_1.provenance VALUES (100, '{"marks":["Q8sUiz9-_Q-7XQo8XYEIGw","alias uid:lena"],"supplies":[{"origin":"ldif","scope":"key","fingerprint":"Q8sUiz9-_Q-7XQo8XYEIGw","aliases":["alias uid:lena"],"fields":["externalId","firstName","surname","fullName"],"attributes":["title","department","departmentNumber","employeeNumber","employeeType","manager"],"roles":[{"key":102,"type":"email","name":"other","fields":["address"],"attributes":[]},{"key":104,"type":"location","name":"mobile","fields":["phones"],"attributes":[]}],"links":[]}]}');
INSERT INTO release_1.provenance VALUES (105, '{"marks":["eBSxPp349ZUKfCHBbqKIlw","alias uid=karl,ou=people,dc=example,dc=org","alias uid:karl"],"supplies":[{"origin":"ldif","scope":"key","fingerprint":"eBSxPp349ZUKfCHBbqKIlw","aliases":["alias uid=karl,ou=people,dc=example,dc=org","alias uid:karl"],"fields":["externalId","firstName","surname","fullName"],"attributes":["title","department","employeeNumber","photo"],"roles":[{"key":107,"type":"email","name":"other","fields":["address"],"attributes":[]},{"key":109,"type":"location","name":"work","fields":["organization","city","phones","faxes"],"attributes":[]}],"links":[]}]}');
INSERT INTO release_1.provenance VALUES (110, '{"marks":["IVXW02Cf4GZWlx56qan0kg"],"supplies":[{"origin":"ldif","scope":"key","fingerprint":"IVXW02Cf4GZWlx56qan0kg","aliases":[],"fields":["externalId","fullName"],"attributes":["manager"],"roles":[{"key":112,"type":"location","name":"work","fields":["phones"],"attributes":[]}],"links":[]}]}');
INSERT INTO release_1.provenance VALUES (114, '{"marks":["1MzHaLKwTKChdXNf0m6Ung","JB2X2sbUgIYjaW5JfgZfig"],"supplies":[{"origin":"collection","scope":"JB2X2sbUgIYjaW5JfgZfig","fingerprint":"1MzHaLKwTKChdXNf0m6Ung","name":"operations","aliases":["JB2X2sbUgIYjaW5JfgZfig"],"fields":[],"attributes":[],"roles":[],"links":[[114,105],[114,100]]}]}');


--
-- Data for Name: rolebook_format; Type: TABLE DATA; Schema: release_1; Owner: -
--

INSERT INTO release_1.rolebook_format VALUES (1);


--
-- Data for Name: settings; Type: TABLE DATA; Schema: release_1; Owner: -
--

INSERT INTO release_1.settings VALUES ('log', '{"epoch":"5741855f6a5d","start":{"position":0,"index":0},"cut":0}');
INSERT INTO release_1.settings VALUES ('token/53361ae4fd7c811f73fe22fb3f31b559e3cbe710770f16e060021a946dcb448a', '{"hash":"53361ae4fd7c811f73fe22fb3f31b559e3cbe710770f16e060021a946dcb448a","name":"reader","scope":"read","createdAt":1798088797173}');
INSERT INTO release_1.settings VALUES ('token/97bbf9fbd597639ddf623f8a7ce30369970ceea4729052800813a41836f5ab8f', '{"hash":"97bbf9fbd597639ddf623f8a7ce30369970ceea4729052800813a41836f5ab8f","name":"own","scope":"write","user":{"id":"b50bd503229ct","replacedAt":59},"createdAt":1798088797172,"expiresAt":7258118400000}');
INSERT INTO release_1.settings VALUES ('replaced/29', '59');
INSERT INTO release_1.settings VALUES ('roleTypes', '{"badge":{"collection":{"type":"wallet","name":"badges"},"version":1,"fields":{"description":"text","externalId":"text","serial":"text","doors":"list","site":"reference to location","label":"derived"},"search":{"serial":"words"}}}');
INSERT INTO release_1.settings VALUES ('token/f6db3ad7c10aa87ac15371bad45d0832a6fb42e2fae171d71219ea72a4999972', '{"hash":"f6db3ad7c10aa87ac15371bad45d0832a6fb42e2fae171d71219ea72a4999972","name":"admin","scope":"admin","createdAt":1798135906438}');
INSERT INTO release_1.settings VALUES ('token/f3a0f2f23f3c2cb75f5e527d509e0dd5571cdeab6e77913bc214d15e596940f7', '{"hash":"f3a0f2f23f3c2cb75f5e527d509e0dd5571cdeab6e77913bc214d15e596940f7","name":"second reader","scope":"read","createdAt":1798135909055}');
INSERT INTO release_1.settings VALUES ('token/36d375750c6a12a7423877cb194346afe8eab75edf5814a2b0a51ac53ca22128', '{"hash":"36d375750c6a12a7423877cb194346afe8eab75edf5814a2b0a51ac53ca22128","name":"lena","scope":"write","user":{"id":"7371aab9c7b52s","replacedAt":0},"createdAt":1798135911301}');
INSERT INTO release_1.settings VALUES ('token/26b7a25e338f6b45f1744f4ca8d133eb0cbf52d34885a160b5aae7dd1e459d9b', '{"hash":"26b7a25e338f6b45f1744f4ca8d133eb0cbf52d34885a160b5aae7dd1e459d9b","name":"expired","scope":"admin","createdAt":1798135915204,"expiresAt":1798135916157}');
INSERT INTO release_1.settings VALUES ('guarded', 'true');


--
-- Data for Name: terms; Type: TABLE DATA; Schema: release_1; Owner: -
--

INSERT INTO release_1.terms VALUES (0, 'ada', 17);
INSERT INTO release_1.terms VALUES (0, 'addy', 17);
INSERT INTO release_1.terms VALUES (0, 'bo', 29);
INSERT INTO release_1.terms VALUES (0, 'cy', 3);
INSERT INTO release_1.terms VALUES (0, 'marie', 17);
INSERT INTO release_1.terms VALUES (0, 'muller', 5);
INSERT INTO release_1.terms VALUES (0, 'quill', 17);
INSERT INTO release_1.terms VALUES (0, 'second', 29);
INSERT INTO release_1.terms VALUES (0, 'van', 17);
INSERT INTO release_1.terms VALUES (0, 'zoe', 5);
INSERT INTO release_1.terms VALUES (0, '太郎', 10);
INSERT INTO release_1.terms VALUES (0, '山田太郎', 10);
INSERT INTO release_1.terms VALUES (0, '田太郎', 10);
INSERT INTO release_1.terms VALUES (0, '郎', 10);
INSERT INTO release_1.terms VALUES (1, 'ada', 17);
INSERT INTO release_1.terms VALUES (1, 'bo', 29);
INSERT INTO release_1.terms VALUES (1, 'cy', 3);
INSERT INTO release_1.terms VALUES (1, 'zoe muller', 5);
INSERT INTO release_1.terms VALUES (1, '山田太郎', 10);
INSERT INTO release_1.terms VALUES (2, 'ada marie', 17);
INSERT INTO release_1.terms VALUES (2, 'bo', 29);
INSERT INTO release_1.terms VALUES (2, 'cy', 3);
INSERT INTO release_1.terms VALUES (2, 'zoe', 5);
INSERT INTO release_1.terms VALUES (2, '山田太郎', 10);
INSERT INTO release_1.terms VALUES (3, 'muller', 5);
INSERT INTO release_1.terms VALUES (3, 'quill', 17);
INSERT INTO release_1.terms VALUES (3, 'second', 29);
INSERT INTO release_1.terms VALUES (4, 'ada marie van quill', 17);
INSERT INTO release_1.terms VALUES (4, 'bo second', 29);
INSERT INTO release_1.terms VALUES (4, 'cy', 3);
INSERT INTO release_1.terms VALUES (4, 'zoe muller', 5);
INSERT INTO release_1.terms VALUES (4, '山田太郎', 10);
INSERT INTO release_1.terms VALUES (5, '1966-04-05', 17);
INSERT INTO release_1.terms VALUES (6, 'sub-ada', 17);
INSERT INTO release_1.terms VALUES (7, 'ada@example.org', 19);
INSERT INTO release_1.terms VALUES (7, 'addy@localhost', 50);
INSERT INTO release_1.terms VALUES (7, 'guest@example.org', 48);
INSERT INTO release_1.terms VALUES (7, 'quill@work.example.org', 20);
INSERT INTO release_1.terms VALUES (7, 'zoe@example.org', 7);
INSERT INTO release_1.terms VALUES (8, 'example.org', 7);
INSERT INTO release_1.terms VALUES (8, 'example.org', 19);
INSERT INTO release_1.terms VALUES (8, 'example.org', 48);
INSERT INTO release_1.terms VALUES (8, 'localhost', 50);
INSERT INTO release_1.terms VALUES (8, 'work.example.org', 20);
INSERT INTO release_1.terms VALUES (9, 'example works', 23);
INSERT INTO release_1.terms VALUES (10, '3511 aa', 22);
INSERT INTO release_1.terms VALUES (10, '50667', 9);
INSERT INTO release_1.terms VALUES (11, 'delft', 23);
INSERT INTO release_1.terms VALUES (11, 'koln', 9);
INSERT INTO release_1.terms VALUES (11, 'utrecht', 22);
INSERT INTO release_1.terms VALUES (12, 'de', 9);
INSERT INTO release_1.terms VALUES (12, 'nl', 22);
INSERT INTO release_1.terms VALUES (13, 'localhost', 25);
INSERT INTO release_1.terms VALUES (14, 'ada', 25);
INSERT INTO release_1.terms VALUES (15, 'xk7', 27);
INSERT INTO release_1.terms VALUES (0, 'delft', 17);
INSERT INTO release_1.terms VALUES (0, 'example', 5);
INSERT INTO release_1.terms VALUES (0, 'example', 17);
INSERT INTO release_1.terms VALUES (0, 'koln', 5);
INSERT INTO release_1.terms VALUES (0, 'org', 5);
INSERT INTO release_1.terms VALUES (0, 'org', 17);
INSERT INTO release_1.terms VALUES (0, 'utrecht', 3);
INSERT INTO release_1.terms VALUES (0, 'utrecht', 17);
INSERT INTO release_1.terms VALUES (0, 'work', 17);
INSERT INTO release_1.terms VALUES (0, 'works', 17);
INSERT INTO release_1.terms VALUES (0, 'xk7', 17);
INSERT INTO release_1.terms VALUES (0, '№00199', 10);
INSERT INTO release_1.terms VALUES (0, '№0100', 17);
INSERT INTO release_1.terms VALUES (0, '№0101', 17);
INSERT INTO release_1.terms VALUES (0, '№0199', 10);
INSERT INTO release_1.terms VALUES (0, '№100', 17);
INSERT INTO release_1.terms VALUES (0, '№101', 17);
INSERT INTO release_1.terms VALUES (0, '№1155550100', 17);
INSERT INTO release_1.terms VALUES (0, '№1355500199', 10);
INSERT INTO release_1.terms VALUES (0, '№155550100', 17);
INSERT INTO release_1.terms VALUES (0, '№199', 10);
INSERT INTO release_1.terms VALUES (0, '№31155550100', 17);
INSERT INTO release_1.terms VALUES (0, '№355500199', 10);
INSERT INTO release_1.terms VALUES (0, '№500199', 10);
INSERT INTO release_1.terms VALUES (0, '№50100', 17);
INSERT INTO release_1.terms VALUES (0, '№50101', 17);
INSERT INTO release_1.terms VALUES (0, '№5500199', 10);
INSERT INTO release_1.terms VALUES (0, '№550100', 17);
INSERT INTO release_1.terms VALUES (0, '№550101', 17);
INSERT INTO release_1.terms VALUES (0, '№55500199', 10);
INSERT INTO release_1.terms VALUES (0, '№5550100', 17);
INSERT INTO release_1.terms VALUES (0, '№5550101', 17);
INSERT INTO release_1.terms VALUES (0, '№55550100', 17);
INSERT INTO release_1.terms VALUES (0, '№81355500199', 10);
INSERT INTO release_1.terms VALUES (0, 'carmen', 74);
INSERT INTO release_1.terms VALUES (0, 'de', 62);
INSERT INTO release_1.terms VALUES (0, 'del', 74);
INSERT INTO release_1.terms VALUES (0, 'delft', 62);
INSERT INTO release_1.terms VALUES (0, 'example', 62);
INSERT INTO release_1.terms VALUES (0, 'imke', 62);
INSERT INTO release_1.terms VALUES (0, 'maria', 74);
INSERT INTO release_1.terms VALUES (0, 'org', 62);
INSERT INTO release_1.terms VALUES (0, 'ruiz', 74);
INSERT INTO release_1.terms VALUES (0, 'soto', 74);
INSERT INTO release_1.terms VALUES (0, 'vries', 62);
INSERT INTO release_1.terms VALUES (0, 'works', 62);
INSERT INTO release_1.terms VALUES (0, '№00111', 62);
INSERT INTO release_1.terms VALUES (0, '№0110', 62);
INSERT INTO release_1.terms VALUES (0, '№0111', 62);
INSERT INTO release_1.terms VALUES (0, '№0112', 62);
INSERT INTO release_1.terms VALUES (0, '№110', 62);
INSERT INTO release_1.terms VALUES (0, '№111', 62);
INSERT INTO release_1.terms VALUES (0, '№112', 62);
INSERT INTO release_1.terms VALUES (0, '№1155550110', 62);
INSERT INTO release_1.terms VALUES (0, '№1155550112', 62);
INSERT INTO release_1.terms VALUES (0, '№155550110', 62);
INSERT INTO release_1.terms VALUES (0, '№155550112', 62);
INSERT INTO release_1.terms VALUES (0, '№1655500111', 62);
INSERT INTO release_1.terms VALUES (0, '№31155550110', 62);
INSERT INTO release_1.terms VALUES (0, '№31155550112', 62);
INSERT INTO release_1.terms VALUES (0, '№31655500111', 62);
INSERT INTO release_1.terms VALUES (0, '№500111', 62);
INSERT INTO release_1.terms VALUES (0, '№50110', 62);
INSERT INTO release_1.terms VALUES (0, '№50112', 62);
INSERT INTO release_1.terms VALUES (0, '№5500111', 62);
INSERT INTO release_1.terms VALUES (0, '№550110', 62);
INSERT INTO release_1.terms VALUES (0, '№550112', 62);
INSERT INTO release_1.terms VALUES (0, '№55500111', 62);
INSERT INTO release_1.terms VALUES (0, '№5550110', 62);
INSERT INTO release_1.terms VALUES (0, '№5550112', 62);
INSERT INTO release_1.terms VALUES (0, '№55550110', 62);
INSERT INTO release_1.terms VALUES (0, '№55550112', 62);
INSERT INTO release_1.terms VALUES (0, '№655500111', 62);
INSERT INTO release_1.terms VALUES (1, 'imke de vries', 62);
INSERT INTO release_1.terms VALUES (1, 'maria del carmen ruiz soto', 74);
INSERT INTO release_1.terms VALUES (2, 'imke', 62);
INSERT INTO release_1.terms VALUES (2, 'maria del carmen ruiz soto', 74);
INSERT INTO release_1.terms VALUES (3, 'de vries', 62);
INSERT INTO release_1.terms VALUES (4, 'imke de vries', 62);
INSERT INTO release_1.terms VALUES (4, 'maria del carmen ruiz soto', 74);
INSERT INTO release_1.terms VALUES (7, 'imke@example.org', 64);
INSERT INTO release_1.terms VALUES (8, 'example.org', 64);
INSERT INTO release_1.terms VALUES (9, 'example works', 66);
INSERT INTO release_1.terms VALUES (10, '2611 aa', 66);
INSERT INTO release_1.terms VALUES (11, 'delft', 66);
INSERT INTO release_1.terms VALUES (12, 'nl', 66);
INSERT INTO release_1.terms VALUES (0, 'an', 91);
INSERT INTO release_1.terms VALUES (0, 'brien', 86);
INSERT INTO release_1.terms VALUES (0, 'example', 80);
INSERT INTO release_1.terms VALUES (0, 'example', 86);
INSERT INTO release_1.terms VALUES (0, 'example', 91);
INSERT INTO release_1.terms VALUES (0, 'jon', 86);
INSERT INTO release_1.terms VALUES (0, 'natarajan', 80);
INSERT INTO release_1.terms VALUES (0, 'nguyen', 91);
INSERT INTO release_1.terms VALUES (0, 'o', 86);
INSERT INTO release_1.terms VALUES (0, 'obrien', 86);
INSERT INTO release_1.terms VALUES (0, 'org', 80);
INSERT INTO release_1.terms VALUES (0, 'org', 86);
INSERT INTO release_1.terms VALUES (0, 'org', 91);
INSERT INTO release_1.terms VALUES (0, 'priya', 80);
INSERT INTO release_1.terms VALUES (0, 'sukarno', 96);
INSERT INTO release_1.terms VALUES (0, 'van', 91);
INSERT INTO release_1.terms VALUES (0, 'works', 80);
INSERT INTO release_1.terms VALUES (0, 'works', 86);
INSERT INTO release_1.terms VALUES (0, '№00102', 80);
INSERT INTO release_1.terms VALUES (0, '№00900102', 80);
INSERT INTO release_1.terms VALUES (0, '№0101', 80);
INSERT INTO release_1.terms VALUES (0, '№0102', 80);
INSERT INTO release_1.terms VALUES (0, '№0103', 86);
INSERT INTO release_1.terms VALUES (0, '№0104', 91);
INSERT INTO release_1.terms VALUES (0, '№0105', 96);
INSERT INTO release_1.terms VALUES (0, '№02079460103', 86);
INSERT INTO release_1.terms VALUES (0, '№05550104', 91);
INSERT INTO release_1.terms VALUES (0, '№07700900102', 80);
INSERT INTO release_1.terms VALUES (0, '№079460101', 80);
INSERT INTO release_1.terms VALUES (0, '№079460103', 86);
INSERT INTO release_1.terms VALUES (0, '№0900102', 80);
INSERT INTO release_1.terms VALUES (0, '№101', 80);
INSERT INTO release_1.terms VALUES (0, '№102', 80);
INSERT INTO release_1.terms VALUES (0, '№103', 86);
INSERT INTO release_1.terms VALUES (0, '№104', 91);
INSERT INTO release_1.terms VALUES (0, '№105', 96);
INSERT INTO release_1.terms VALUES (0, '№2079460101', 80);
INSERT INTO release_1.terms VALUES (0, '№2079460103', 86);
INSERT INTO release_1.terms VALUES (0, '№42079460101', 80);
INSERT INTO release_1.terms VALUES (0, '№442079460101', 80);
INSERT INTO release_1.terms VALUES (0, '№460101', 80);
INSERT INTO release_1.terms VALUES (0, '№460103', 86);
INSERT INTO release_1.terms VALUES (0, '№4905550104', 91);
INSERT INTO release_1.terms VALUES (0, '№50104', 91);
INSERT INTO release_1.terms VALUES (0, '№50105', 96);
INSERT INTO release_1.terms VALUES (0, '№550104', 91);
INSERT INTO release_1.terms VALUES (0, '№550105', 96);
INSERT INTO release_1.terms VALUES (0, '№5550104', 91);
INSERT INTO release_1.terms VALUES (0, '№5550105', 96);
INSERT INTO release_1.terms VALUES (0, '№60101', 80);
INSERT INTO release_1.terms VALUES (0, '№60103', 86);
INSERT INTO release_1.terms VALUES (0, '№700900102', 80);
INSERT INTO release_1.terms VALUES (0, '№7700900102', 80);
INSERT INTO release_1.terms VALUES (0, '№79460101', 80);
INSERT INTO release_1.terms VALUES (0, '№79460103', 86);
INSERT INTO release_1.terms VALUES (0, '№84905550104', 91);
INSERT INTO release_1.terms VALUES (0, '№900102', 80);
INSERT INTO release_1.terms VALUES (0, '№905550104', 91);
INSERT INTO release_1.terms VALUES (0, '№9460101', 80);
INSERT INTO release_1.terms VALUES (0, '№9460103', 86);
INSERT INTO release_1.terms VALUES (1, 'jon o''brien', 86);
INSERT INTO release_1.terms VALUES (1, 'nguyen van an', 91);
INSERT INTO release_1.terms VALUES (1, 'priya natarajan', 80);
INSERT INTO release_1.terms VALUES (1, 'sukarno', 96);
INSERT INTO release_1.terms VALUES (2, 'jon', 86);
INSERT INTO release_1.terms VALUES (2, 'nguyen van an', 91);
INSERT INTO release_1.terms VALUES (2, 'priya', 80);
INSERT INTO release_1.terms VALUES (2, 'sukarno', 96);
INSERT INTO release_1.terms VALUES (3, 'natarajan', 80);
INSERT INTO release_1.terms VALUES (3, 'o''brien', 86);
INSERT INTO release_1.terms VALUES (4, 'jon o''brien', 86);
INSERT INTO release_1.terms VALUES (4, 'nguyen van an', 91);
INSERT INTO release_1.terms VALUES (4, 'priya natarajan', 80);
INSERT INTO release_1.terms VALUES (4, 'sukarno', 96);
INSERT INTO release_1.terms VALUES (7, 'an@example.org', 93);
INSERT INTO release_1.terms VALUES (7, 'jon@example.org', 88);
INSERT INTO release_1.terms VALUES (7, 'priya@example.org', 82);
INSERT INTO release_1.terms VALUES (8, 'example.org', 82);
INSERT INTO release_1.terms VALUES (8, 'example.org', 88);
INSERT INTO release_1.terms VALUES (8, 'example.org', 93);
INSERT INTO release_1.terms VALUES (9, 'example works', 84);
INSERT INTO release_1.terms VALUES (9, 'example works', 90);
INSERT INTO release_1.terms VALUES (0, 'berg', 100);
INSERT INTO release_1.terms VALUES (0, 'berlin', 105);
INSERT INTO release_1.terms VALUES (0, 'chen', 110);
INSERT INTO release_1.terms VALUES (0, 'example', 100);
INSERT INTO release_1.terms VALUES (0, 'example', 105);
INSERT INTO release_1.terms VALUES (0, 'karl', 105);
INSERT INTO release_1.terms VALUES (0, 'lena', 100);
INSERT INTO release_1.terms VALUES (0, 'org', 100);
INSERT INTO release_1.terms VALUES (0, 'org', 105);
INSERT INTO release_1.terms VALUES (0, 'stein', 105);
INSERT INTO release_1.terms VALUES (0, 'von', 105);
INSERT INTO release_1.terms VALUES (0, 'wei', 110);
INSERT INTO release_1.terms VALUES (0, 'works', 105);
INSERT INTO release_1.terms VALUES (0, '№00120', 105);
INSERT INTO release_1.terms VALUES (0, '№00121', 100);
INSERT INTO release_1.terms VALUES (0, '№00122', 110);
INSERT INTO release_1.terms VALUES (0, '№00129', 105);
INSERT INTO release_1.terms VALUES (0, '№0120', 105);
INSERT INTO release_1.terms VALUES (0, '№0121', 100);
INSERT INTO release_1.terms VALUES (0, '№0122', 110);
INSERT INTO release_1.terms VALUES (0, '№0129', 105);
INSERT INTO release_1.terms VALUES (0, '№055500120', 105);
INSERT INTO release_1.terms VALUES (0, '№055500129', 105);
INSERT INTO release_1.terms VALUES (0, '№120', 105);
INSERT INTO release_1.terms VALUES (0, '№121', 100);
INSERT INTO release_1.terms VALUES (0, '№122', 110);
INSERT INTO release_1.terms VALUES (0, '№129', 105);
INSERT INTO release_1.terms VALUES (0, '№15155500121', 100);
INSERT INTO release_1.terms VALUES (0, '№155500121', 100);
INSERT INTO release_1.terms VALUES (0, '№3055500120', 105);
INSERT INTO release_1.terms VALUES (0, '№3055500129', 105);
INSERT INTO release_1.terms VALUES (0, '№4915155500121', 100);
INSERT INTO release_1.terms VALUES (0, '№493055500120', 105);
INSERT INTO release_1.terms VALUES (0, '№493055500129', 105);
INSERT INTO release_1.terms VALUES (0, '№500120', 105);
INSERT INTO release_1.terms VALUES (0, '№500121', 100);
INSERT INTO release_1.terms VALUES (0, '№500122', 110);
INSERT INTO release_1.terms VALUES (0, '№500129', 105);
INSERT INTO release_1.terms VALUES (0, '№5155500121', 100);
INSERT INTO release_1.terms VALUES (0, '№5500120', 105);
INSERT INTO release_1.terms VALUES (0, '№5500121', 100);
INSERT INTO release_1.terms VALUES (0, '№5500122', 110);
INSERT INTO release_1.terms VALUES (0, '№5500129', 105);
INSERT INTO release_1.terms VALUES (0, '№55500120', 105);
INSERT INTO release_1.terms VALUES (0, '№55500121', 100);
INSERT INTO release_1.terms VALUES (0, '№55500122', 110);
INSERT INTO release_1.terms VALUES (0, '№55500129', 105);
INSERT INTO release_1.terms VALUES (0, '№915155500121', 100);
INSERT INTO release_1.terms VALUES (0, '№93055500120', 105);
INSERT INTO release_1.terms VALUES (0, '№93055500129', 105);
INSERT INTO release_1.terms VALUES (1, 'karl', 105);
INSERT INTO release_1.terms VALUES (1, 'lena', 100);
INSERT INTO release_1.terms VALUES (1, 'wei chen', 110);
INSERT INTO release_1.terms VALUES (2, 'karl', 105);
INSERT INTO release_1.terms VALUES (2, 'lena', 100);
INSERT INTO release_1.terms VALUES (2, 'wei chen', 110);
INSERT INTO release_1.terms VALUES (3, 'berg', 100);
INSERT INTO release_1.terms VALUES (3, 'von stein', 105);
INSERT INTO release_1.terms VALUES (4, 'karl von stein', 105);
INSERT INTO release_1.terms VALUES (4, 'lena berg', 100);
INSERT INTO release_1.terms VALUES (4, 'wei chen', 110);
INSERT INTO release_1.terms VALUES (7, 'karl@example.org', 107);
INSERT INTO release_1.terms VALUES (7, 'lena@example.org', 102);
INSERT INTO release_1.terms VALUES (8, 'example.org', 102);
INSERT INTO release_1.terms VALUES (8, 'example.org', 107);
INSERT INTO release_1.terms VALUES (9, 'example works', 109);
INSERT INTO release_1.terms VALUES (11, 'berlin', 109);
INSERT INTO release_1.terms VALUES (15, 'xk8', 127);
INSERT INTO release_1.terms VALUES (0, 'xk8', 105);
INSERT INTO release_1.terms VALUES (0, 'anna', 133);
INSERT INTO release_1.terms VALUES (0, 'berg', 133);
INSERT INTO release_1.terms VALUES (0, 'der', 133);
INSERT INTO release_1.terms VALUES (0, 'maria', 133);
INSERT INTO release_1.terms VALUES (0, 'van', 133);
INSERT INTO release_1.terms VALUES (0, 'whole', 133);
INSERT INTO release_1.terms VALUES (1, 'whole', 133);
INSERT INTO release_1.terms VALUES (2, 'whole', 133);
INSERT INTO release_1.terms VALUES (4, 'anna maria van der berg', 133);


--
-- Name: keys; Type: SEQUENCE SET; Schema: release_1; Owner: -
--

SELECT pg_catalog.setval('release_1.keys', 148, true);


--
-- Name: log_positions; Type: SEQUENCE SET; Schema: release_1; Owner: -
--

SELECT pg_catalog.setval('release_1.log_positions', 19, true);


--
-- Name: indexed_fields indexed_fields_pkey; Type: CONSTRAINT; Schema: release_1; Owner: -
--

ALTER TABLE ONLY release_1.indexed_fields
    ADD CONSTRAINT indexed_fields_pkey PRIMARY KEY (id);


--
-- Name: items items_pkey; Type: CONSTRAINT; Schema: release_1; Owner: -
--

ALTER TABLE ONLY release_1.items
    ADD CONSTRAINT items_pkey PRIMARY KEY (key);


--
-- Name: log_keys log_keys_key; Type: CONSTRAINT; Schema: release_1; Owner: -
--

ALTER TABLE ONLY release_1.log_keys
    ADD CONSTRAINT log_keys_key PRIMARY KEY (key, "position");


--
-- Name: log log_pkey; Type: CONSTRAINT; Schema: release_1; Owner: -
--

ALTER TABLE ONLY release_1.log
    ADD CONSTRAINT log_pkey PRIMARY KEY ("position");


--
-- Name: marks marks_key; Type: CONSTRAINT; Schema: release_1; Owner: -
--

ALTER TABLE ONLY release_1.marks
    ADD CONSTRAINT marks_key PRIMARY KEY (item, mark);


--
-- Name: provenance provenance_pkey; Type: CONSTRAINT; Schema: release_1; Owner: -
--

ALTER TABLE ONLY release_1.provenance
    ADD CONSTRAINT provenance_pkey PRIMARY KEY (item);


--
-- Name: settings settings_pkey; Type: CONSTRAINT; Schema: release_1; Owner: -
--

ALTER TABLE ONLY release_1.settings
    ADD CONSTRAINT settings_pkey PRIMARY KEY (name);


--
-- Name: terms terms_key; Type: CONSTRAINT; Schema: release_1; Owner: -
--

ALTER TABLE ONLY release_1.terms
    ADD CONSTRAINT terms_key PRIMARY KEY (field, term, item);


--
-- Name: attributes_by_role; Type: INDEX; Schema: release_1; Owner: -
--

CREATE UNIQUE INDEX attributes_by_role ON release_1.attributes USING btree (role, "position");


--
-- Name: attributes_by_value; Type: INDEX; Schema: release_1; Owner: -
--

CREATE INDEX attributes_by_value ON release_1.attributes USING btree (key, substr(COALESCE(folded, lower(value)), 1, 64), role);
ALTER INDEX release_1.attributes_by_value ALTER COLUMN 2 SET STATISTICS 0;


--
-- Name: items_by_parent_name; Type: INDEX; Schema: release_1; Owner: -
--

CREATE UNIQUE INDEX items_by_parent_name ON release_1.items USING btree (parent, name);


--
-- Name: items_by_parent_position; Type: INDEX; Schema: release_1; Owner: -
--

CREATE INDEX items_by_parent_position ON release_1.items USING btree (parent, kind, "position") WHERE (kind <> 'directory'::text);


--
-- Name: links_by_name; Type: INDEX; Schema: release_1; Owner: -
--

CREATE INDEX links_by_name ON release_1.links USING btree (collection, name, role);


--
-- Name: links_by_position; Type: INDEX; Schema: release_1; Owner: -
--

CREATE INDEX links_by_position ON release_1.links USING btree (collection, "position", role);


--
-- Name: links_by_role; Type: INDEX; Schema: release_1; Owner: -
--

CREATE UNIQUE INDEX links_by_role ON release_1.links USING btree (role, collection);


--
-- Name: marks_by_mark; Type: INDEX; Schema: release_1; Owner: -
--

CREATE INDEX marks_by_mark ON release_1.marks USING btree (mark, item);


--
-- Name: roles_by_external_id; Type: INDEX; Schema: release_1; Owner: -
--

CREATE UNIQUE INDEX roles_by_external_id ON release_1.items USING btree (type, external_id) WHERE (external_id IS NOT NULL);


--
-- Name: roles_by_name; Type: INDEX; Schema: release_1; Owner: -
--

CREATE INDEX roles_by_name ON release_1.items USING btree (type, name, key) WHERE (kind = 'role'::text);


--
-- Name: roles_by_sort_key; Type: INDEX; Schema: release_1; Owner: -
--

CREATE INDEX roles_by_sort_key ON release_1.items USING btree (type, sort_key, key) WHERE (sort_key IS NOT NULL);


--
-- Name: roles_by_type; Type: INDEX; Schema: release_1; Owner: -
--

CREATE INDEX roles_by_type ON release_1.items USING btree (type, key) WHERE (kind = 'role'::text);


--
-- Name: items items_parent_fkey; Type: FK CONSTRAINT; Schema: release_1; Owner: -
--

ALTER TABLE ONLY release_1.items
    ADD CONSTRAINT items_parent_fkey FOREIGN KEY (parent) REFERENCES release_1.items(key);


--
-- Name: links links_collection_fkey; Type: FK CONSTRAINT; Schema: release_1; Owner: -
--

ALTER TABLE ONLY release_1.links
    ADD CONSTRAINT links_collection_fkey FOREIGN KEY (collection) REFERENCES release_1.items(key) ON DELETE CASCADE;


--
-- Name: links links_role_fkey; Type: FK CONSTRAINT; Schema: release_1; Owner: -
--

ALTER TABLE ONLY release_1.links
    ADD CONSTRAINT links_role_fkey FOREIGN KEY (role) REFERENCES release_1.items(key) ON DELETE CASCADE;


--
-- PostgreSQL database dump complete
--



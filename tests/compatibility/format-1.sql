-- What format-1.db was made from: every feature of the stored format's version 1. It is kept to be read, not run again.
PRAGMA page_size = 512;
CREATE COLLATION z_first (LOCALE = 'en_US_NOCASE', RULES = '&[before 1]a < z');

CREATE TABLE pinned(id INTEGER PRIMARY KEY AUTO, exact TEXT, ordinal TEXT COLLATE ORDINAL,
                    loose TEXT COLLATE NOCASE UNIQUE DEFAULT (lower('LEER')), padded TEXT COLLATE RTRIM,
                    folded TEXT COLLATE CASEFOLD, ascii TEXT COLLATE SQLITE_NOCASE, spaces TEXT COLLATE SQLITE_RTRIM,
                    shouted TEXT AS (upper(loose)) STORED, CHECK (loose NOT LIKE 'ü%' ESCAPE '!'));
CREATE INDEX pinned_keys ON pinned USING SORTKEY (ordinal, loose, padded, folded, ascii, spaces);
CREATE INDEX pinned_hashes ON pinned USING HASH (exact, ordinal, loose, padded, folded, ascii, spaces);
CREATE UNIQUE INDEX pinned_once ON pinned USING HASH (folded);
CREATE INDEX pinned_partly ON pinned(trim(loose)) WHERE exact ILIKE 's%';

CREATE TABLE local(swedish TEXT COLLATE sv_SE PRIMARY KEY, turkish TEXT COLLATE "tr_TR" NOCASE, bare TEXT COLLATE UNICODE,
                   own TEXT COLLATE z_first UNIQUE, server TEXT COLLATE SQL_Latin1_General_CP1_CI_AI) WITHOUT ROWID;
CREATE UNIQUE INDEX local_keys ON local USING SORTKEY (turkish);
CREATE INDEX local_hashes ON local USING HASH (bare);
CREATE INDEX local_lowered ON local(lower(turkish));
CREATE TABLE mixed(v COLLATE NOCASE);
CREATE INDEX mixed_keys ON mixed USING SORTKEY (v);
CREATE INDEX mixed_hashes ON mixed USING HASH (v);
CREATE TABLE log(entry TEXT);

CREATE VIEW streets AS
SELECT id, trim(loose) AS name, collation(loose), like('s%', loose) AS matches, collato_starts_with(loose, 'STR') AS starts,
       collato_ends_with(loose, 'E') AS ends, collato_contains(loose, 'RAß') AS holds, collato_index_of(loose, 'ß') AS at,
       collato_find(folded, 'ss') AS found, collato_upper_invariant(exact) AS invariant, /*sqlite*/(upper(exact)) AS plain
FROM pinned WHERE loose LIKE 'str%' AND collato_starts_with(loose, 's') AND folded = 'STRASSE';
CREATE TRIGGER noted AFTER INSERT ON local WHEN trim(new.bare) = 'creme'
BEGIN
    INSERT INTO log VALUES (upper(new.turkish));
END;

WITH words(w) AS (VALUES ('Straße'), ('Öl '), ('😀'), ('Ａ'), ('ΟΔΌΣ'), (''))
INSERT INTO pinned(exact, ordinal, loose, padded, folded, ascii, spaces) SELECT w, w, w, w, w, w, w FROM words;
INSERT INTO local VALUES ('ö', 'İzmir', 'Crème', 'b', 'É'), ('z', 'Isparta', 'Brûlée', 'z', 'e'), ('å', 'Çorum', 'x', 'a', 'f');
INSERT INTO mixed VALUES (NULL), (1), (2.5), ('Ähre'), (x'00ff');

#!/usr/bin/env bash
# Over a million real words in Collato and in stock SQLite, and the same questions put to both.
# Usage: examples/tour.sh [PATH-OF-COLLATO]
set -euo pipefail
collato=$(realpath "$(command -v "${1:-collato}")")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

ours() { "$collato" sql ours.db --format list "$@"; }
stock() { sqlite3 -bail stock.db "$@"; }

# timed LABEL STATUS COMMAND...: shows a command's output and time, and stops the tour unless it ends with that status.
timed() {
    local start=${EPOCHREALTIME/[.,]/} status=0
    "${@:3}" >rows 2>messages || status=$?
    local elapsed=$((${EPOCHREALTIME/[.,]/} - start))
    printf '  %-8s %5d ms   %s\n' "$1" $((elapsed / 1000)) "$(paste -s -d ' ' rows)"
    sed 's/^/           /' messages
    [[ $status == "$2" ]]
}

# ask TITLE SQL [SQL-FOR-COLLATO]
ask() {
    printf '\n%s\n  %s\n' "$1" "${3:-$2}"
    timed SQLite 0 stock "$2"
    timed Collato 0 ours "${3:-$2}"
}

# inserts LANGUAGE LIST: the words as INSERT statements of a thousand rows each.
inserts() {
    sed "s/'/''/g; s/.*/('$1','&')/" "/usr/share/dict/$2" |
        awk '{ printf "%s%s", NR % 1000 == 1 ? ";\nINSERT INTO words VALUES " : ",", $0 } END { print ";" }'
}

{
    echo "BEGIN; CREATE TABLE words(language TEXT, word TEXT COLLATE NOCASE)"
    inserts de ngerman
    inserts fr french
    inserts en american-english-huge
    echo "CREATE INDEX by_word ON words(word);
          CREATE TABLE members(name TEXT COLLATE NOCASE UNIQUE); INSERT INTO members VALUES ('Jürgen');
          CREATE TABLE orders(buyer TEXT); INSERT INTO orders VALUES ('JÜRGEN');
          COMMIT; SELECT count(*) || ' words' FROM words;"
} >load.sql

echo "Loading and indexing Debian's German, French and English word lists"
timed SQLite 0 stock <load.sql
timed Collato 0 ours <load.sql

ask "A look-up that ignores case" "SELECT word FROM words WHERE word IN ('ÄPFEL', 'ÉTÉ', 'OIL')"

ask "The last words of the German dictionary" \
    "SELECT word FROM words WHERE language = 'de' ORDER BY word DESC LIMIT 3" \
    "SELECT word FROM words WHERE language = 'de' ORDER BY word COLLATE de_DE DESC LIMIT 3"

ask "A join across two collations" "SELECT count(*) FROM members JOIN orders ON members.name = orders.buyer"

sql="INSERT INTO members VALUES ('JÜRGEN'); SELECT name FROM members"
printf '\nA duplicate in a unique column\n  %s\n' "$sql"
timed SQLite 0 stock "$sql"
timed Collato 1 ours "$sql"

echo "SELECT word FROM words WHERE word = 'creme' COLLATE UNICODE;" >query.sql
printf '\nA look-up that ignores accents, which the index does not\n  %s\n' "$(<query.sql)"
timed before 0 ours --allow index-unusable <query.sql
timed check 1 "$collato" check ours.db query.sql
fix=$(grep -o 'CREATE INDEX.*' messages)
printf '  %s\n' "$fix"
timed fix 0 ours "$fix"
timed after 0 ours <query.sql

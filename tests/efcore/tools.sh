#!/usr/bin/env bash
# Runs the example, then takes a copy of it through the commands of `dotnet ef`: collations and kinds of index must
# survive each. It needs build/bin/collato and build/lib/collato_sqlite.so.
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cp -r "$root"/examples/efcore/{.config,*.cs} "$folder"
sed "s#\.\./\.\./#$root/#" "$root/examples/efcore/Contacts.csproj" >"$folder/Contacts.csproj"
cd "$folder"

build() { dotnet build --verbosity quiet --disable-build-servers "$@" >build.log || { cat build.log && exit 1; }; }
rebuild() { build --no-restore --no-dependencies -p:RunAnalyzers=false; }
ef() { dotnet ef "$@" --no-build >ef.log || { cat ef.log && exit 1; }; }
sql() { "$root/build/bin/collato" sql "$1" "$2" --format list; }

# expect WHAT FILE TEXT...: the file has each text.
expect() {
    for text in "${@:3}"; do
        grep -qF -- "$text" "$2" || { echo "FAILED: $1: no '$text' in:" && cat "$2" && exit 1; }
    done
    echo "passed: $1"
}

describe() {
    sql "$1" "SELECT column_name, collation FROM collato_columns WHERE table_name = 'Contacts';
              SELECT column_name, collation, kind FROM collato_indexes WHERE table_name = 'Contacts'"
}

dotnet tool restore >/dev/null
build
dotnet bin/Debug/net10.0/Contacts.dll >output.txt
expect "the example runs" output.txt "order: Andersson, zetterberg, Åkesson, Öberg" "index: Öberg" "Turk: Andersson" \
    'Property(e => e.City).UseCollation("tr_TR_NOCASE")' "UNIQUE constraint failed"

ef migrations add First
sed -i 's/contact.HasIndex(c => c.Name);/contact.HasIndex(c => c.Name).HasKind(Collato.IndexKind.SortKey);\
        contact.Property(c => c.City).UseCollation("UNICODE");\
        contact.HasIndex(c => new { c.City, c.Name }).UseCollation(null, "NOCASE");\
        contact.HasIndex(c => c.City).HasKind(Collato.IndexKind.Hash);/' ContactsContext.cs
rebuild
ef migrations add Second
cat Migrations/*_Second.cs >migration.txt
expect "migrations add sees collations and kinds" migration.txt 'collation: "UNICODE"' '"Collato:IndexKind", "SortKey"'
rebuild

ef database update --connection "Data Source=updated.db"
describe updated.db >updated.txt
expect "database update applies them" updated.txt "City|UNICODE|HASH" "Name|sv_SE_NOCASE|SORTKEY" "Name|NOCASE|BTREE" \
    "Email|NOCASE|BTREE" "Email|BINARY"

ef migrations script --output script.sql
"$root/build/bin/collato" sql scripted.db <script.sql
describe scripted.db | diff updated.txt -
expect "migrations script makes the same database" script.sql "MODIFY COLUMN City COLLATE UNICODE"

ef dbcontext scaffold "Data Source=updated.db" Collato.EntityFrameworkCore --context Scaffolded --output-dir Scaffolding
expect "dbcontext scaffold writes them as C#" Scaffolding/Scaffolded.cs 'UseCollato("Data Source=updated.db")' \
    'UseCollation("sv_SE_NOCASE")' 'IndexKind.Hash' 'UseCollation(null, "NOCASE")'
ef database update First --context ContactsContext --connection "Data Source=updated.db"
describe updated.db >reverted.txt
expect "database update goes back" reverted.txt "City|BINARY" "Name|sv_SE_NOCASE|BTREE"

rebuild
ef dbcontext script --context Scaffolded --output scaffolded.sql
"$root/build/bin/collato" sql scaffolded.db <scaffolded.sql
describe scaffolded.db | sort | diff <(sort updated.txt) -
echo "passed: the scaffolded model makes the same database"

# The example's context finds its compiled model by itself.
rm -r Scaffolding
sed -i 's/^        contact.HasIndex(c => c.Email)/        modelBuilder.Entity<Tag>().Property(t => t.Id).UseCollation("NOCASE");\n&/' \
    ContactsContext.cs
echo 'public record Tag(string Id);' >>ContactsContext.cs
cat >Program.cs <<'CODE'
using Microsoft.EntityFrameworkCore;

using var db = new Contacts.ContactsContext();
db.Database.OpenConnection();
db.Database.EnsureCreated();
var tag = db.Add(new Contacts.Tag("ÖST")).Entity;
Console.WriteLine($"{db.Model.GetType().Name} finds a key in another case: {db.Find<Contacts.Tag>("öst") == tag}");
CODE
rebuild
ef dbcontext optimize
rebuild
dotnet bin/Debug/net10.0/Contacts.dll >output.txt
expect "a compiled model tracks keys by their collation" output.txt \
    "ContactsContextModel finds a key in another case: True"

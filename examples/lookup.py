"""Finds a name whatever its case, through an index, and sorts in Python as the database does."""

import sys

import collato

CITIES = [("Köln", "Germany"), ("Київ", "Ukraine"), ("Évora", "Portugal"), ("Zürich", "Switzerland")]


def main(wanted: str = "КИЇВ") -> int:
    connection = collato.connect(":memory:")
    connection.execute("CREATE TABLE city(name TEXT COLLATE UNICODE_CI PRIMARY KEY, country TEXT)")
    connection.executemany("INSERT INTO city VALUES (?, ?)", CITIES)

    found = connection.execute("SELECT name, country FROM city WHERE name = ?", [wanted]).fetchone()
    print(f"{found[0]} is in {found[1]}" if found else f"no city is called {wanted}")

    print("ORDER BY:", *(name for name, in connection.execute("SELECT name FROM city ORDER BY name")))
    print("sorted:  ", *sorted((name for name, _ in CITIES), key=collato.Collation("UNICODE_CI").key))
    connection.close()
    return 0 if found else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:2]))

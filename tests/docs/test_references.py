"""What the manual refers to exists: pages, headings, files and the names of the C API."""

import re

from pages import PAGES, ROOT, WRITTEN_PAGES, prose


def links(page):
    """The file and the anchor of each relative link."""
    for target in re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        if "://" not in target:
            path, _, anchor = target.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def mentions(pattern):
    return [(page.name, name) for page in WRITTEN_PAGES for name in re.findall(pattern, prose(page))]


def test_every_link_leads_to_a_file_and_a_heading():
    known = {page: anchors(page) for page in PAGES}
    assert [f"{page.name}: {path.name}#{anchor}" for page in PAGES for path, anchor in links(page)
            if not path.exists() or (anchor and anchor not in known.get(path, ()))] == []


def test_the_readme_links_to_every_page():
    assert set(PAGES[1:]) - {path for path, _ in links(PAGES[0])} == set()


def test_every_path_in_the_source_tree_exists():
    paths = mentions(r"`((?:abi|bench|bindings|cli|core|docs|examples|tests|tools)/[a-z\d_./-]*)`")
    headers = [(page, f"abi/include/{name}") for page, name in mentions(r"`<?(collato/\w+\.h)>?`")]
    assert [(page, path) for page, path in paths + headers if not (ROOT / path).exists()] == []


def test_every_name_of_the_api_is_declared():
    headers = "".join(header.read_text() for header in (ROOT / "abi/include/collato").glob("*.h"))
    declared = set(re.findall(r"\w+", headers))
    # The other prefixes are also those of SQL functions, build options and environment variables.
    names = mentions(r"`(collato_(?:catalog|checker|collation|connection|error|migration|statement)_\w*[a-z]|"
                     r"COLLATO_(?:COLUMN|DRIFT|ERROR|INDEX|OPEN|REQUEST|STRUCTURE)_\w+)`")
    assert names and [(page, name) for page, name in names if name not in declared] == []

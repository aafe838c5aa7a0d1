"""The manual's examples run, its links lead somewhere, and its reference matches the code."""

import re
import shutil
import tomllib

import pytest

import dlo
from benchmarks.manual import PAGES, ROOT, WITH_EXAMPLES, blocks, failure, name_of, write_inputs
from dlo.walls.wall import WALL_KINDS
from docs.generate.keys import tables
from docs.generate.markdown import escaped
from docs.generate.pages import DOCS, generated_files
from docs.generate.wall_sketches import SKETCHES, gravity_wall

# `python -m benchmarks manual` runs these too.
SLOW = {
    "README.md",
    "how-to/assess.md",
    "how-to/design-check.md",
    "how-to/displacement.md",
    "how-to/earth-pressure.md",
    "how-to/fragility.md",
    "how-to/long-walls.md",
    "how-to/reinforced-walls.md",
    "how-to/sheet-piles.md",
    "how-to/size.md",
    "how-to/sweeps.md",
    "tutorials/first-slope.md",
    "tutorials/first-wall.md",
}


@pytest.mark.skipif(not shutil.which("bash"), reason="the commands are for a POSIX shell")
@pytest.mark.parametrize(
    "page", [page for page in WITH_EXAMPLES if name_of(page) not in SLOW], ids=name_of
)
def test_the_examples_run(page, tmp_path):
    assert failure(page, tmp_path) is None


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "toml")], ids=name_of)
def test_the_input_files_are_valid_even_on_slow_pages(page, tmp_path):
    (tmp_path / "annex.toml").write_bytes((ROOT / "dlo" / "codes" / "ec8.toml").read_bytes())
    known = {*dlo.Wall.model_fields, *dlo.Model.model_fields}
    assert {key for text in blocks(page, "toml") for key in tomllib.loads(text)} <= known
    for path in write_inputs(page, tmp_path):
        assert not dlo.check(dlo.load(path))


def anchors(page):
    """A heading that repeats gains a number, as on GitHub."""
    text = re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.M | re.S)
    headings = re.findall(r"^#+ (.*)", text, re.M)
    slugs = [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings]
    return [f"{s}-{n}" if (n := slugs[:k].count(s)) else s for k, s in enumerate(slugs)]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_the_links_lead_somewhere(page):
    broken = []
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{name}#{anchor}")
    assert broken == []


def sources(*patterns):
    folders = [ROOT / name for name in ("dlo", "seismic", "geometry", "benchmarks")]
    paths = (path for folder in folders for one in patterns for path in folder.rglob(one))
    return "\n".join(path.read_text("utf-8") for path in paths)


def test_the_code_and_the_examples_name_pages_that_exist():
    named = set(re.findall(r"docs/([\w/-]+\.md)", sources("*.py", "*.toml")))
    assert named
    assert {name for name in named if not (DOCS / name).exists()} == set()


def test_the_generated_tables_and_sketches_are_current():
    stale = [
        path.name
        for path, text in generated_files().items()
        if not path.exists() or path.read_text("utf-8") != text
    ]
    assert stale == [], "run `python -m docs.generate`"


def test_every_key_of_every_file_is_in_the_reference():
    text = "".join(page.read_text("utf-8") for page in (DOCS / "reference").glob("*.md"))
    missing = [
        f"{name}.{key}"
        for name, table in tables().items()
        for key, node in table["properties"].items()
        if not re.search(rf"\| `{key}` \|.*{re.escape(escaped(node['description']))}", text)
    ]
    assert missing == []


def test_every_warning_is_in_the_reference():
    codes = set(re.findall(r"(?:Notice|MemberWarning)\(\s*\"(\w+)\"", sources("*.py")))
    listed = set(re.findall(r"`(\w+)`", (DOCS / "reference" / "warnings.md").read_text("utf-8")))
    assert codes
    assert codes - listed == set()


def test_every_kind_of_wall_has_a_sketch():
    assert {sketch().wall.wall.kind for sketch in SKETCHES} == set(WALL_KINDS)


def test_a_sketch_refuses_a_dimension_that_is_not_its_keys():
    with pytest.raises(ValueError, match=r"wall\.height is 6, but the sketch shows 5"):
        gravity_wall().key("wall.height", 0, 5j, -1)

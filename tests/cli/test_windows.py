"""Consoles, pipes and files in the code pages of Windows, by simulation."""

import json
import os
import subprocess
import sys

import pytest

import dlo

TITLES = [
    ("cp1251", "Подпорная стена"),
    ("cp932", "重力式擁壁の表示"),
    ("gbk", "重力式挡土墙"),
    ("cp950", "重力式擋土牆"),
    ("cp949", "중력식 옹벽"),
    ("cp1250", "Ściana oporowa łuk"),
]


def command(*words, encoding="cp1252"):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    run = [sys.executable, "-m", "dlo", *map(str, words)]
    return subprocess.run(run, capture_output=True, env=environment, check=False)


def in_code_page(make, folder, title, encoding):
    make(title=title).save(folder / "wall.toml")
    (folder / "wall.toml").write_bytes((folder / "wall.toml").read_text("utf-8").encode(encoding))
    return dlo.load(folder / "wall.toml")


@pytest.mark.parametrize(("encoding", "title"), TITLES)
def test_a_code_page_is_recognised_and_the_guess_is_told(make, tmp_path, encoding, title):
    wall = in_code_page(make, tmp_path, title, encoding)
    (notice,) = dlo.check(wall)
    assert (wall.title, notice.code) == (title, "encoding")


@pytest.mark.parametrize(
    ("encoding", "title"),
    [("cp866", "Стена"), ("koi8_r", "Откос"), ("cp932", "壁"), ("cp1253", "Τοίχος")],
)
def test_what_may_be_garbled_is_never_silent(make, tmp_path, encoding, title):
    (notice,) = dlo.check(in_code_page(make, tmp_path, title, encoding))
    assert notice.code == "encoding"


def test_western_text_needs_no_warning(make, tmp_path):
    title = "Stützmauer à 90° \u2013 fundação"
    wall = in_code_page(make, tmp_path, title, "cp1252")
    assert (wall.title, dlo.check(wall)) == (title, ())


@pytest.mark.long
def test_output_survives_a_narrow_pipe(make, tmp_path):
    design, encoding = {"code": "asd", "pga": 0.05, "site_factor": 1.2}, "cp1252"
    make(title="Стена 壁", design=design, analysis={"bounds": False}).save(tmp_path / "стена.toml")
    done = command("assess", tmp_path / "стена.toml", encoding=encoding)
    assert done.returncode == 0
    assert b"kv = " in done.stdout and b"\\u58c1" in done.stdout
    refused = command("solve", tmp_path / "壁.toml", encoding=encoding)
    assert refused.returncode == 2 and b"no such file" in refused.stderr
    assert "φ" in json.dumps(json.loads(command("schema", "wall").stdout), ensure_ascii=False)

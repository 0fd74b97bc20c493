import locale

import pytest

from ikdemo.formats.encoding import decode


@pytest.fixture
def read(monkeypatch):
    def read(data, machine="utf-8"):
        monkeypatch.setattr(locale, "getencoding", lambda: machine)
        notes = []
        return decode(data, "file", notes.append), notes

    return read


def test_western_text_needs_no_note(read):
    assert read("Größe, déjà – 5 €".encode("cp1252")) == ("Größe, déjà – 5 €", [])


def test_one_stray_byte_spoils_nothing_else(read):
    assert read("Fuß ".encode() + b"90\xb0") == ("Fuß 90°", [])


@pytest.mark.parametrize(("word", "page"), [("плечо", "cp1251"), ("肩关节", "gbk"), ("アーム", "cp932")])
def test_another_code_page_is_read_on_its_own_machine_and_noted_elsewhere(read, word, page):
    data = f"1\n{word}".encode(page)
    assert read(data, page) == (f"1\n{word}", [])
    (note,) = read(data)[1]
    assert "line 2" in note
    assert "UTF-8" in note

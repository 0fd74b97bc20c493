"""A letter that the chosen font lacks is never an empty box."""

import pytest


@pytest.fixture
def fonts(gl, monkeypatch):
    """With DejaVu Sans Mono alone to choose from."""
    from ikdemo.render import fonts

    gl.switch_to()
    monkeypatch.setattr(fonts, "_SANS", ("DejaVu Sans Mono",))
    return fonts


def test_a_missing_letter_comes_from_another_font(fonts):
    from ikdemo.render.text import BODY, Font

    font = Font(BODY, 1)
    own = font._font_with("a")
    lacking = [letter for letter in "ᵀᵢ‖⁺ₖ≤⟨ⱼא∯" if not own.face.get_character_index(letter)]
    assert lacking
    for letter in lacking:
        assert font._font_with(letter).face.get_character_index(letter)
        assert own.get_glyphs(letter)[0][0].owner.id not in font.line(letter).sprites


def test_a_letter_that_no_font_has_is_spelt_in_ascii(fonts, monkeypatch):
    from ikdemo.render.text import BODY, Font

    monkeypatch.setattr(fonts, "draws", lambda font, letter: letter.isascii())
    font = Font(BODY, 1)
    drawn, meant = font.line("xⱼ ≤ 中"), font.line("xj <= ?")
    assert [rows.tolist() for rows in drawn.sprites.values()] == [
        rows.tolist() for rows in meant.sprites.values()
    ]
    assert font.advance("≤") == font.line("<=").width

"""Writes script-widths.txt: how wide the characters of scripts that Liberation Sans lacks are drawn.

It needs `pip install uharfbuzz`, and Debian's fonts-noto-core and fonts-dejavu-core. A viewer takes these scripts from
whichever font it has, so the wider of Noto Sans and DejaVu Sans counts.
"""

import unicodedata
from pathlib import Path
from statistics import mean

import uharfbuzz

FONTS = Path("/usr/share/fonts/truetype")
SCRIPTS = {
    "Armenian": range(0x530, 0x590),
    "Arabic": range(0x600, 0x700),
    "Devanagari": range(0x900, 0x980),
    "Bengali": range(0x980, 0xA00),
    "Gurmukhi": range(0xA00, 0xA80),
    "Gujarati": range(0xA80, 0xB00),
    "Oriya": range(0xB00, 0xB80),
    "Tamil": range(0xB80, 0xC00),
    "Telugu": range(0xC00, 0xC80),
    "Kannada": range(0xC80, 0xD00),
    "Malayalam": range(0xD00, 0xD80),
    "Sinhala": range(0xD80, 0xE00),
    "Thai": range(0xE00, 0xE80),
    "Lao": range(0xE80, 0xF00),
    "Myanmar": range(0x1000, 0x10A0),
    "Georgian": range(0x10A0, 0x1100),
    "Ethiopic": range(0x1200, 0x1380),
    "Khmer": range(0x1780, 0x1800),
}
VIRAMA_CLASS = 9
JOINER = "\u200d"


class Font:
    def __init__(self, path: Path) -> None:
        self.font = uharfbuzz.Font(uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(path))))

    def has(self, character: str) -> bool:
        return bool(self.font.get_nominal_glyph(ord(character)))

    def width(self, text: str) -> float:
        """In hundredths of an em."""
        buffer = uharfbuzz.Buffer()
        buffer.add_str(text)
        buffer.guess_segment_properties()
        uharfbuzz.shape(self.font, buffer, {"kern": False})
        return float(100 * sum(glyph.x_advance for glyph in buffer.glyph_positions) / self.font.face.upem)

    def added_width(self, before: list[str], character: str) -> float:
        return max(0.0, mean(self.width(text + character) - self.width(text) for text in before))


def widths(font: Font, script: str, character: str) -> tuple[float, float]:
    """Its usual width, and that when it is joined: to the next letter in Arabic, and after a virama elsewhere."""
    characters = [chr(code) for code in SCRIPTS[script] if font.has(chr(code))]
    consonants = [own for own in characters if unicodedata.name(own, "").endswith((" KA", " TA", " NA", " SA"))]
    bases = consonants or [own for own in characters if own.isalpha()][:1] or [" "]
    if unicodedata.category(character).startswith("M") or unicodedata.name(character).endswith(" AM"):
        return (font.added_width(bases, character),) * 2
    if script == "Arabic":
        joined = mean(font.width(start + character + JOINER) for start in ("", JOINER))
        return mean(font.width(start + character) for start in ("", JOINER)), joined
    viramas = [own for own in characters if unicodedata.combining(own) == VIRAMA_CLASS][:1]
    # About half of all joined consonants are doubled ones.
    clusters = [base + virama for base in bases + [character] * len(bases) for virama in viramas]
    return font.width(character), font.added_width(clusters, character) if clusters else font.width(character)


def main() -> None:
    lines = [
        "# Written by measure_scripts.py. A line has its first code point, then `usual/joined` widths in 1/100 em."
    ]
    for script, codes in SCRIPTS.items():
        fonts = [Font(FONTS / f"noto/NotoSans{script}-Regular.ttf"), Font(FONTS / "dejavu/DejaVuSans.ttf")]
        entries = []
        for character in map(chr, codes):
            is_assigned = unicodedata.name(character, "") != ""
            measured = [widths(font, script, character) for font in fonts if is_assigned and font.has(character)]
            entries.append("/".join(str(round(max(each))) for each in zip(*measured, strict=True)) or "-")
        lines += [f"{codes[at]:X} {' '.join(entries[at : at + 16])}" for at in range(0, len(entries), 16)]
    Path(__file__).with_name("script-widths.txt").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()

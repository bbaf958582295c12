from pathlib import Path

from sounds import bright, bright_mp3_as_flac, encode, music
from workflows.helpers import contents, song, tagged


def test_the_report_names_each_ailment_and_nothing_that_is_well(earmark, tmp_path):
    top = tmp_path / "collection"
    for number in (1, 2):
        song(top / f"well/{number}.mp3", title="Song", artist="Ada", album="Maps", tracknumber=str(number))
        song(top / f"ill/{number}.mp3", artist="Bo", album="Tides", tracknumber=str(2 * number), date=f"200{number}")
    (top / "well/cover.jpg").write_bytes(b"\xff\xd8\xff")
    bright(top / "true.flac", 1, "flac")
    bright_mp3_as_flac(top / "fake.flac", 1)
    whole = encode(top / "half.flac", music(2), "flac").read_bytes()
    (top / "half.flac").write_bytes(whole[: len(whole) // 2])
    (top / "text.mp3").write_text("some words")
    before, rows = contents(top), earmark("check", top, "--json").rows
    assert {(row["problem"], max(map(Path, row["paths"])).relative_to(top).parts[0]) for row in rows} == {
        ("fake_lossless", "fake.flac"),
        ("cut_short", "half.flac"),
        ("damaged", "text.mp3"),
        ("missing_tracks", "ill"),
        ("mixed_tags", "ill"),
        ("no_cover", "ill"),
        ("no_name", "ill"),
        ("no_name", "true.flac"),
    }
    assert "Tracks 1, 3 are missing" in earmark("check", top).out
    assert contents(top) == before


def test_it_reports_repeated_numbers_impossible_years_and_several_spellings(earmark, music):
    for name, number in (("a", "1"), ("b", "2"), ("c", "2")):
        tagged(music / f"Maps/{name}.mp3", title=f"Song {name}", artist="Ida Marsh", album="Maps", tracknumber=number)
    for year in ("0000", "1723", "2999"):
        tagged(music / f"{year}.mp3", title="Kelp", artist="J.S. Finch" if year == "1723" else "J.C. Finch", date=year)
    tagged(music / "loud.mp3", title="Kelp", artist="IDA MARSH")
    rows = [row for row in earmark("check", music, "--json").rows if row["problem"] != "no_cover"]
    assert sorted((row["problem"], sorted(Path(path).stem for path in row["paths"])) for row in rows) == [
        ("artist_spellings", ["a", "b", "c", "loud"]),
        ("impossible_year", ["0000"]),
        ("impossible_year", ["2999"]),
        ("repeated_tracks", ["b", "c"]),
    ]

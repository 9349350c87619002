"""The baseline of the Parquet benchmark does all the work that it claims to."""

from pyarrow import parquet

from benchmarks.export import page_of
from benchmarks.parquet import write_as_text


def test_the_baseline_writes_every_cell_as_text(tmp_path):
    pages = [page_of(["SITE_WID"], 60, offset, 2) for offset in range(0, 60, 2)]
    write_as_text(pages, tmp_path / "a.parquet")
    written = parquet.read_table(tmp_path / "a.parquet")
    assert written["SITE_WID"].to_pylist() == list(map(str, range(60)))

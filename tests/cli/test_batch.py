"""Families of springs from a table."""

import csv
import os
import signal
import subprocess
import sys
import time

import pytest
import trimesh
from click.testing import CliRunner
from support.paths import EXAMPLES

from springcad import SpringError
from springcad.cli.batch import family
from springcad.cli.batch.names import FileNames
from springcad.cli.batch.row_report import report_on_row
from springcad.cli.batch.workers import run_in_workers
from springcad.cli.main import springcad
from springcad.kinds import kind_named

HEADER = "name,wire_diameter_mm,outside_diameter_mm,free_length_mm,active_coils\n"


def run(table, folder, *options):
    if isinstance(table, str):
        text, table = table, folder.parent / "table.csv"
        table.write_text(text, encoding="utf-8")
    arguments = ["batch", str(table), "--out-dir", str(folder), *options]
    return CliRunner().invoke(springcad, arguments, catch_exceptions=False)


def results(folder):
    with (folder / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def files(folder):
    return sorted(path.name for path in folder.iterdir())


def test_the_example_builds_by_dimensions_and_by_requirements(tmp_path):
    import cadquery

    out = tmp_path / "new folder" / "é"
    assert run(EXAMPLES / "family.csv", out).exit_code == 0
    light, *_, detent = results(out)
    assert len(files(out)) == 6
    assert float(light["rate (N/mm)"]) == pytest.approx(79290 / (8 * 11**3 * 6), rel=1e-4)
    box = cadquery.importers.importStep(str(out / light["file"])).val().BoundingBox()
    assert (box.xlen, box.zlen) == pytest.approx((12, 30), abs=0.02)
    load = float(detent["rate (N/mm)"]) * (float(detent["free_length (mm)"]) - 14)
    assert load == pytest.approx(25, rel=0.05)
    assert float(detent["outside_diameter (mm)"]) < 10


def test_bad_rows_are_reported_and_the_others_built(tmp_path):
    rows = "a,1,10,20,5,\nthick,9,10,20,5,\nword,one,10,20,5,\nwide,1,10,20,5,9\n"
    result = run(
        HEADER.strip() + ",hole (mm)\n" + rows,
        out := tmp_path / "out",
        "--format",
        "3mf",
        "--for-print",
        "--nozzle",
        "0.6",
    )
    assert result.exit_code == 1
    assert "row 3, 'thick', failed: wire_diameter = 9 mm is too thick" in result.stderr
    assert "row 4, 'word', failed: wire_diameter = 'one'" in result.stderr
    assert [row["status"] for row in results(out)] == ["ok", "failed", "failed", "not-met"]
    assert files(out) == ["a.3mf", "results.csv", "wide.3mf"]
    assert "too thin for FDM with a 0.6 mm nozzle" in results(out)[0]["message"]
    assert trimesh.load(out / "a.3mf", force="mesh").is_watertight


def test_the_results_read_back_as_the_same_springs(tmp_path):
    table = "name,wire_width,wire_thickness,ID,L0,pitch_zones,hand\na,0.1,0.05,0.7:0.5,1.3,2@0.1:4,left\n"
    first, second = tmp_path / "first", tmp_path / "second"
    assert run(table, first, "--units", "in", "--format", "stl").exit_code == 0
    assert trimesh.load(first / "a.stl").extents[2] == pytest.approx(1.3 * 25.4, abs=0.01)
    assert run(first / "results.csv", second, "--format", "stl").exit_code == 0
    assert trimesh.load(second / "a.stl").volume == pytest.approx(trimesh.load(first / "a.stl").volume)
    assert "would be replaced" in run(first / "results.csv", first).stderr


def test_names_stay_text_and_inside_the_folder(tmp_path):
    names = ["=1+1", "@SUM(A1)", "a;=2+2", "\t-3", "../../up", "Größe", "GRÖßE"]
    table = HEADER + "".join(f'"{name}",1,10,20,5\n' for name in names)
    out = tmp_path / "out"
    assert run(table, out, "--format", "stl").exit_code == 0
    assert files(tmp_path) == ["out", "table.csv"]
    assert len({name.casefold() for name in files(out)}) == len(names) + 1
    assert "Größe.stl" in files(out)
    assert {row["file"] for row in results(out)} == set(files(out)) - {"results.csv"}
    pieces = [piece for row in results(out) for cell in row.values() for piece in cell.split(";")]
    assert not [piece for piece in pieces if piece.strip().startswith(("=", "+", "-", "@"))]


@pytest.mark.parametrize(
    ("name", "stem"),
    [
        ("CON", "CON_"),
        ("com1.old", "com1_.old"),
        ("console", "console"),
        ("C:\\x|y?", "C__x_y_"),
        ("end. ", "end"),
        ("..", "row-7"),
        ("e\u0301", "é"),
        ("é" * 300, "é" * 60),
    ],
)
def test_names_that_windows_takes(name, stem):
    assert FileNames().claim(name, 7) == stem


def build_or_crash(job):
    if job.row.name == "crash":
        job.path.write_text("half a file")
        os._exit(9)
    return family._build(job)


def build_on_a_full_disk(job):
    def no_space(descriptor):
        raise OSError(28, "No space left on device")

    os.fsync = no_space
    return family._build(job)


@pytest.mark.parametrize(
    ("build", "cause", "statuses"),
    [
        (build_or_crash, "The worker process crashed (exit code 9)", ["failed", "ok"]),
        (build_on_a_full_disk, "crash.stl cannot be written: No space left", ["failed", "failed"]),
    ],
)
def test_a_crash_or_a_full_disk_is_reported_and_loses_nothing(tmp_path, monkeypatch, build, cause, statuses):
    monkeypatch.setattr(family, "run_in_workers", lambda _, jobs, count: run_in_workers(build, jobs, 1))
    (out := tmp_path / "out").mkdir()
    (out / "crash.stl").write_text("earlier")
    result = run(HEADER + "crash,1,10,20,5\nnext,1,10,20,5\n", out, "--format", "stl")
    assert result.exit_code == 1
    assert cause in result.stderr
    assert [row["status"] for row in results(out)] == statuses
    assert (out / "crash.stl").read_text() == "earlier"
    assert set(files(out)) <= {"crash.stl", "next.stl", "results.csv"}


def process_id(job):
    return os.getpid()


def test_workers_are_started_once():
    outcomes = dict(run_in_workers(process_id, range(20), 2))
    assert sorted(outcomes) == list(range(20))
    assert len(set(outcomes.values()) - {os.getpid()}) == 2


class PressingCtrlC:
    """A function that is interrupted on its way to a worker: as it is sent, or as it arrives."""

    def __init__(self, on_arrival):
        self.on_arrival = on_arrival

    def __reduce__(self):
        if not self.on_arrival:
            signal.raise_signal(signal.SIGINT)
        return interrupted_on_arrival, ()


def interrupted_on_arrival():
    if sys.platform != "win32":
        signal.raise_signal(signal.SIGINT)
    return abs


def test_ctrl_c_is_not_lost_while_a_worker_starts():
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            list(run_in_workers(PressingCtrlC(on_arrival=False), [-1], 1))
    finally:
        signal.signal(signal.SIGINT, handler)


def test_a_starting_worker_leaves_ctrl_c_to_its_parent():
    assert list(run_in_workers(PressingCtrlC(on_arrival=True), [-1], 1)) == [(-1, 1)]


def test_a_folder_that_cannot_be_made_is_refused(tmp_path):
    (tmp_path / "out").write_text("mine")
    result = run(HEADER + "a,1,10,20,5\n", tmp_path / "out")
    assert result.exit_code == 2
    assert "it is a file" in result.stderr
    assert (tmp_path / "out").read_text() == "mine"


def test_ctrl_c_leaves_whole_files_and_says_which(tmp_path):
    (table := tmp_path / "table.csv").write_text(HEADER + "".join(f"s{i},1,10,40,12\n" for i in range(5000)))
    out, command = tmp_path / "out", [sys.executable, "-m", "springcad"]
    if sys.platform == "win32":  # it cannot send Ctrl-C to one process group alone
        handler = "import signal; signal.signal(signal.SIGBREAK, signal.default_int_handler)"
        command[1:] = ["-c", f"{handler}; from springcad.cli.main import main; main()"]
    process = subprocess.Popen(
        [*command, "batch", table, "--out-dir", out, "--format", "stl"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
    deadline = time.monotonic() + 300
    while len(list(out.glob("*.stl"))) < 3 and process.poll() is None and time.monotonic() < deadline:
        time.sleep(0.02)
    if sys.platform == "win32":
        process.send_signal(signal.CTRL_BREAK_EVENT)
    else:
        os.killpg(process.pid, signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=300)[1]
    assert process.returncode == 130
    models = [name for name in files(out) if name != "results.csv"]
    assert all(trimesh.load(out / name).is_watertight for name in models)
    assert {row["file"] for row in results(out) if row["status"] == "ok"} <= set(models)
    assert results(out)[-1]["status"] == "stopped"


def test_existing_springs_are_built_from_their_rate_and_say_so(tmp_path):
    table = (
        "型番,Wire,OD,Hole,Rod,Length,Rate,Solid height,Material,Price\n"
        "ばね,0.56,5.33,,,15.88,1.016,5.31,SS,3\n"
        "die,2.4 x 1.5,,12.7,7.1,50,13,,CrSi,4\n"
    )
    (path := tmp_path / "table.csv").write_bytes(table.encode("euc_jp"))
    out = tmp_path / "out"
    result = run(path, out, "--format", "stl", "--units", "mm", "--encoding", "euc_jp", "--jobs", "1")
    assert (result.exit_code, files(out)) == (0, ["die.stl", "results.csv", "ばね.stl"])
    assert "Columns not used: 'Price'" in result.stderr
    by_rate, die = results(out)
    # n = G d^4 / (8 D^3 k), with G = 10e6 psi
    assert float(by_rate["active_coils"]) == pytest.approx(68948 * 0.56**4 / (8 * 4.77**3 * 1.016), rel=1e-3)
    assert "derived from rate" in by_rate["message"]
    assert "midway" in die["message"]
    assert trimesh.load(out / "die.stl").extents == pytest.approx([9.9 + 2.4, 9.9 + 2.4, 50], abs=0.02)


def report_of(**values):
    return report_on_row(
        {"wire_diameter": 1.0, "outside_diameter": 10.0, "free_length": 32.0} | values, kind_named()
    )


def test_a_listed_length_sets_the_coils_only_if_nothing_better_does():
    assert report_of(solid_length=8.0)[0].spring.total_coils == pytest.approx(8)
    assert report_of(pitch=5.0, solid_length=8.0)[0].spring.active_coils == pytest.approx(6)
    report, notes, _ = report_of(active_coils=6.0, solid_length=8.6, pitch=5.0)
    assert (report.spring.active_coils, [note.figures["key"] for note in notes]) == (6, ["solid_length"])
    with pytest.raises(SpringError, match="pitch = 3 mm contradicts the coil count"):
        report_of(active_coils=6.0, pitch=3.0)

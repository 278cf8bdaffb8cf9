"""`build` and `export` with several outputs, and with things that are no springs."""

import os
import subprocess
import sys

import pytest
import trimesh
from click.testing import CliRunner

import springcad
from springcad.cli.main import springcad as command
from springcad.compression.path import posing
from springcad.geometry import mesh

KEYS = {"wire_diameter": 2, "mean_diameter": 16, "active_coils": 3, "free_length": 20}
BUILD = ["build", *(f"--{key.replace('_', '-')}={value}" for key, value in KEYS.items())]


def test_the_spring_is_posed_and_meshed_once_for_all_outputs(tmp_path, monkeypatch):
    made = []
    for module, name in ((posing, "CoilSweep"), (mesh, "Grid")):
        kind = getattr(module, name)
        monkeypatch.setattr(
            module, name, lambda *a, kind=kind, **k: made.append(kind.__name__) or kind(*a, **k)
        )
    outputs = [f"--output={tmp_path / name}" for name in ("a.stl", "b.3mf", "c.step", "d.stl")]
    assert CliRunner().invoke(command, [*BUILD, "--length=15", *outputs]).exit_code == 0
    assert (made, len(list(tmp_path.iterdir()))) == (["CoilSweep", "Grid"], 4)


def test_no_file_is_written_if_one_model_cannot_be_made(tmp_path):
    outputs = [f"--output={tmp_path / name}" for name in ("a.step", "b.stl")]
    assert CliRunner().invoke(command, [*BUILD, "--tolerance=1e-7", *outputs]).exit_code == 2
    assert not list(tmp_path.iterdir())


def test_a_closed_pipe_loses_no_file(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    arguments = [sys.executable, "-m", "springcad", *BUILD, "-o", "a.stl", "-o", "b.stl"]
    done = subprocess.run(arguments, cwd=tmp_path, stdout=writing, stderr=subprocess.PIPE, text=True)
    os.close(writing)
    assert "Traceback" not in done.stderr
    assert all(trimesh.load_mesh(tmp_path / name).is_volume for name in ("a.stl", "b.stl"))


def test_a_report_stands_for_its_spring_and_anything_else_is_refused(tmp_path):
    report = springcad.check(springcad.Spring(**KEYS))
    assert springcad.to_mesh(report, tolerance=0.1).extents[2] == pytest.approx(20)
    for make in (
        springcad.to_solid,
        springcad.to_mesh,
        lambda keys: springcad.export(keys, tmp_path / "a.stl"),
    ):
        with pytest.raises(springcad.SpringError, match="dict"):
            make(KEYS)


def test_an_unproven_spring_is_built_and_said_to_be(tmp_path):
    """There are no fatigue data for a plastic."""
    keys = "--material pa12 --wire-diameter 4 --mean-diameter 32 --active-coils 4 --free-length 54"
    arguments = ["build", *keys.split(), "--working-lengths=48:40", "--cycles=1e6", "-o", tmp_path / "a.stl"]
    lenient, strict = (
        CliRunner().invoke(command, [*map(str, arguments), *more]) for more in ([], ["--strict"])
    )
    assert (lenient.exit_code, strict.exit_code, (tmp_path / "a.stl").exists()) == (0, 1, True)
    assert "unproven" in lenient.stderr.lower()

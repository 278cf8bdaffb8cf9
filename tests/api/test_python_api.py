"""What Python users get beyond the figures: messages in inches, notebooks, and `match` and `stand_in`."""

import base64
import pickle
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest
import threadpoolctl
from pytest import approx
from support.paths import EXAMPLES
from support.values import spring

import springcad
from springcad.core.threads import one_blas_thread


def test_messages_in_inches():
    with springcad.showing_units("inch"):
        report = springcad.check(spring(), {"hole_diameter": "0.75 in"})
        with pytest.raises(springcad.SpringError) as refused:
            spring(free_length=12.7)
    assert "0.75 in" in report.findings[0].message
    assert "0.5 in" in str(refused.value)
    assert report.figures.solid_length == approx(20)
    with springcad.showing_units("mm"):
        assert "19.05 mm" in report.findings[0].message


def test_match_takes_a_catalogues_path():
    wanted = {"loads": "19+-3@32; 45+-4.5@21", "hole_diameter": 16.5}
    best = springcad.match(wanted, str(EXAMPLES / "catalog.csv"), count=1).matches[0]
    assert best.part == "EX-202"
    assert best.report.figures.rate == approx(79_289.7 * 1.4**4 / (8 * 12.6**3 * 8))


def test_stand_in_takes_a_polymers_name():
    found = springcad.stand_in(spring(), "pa12", length=40, wire_shape="round")[0]
    assert (found.spring.material.name, found.spring.free_length > 40) == ("pa12", True)


@pytest.mark.parametrize(
    ("make", "row"),
    [(lambda s: s, "22 mm"), (springcad.analyze, "2.478 N/mm"), (springcad.check, "There is no warning")],
    ids=["spring", "figures", "report"],
)
def test_a_notebook_shows_a_table_and_a_curve(make, row):
    shown = make(spring())
    html = shown._repr_html_()
    assert "<table>" in html
    assert row in html
    picture = ElementTree.fromstring(base64.b64decode(re.search(r'base64,([^"]*)', html)[1]))
    assert {"Length, mm", "Load, N"} <= set(picture.itertext())
    assert len(repr(shown)) < 160


def test_users_text_stays_text_in_a_notebook():
    html = springcad.check(spring(), {"notes": "<script>alert(1)</script>"})._repr_html_()
    assert "&lt;script&gt;" in html
    assert "<script>" not in html


def test_the_function_design_is_not_hidden_by_its_folder():
    code = "import springcad.search.moves, springcad; from springcad import design; assert callable(design)"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_public_functions_can_be_sent_to_other_processes():
    for name in springcad.__all__:
        assert pickle.loads(pickle.dumps(getattr(springcad, name))) == getattr(springcad, name)


def test_one_blas_thread_gives_the_host_its_setting_back():
    def threads():
        return min(
            pool["num_threads"] for pool in threadpoolctl.threadpool_info() if pool["user_api"] == "blas"
        )

    with threadpoolctl.threadpool_limits(2):
        with one_blas_thread():
            with one_blas_thread():
                assert threads() == 1
            assert threads() == 1
        assert threads() == 2


def test_the_model_of_a_report_is_loaded_at_its_temperature():
    """Hot, the spring is softer by its shear modulus: k = G d^4 / (8 D^3 n)."""
    spring = springcad.Spring(
        material="stainless-302", wire_diameter=2, mean_diameter=16, active_coils=8, free_length=50
    )
    report = springcad.check(spring, {"temperature": 280})
    assert report.figures.shear_modulus < 0.95 * spring.shear_modulus
    for subject, modulus in ((spring, spring.shear_modulus), (report, report.figures.shear_modulus)):
        rate = modulus * 2**4 / (8 * 16**3 * 8)
        mesh = springcad.to_mesh(subject, load=50, tolerance=0.1)
        assert mesh.extents[2] == pytest.approx(50 - 50 / rate, abs=0.01)


def test_a_dict_will_do_for_the_requirements_of_a_file(tmp_path):
    springcad.write_spring_file(tmp_path / "a.toml", springcad.SpringFile("A", "in", {}, {"rate": "2 N/mm"}))
    assert springcad.read_spring_file(tmp_path / "a.toml").requirements.rate == pytest.approx(2)

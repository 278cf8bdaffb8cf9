"""The check that every solid passes is as strict as the manual says."""

import pytest
from support.values import spring

import springcad
from springcad.geometry.sweep import Sweep


@pytest.mark.parametrize("error", [0.004, -0.004])
def test_a_solid_whose_volume_is_off_by_over_0_2_percent_is_refused(monkeypatch, error):
    volume = Sweep.volume.func
    monkeypatch.setattr(Sweep, "volume", property(lambda sweep: (1 + error) * volume(sweep)))
    with pytest.raises(springcad.SpringError, match="volume"):
        springcad.to_solid(spring(active_coils=2, free_length=15))


def test_the_check_passes_a_keystone_whose_tip_is_neither_the_widest_nor_the_narrowest_coil():
    wire = {"wire_width": 1, "wire_thickness": 2, "corner_radius": 0.35}
    barrel = springcad.Spring(
        **wire, mean_diameter=[4, 12, 4], top_end_diameter=3, active_coils=3.7, free_length=38
    )
    mesh = springcad.to_mesh(barrel, tolerance=0.001)
    assert springcad.to_solid(barrel).Volume() == pytest.approx(mesh.volume, rel=1e-3)

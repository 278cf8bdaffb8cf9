"""The check that every solid passes is as strict as the manual says."""

import pytest
from values import spring

import springcad
from springcad.geometry.sweep import Sweep


@pytest.mark.parametrize("error", [0.004, -0.004])
def test_a_solid_whose_volume_is_off_by_over_0_2_percent_is_refused(monkeypatch, error):
    volume = Sweep.volume.func
    monkeypatch.setattr(Sweep, "volume", property(lambda sweep: (1 + error) * volume(sweep)))
    with pytest.raises(springcad.SpringError, match="volume"):
        springcad.to_solid(spring(active_coils=2, free_length=15))

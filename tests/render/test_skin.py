"""A character's skin, as pixels."""

import numpy as np
from gltf_files import Built


def test_the_skin_is_drawn_where_the_bones_take_it(app, tmp_path):
    path = Built().write(tmp_path / "arm.glb")

    def red(commands):
        app.session(commands)
        pixels = np.asarray(app.recorder.picture())[..., :3].astype(int)
        rows, columns = np.nonzero((pixels[..., 0] > 140) & (pixels[..., 1:].max(axis=-1) < 35))
        return np.ptp(columns) / np.ptp(rows) if len(rows) else None

    straight = red(f'load "{path.as_posix()}"; panel off; view front; look 0 1 0 2')
    assert 0.45 < straight < 0.6  # 1 wide and 2 high, less what the goal's ring covers
    assert 1.2 < red("pose 0 0 0 0 0 90") < 1.45  # 1.5 wide and 1.1 high
    assert red("meshes off") is None

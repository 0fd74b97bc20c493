"""100,000 frames of dragging, loading and racing: memory and OpenGL objects should stay flat."""

import gc
import tempfile
from pathlib import Path

from ikdemo.formats.loading import PRESETS
from ikdemo.sandbox.interpreter import execute

from .common import table
from .frames import drag_frame, open_app

ROBOT = """<robot name="r"><link name="a"/>
<link name="b"><visual><geometry><{solid} size=".2 .2 .2" radius=".1"/></geometry></visual></link>
<link name="c"/><joint name="j" type="continuous"><parent link="a"/><child link="b"/></joint>
<joint name="k" type="fixed"><parent link="b"/><child link="c"/><origin xyz="0 0 1"/></joint></robot>"""


def resident_mb():
    status = Path("/proc/self/status")
    return (
        f"{int(status.read_text().split('VmRSS:')[1].split()[0]) / 1024:.0f}"
        if status.exists()
        else "not known"
    )


def gl_objects():
    from OpenGL import GL

    kinds = (
        GL.glIsBuffer,
        GL.glIsTexture,
        GL.glIsVertexArray,
        GL.glIsFramebuffer,
        GL.glIsRenderbuffer,
        GL.glIsProgram,
    )
    return sum(bool(exists(name)) for exists in kinds for name in range(1, 5000))


def run():
    app, row = open_app((800, 600)), table("Frames", "Resident MB", "Python objects", "OpenGL objects")
    gl_objects()  # It imports the whole of OpenGL.GL, which must not count as growth.
    with tempfile.TemporaryDirectory() as folder:
        robots = [Path(folder, f"{solid}.urdf") for solid in ("box", "sphere")]
        for robot in robots:
            robot.write_text(ROBOT.format(solid=robot.stem))
        scenes = [*PRESETS, *robots]
        for turn in range(1000):
            extras = "compare on; plot on; trail on" if turn % 4 == 1 else "plot off; trail off"
            execute(app.sandbox, f'compare off; load "{scenes[turn % len(scenes)]}"; {extras}')
            for number in range(100):
                drag_frame(app, number)
            if turn % 200 == 199:
                gc.collect()
                row(f"{100 * turn + 100:,}", resident_mb(), f"{len(gc.get_objects()):,}", gl_objects())
    app.on_close()

"""XML files that are not URDF, told by their first element."""

from ..errors import quoted

_MESH = 'Name it in a URDF link, as <mesh filename="..."/>, and open the URDF.'
_SDF = (
    "an SDF model or world, as Gazebo uses. Open the robot's URDF or xacro, or convert it to MJCF "
    "with sdf2mjcf (pip install sdformat-mjcf)."
)
_KINDS = {
    "sdf": _SDF,
    "gazebo": _SDF,
    "mujoco": "an MJCF model, as MuJoCo uses. End its name in .xml, and it will open.",
    "mujocoinclude": "part of an MJCF model, as MuJoCo uses. Open the file that includes it.",
    "opensimdocument": "an OpenSim model. Convert it to URDF first.",
    "collada": f"a COLLADA mesh. {_MESH}",
    "x3d": "an X3D model. Open a URDF robot or a saved scene.",
    "svg": "an SVG picture. Open a URDF robot or a saved scene.",
    "html": "an HTML web page. If it shows a robot's file, download the raw file instead.",
    "launch": "a ROS launch file. Open the .urdf or .xacro file that it names.",
    "package": "a ROS package manifest. Open the package's .urdf or .xacro file, often in its urdf folder.",
    "model": "a Gazebo model.config or a piece of SDF. Open the robot's URDF instead.",
    "workbook": "an Excel XML workbook. Save it as CSV; 'follow FILE' plays a table of goals.",
}


def not_urdf(tag: str) -> str:
    """What a file that starts with this element is, and the fix."""
    if tag in _KINDS:
        return f"not URDF but {_KINDS[tag]}"
    return f"XML that starts with the element {quoted(tag)}, but URDF starts with <robot>. Convert it to URDF first."

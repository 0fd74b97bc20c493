"""A press on the plot of a path: the rig takes the pose of the row under the cursor."""

from ..render.hover import Hover
from ..render.path_plot import PathPlot
from .picking import Cursor
from .press import Action


def show_row(plot: PathPlot, cursor: Cursor) -> Action:
    """What a press of the left button at the cursor does. A drag keeps to the column where it began."""
    for column in plot.columns:
        if column.x - 8 <= cursor[0] <= column.right + 8 and column.y - 8 <= cursor[1]:
            break
    else:
        return Action()

    def drag(to: Cursor) -> str:
        return f"pathview row {plot.row_at(to[0], column) + 1}"

    above = (column.x + column.width / 2, plot.area.y - 8)
    return Action((drag(cursor),), drag, hover=Hover("path", "Click or drag to show a row's pose", above))

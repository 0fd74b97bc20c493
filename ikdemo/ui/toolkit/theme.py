"""Our palette and spacing as ImGui's style."""

from functools import lru_cache

from imgui_bundle import ImVec2, ImVec4, imgui, implot

from ...render import palette
from ...render.palette import Colour

CHOSEN = palette.mixed(palette.RAISED, palette.BLUE, 0.55)
_COLOURS = {
    palette.TEXT: "text slider_grab_active",
    palette.SOFT: "text_disabled",
    palette.PANEL: "window_bg menu_bar_bg title_bg title_bg_active tab tab_dimmed table_header_bg",
    palette.mixed(palette.PANEL, palette.RAISED, 0.3): "popup_bg",
    palette.BACKGROUND: "frame_bg",
    palette.RAISED: "button frame_bg_hovered frame_bg_active separator tab_hovered table_border_light",
    palette.AXIS: "border button_hovered header_hovered scrollbar_grab table_border_strong",
    palette.FAINT: "scrollbar_grab_hovered scrollbar_grab_active",
    CHOSEN: "header header_active button_active tab_selected tab_dimmed_selected text_selected_bg",
    palette.BLUE: "slider_grab",
    palette.SKY: "check_mark tab_selected_overline text_link nav_cursor",
    palette.YELLOW: "input_text_cursor",
    palette.faded(palette.INK, 0.6): "modal_window_dim_bg",
    palette.faded(palette.INK, 0.0): "child_bg scrollbar_bg border_shadow",
}
_PLOT_COLOURS = {
    palette.SOFT: "axis_text legend_text",
    palette.RAISED: "axis_grid",
    palette.faded(palette.INK, 0.0): "plot_bg plot_border legend_bg legend_border",
}


@lru_cache(maxsize=256)
def packed(colour: Colour) -> int:
    """A colour as ImGui's draw lists take it."""
    return imgui.color_convert_float4_to_u32(ImVec4(*colour))


def apply() -> None:
    """Styles the current context."""
    style = imgui.get_style()
    for colour, names in _COLOURS.items():
        for name in names.split():
            style.set_color_(getattr(imgui.Col_, name).value, ImVec4(*colour))
    style.window_padding, style.frame_padding = ImVec2(12, 10), ImVec2(8, 4)
    style.item_spacing, style.item_inner_spacing = ImVec2(8, 6), ImVec2(6, 4)
    style.window_border_size, style.window_min_size = 0, ImVec2(1, 1)
    style.frame_rounding = style.grab_rounding = style.tab_rounding = style.child_rounding = 5
    style.popup_rounding, style.scrollbar_size, style.disabled_alpha = 6, 10, 0.45
    style.hover_delay_short = style.hover_delay_normal = 0.35
    plot = implot.get_style()
    for colour, names in _PLOT_COLOURS.items():
        for name in names.split():
            plot.set_color_(getattr(implot.Col_, name).value, ImVec4(*colour))
    plot.plot_padding, plot.legend_spacing, plot.plot_min_size = ImVec2(12, 8), ImVec2(4, 0), ImVec2(1, 1)
    plot.legend_inner_padding, plot.major_tick_len = ImVec2(4, 0), ImVec2(0, 0)

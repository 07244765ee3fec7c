//! The style sheet of every picture: `style.css`, with the colours of `Palette` written in.

use std::sync::LazyLock;

use crate::model::appearance::{Palette, Theme};

/// Few renderers outside browsers know CSS variables, so none is left in it.
pub static STYLE_SHEET: LazyLock<String> = LazyLock::new(|| {
    let light = with_colors(include_str!("style.css"), "light", Palette::of(Theme::Light));
    with_colors(&light, "dark", Palette::of(Theme::Dark))
});

fn with_colors(sheet: &str, theme: &str, palette: Palette) -> String {
    let variable = |name: &str| format!("var(--{theme}-{name})");
    let [red, green, blue, _] = palette.group_tint.channels();
    sheet
        .replace(&variable("background"), &palette.background.to_string().replace("#ffffff", "#fff"))
        .replace(&variable("line"), &palette.line.to_string())
        .replace(&variable("node-fill"), &palette.node_fill.to_string())
        .replace(&variable("group-line"), &palette.group_line.to_string())
        .replace(&variable("group-fill"), &format!("rgba({red}, {green}, {blue}, {})", palette.group_opacity))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_variable_gets_its_colour() {
        assert!(!STYLE_SHEET.contains("var("));
    }
}

//! Colours the nodes by their `value`, on a ramp with a legend.

use super::ticks;
use crate::layout::legend::{self, LegendKey};
use crate::model::appearance::Theme;
use crate::model::colors::Color;
use crate::model::drawing::GridDrawing;
use crate::model::legend::LegendSymbol;

/// The colours of one theme. Each ramp changes steadily in lightness, so it also reads in grey and to the colour-blind.
struct ValuePalette {
    /// From near the ground's colour to far from it.
    rising: [u32; 5],
    /// From negative to positive, with zero near the ground's colour.
    diverging: [u32; 5],
    no_value: u32,
}

const LIGHT: ValuePalette = ValuePalette {
    rising: [0xeef5c8, 0xaedcb6, 0x56b4c0, 0x2a76b2, 0x213a7c],
    diverging: [0xa8481a, 0xe9a567, 0xf4efe4, 0x7fb2d6, 0x20528d],
    no_value: 0xd9dce1,
};
const DARK: ValuePalette = ValuePalette {
    rising: [0x2c407a, 0x2a6fa8, 0x41a6b8, 0x9bd6b4, 0xf0f6c4],
    diverging: [0xf5b070, 0xa8683a, 0x4d525e, 0x3f7fb0, 0xa3d2f5],
    no_value: 0x30353f,
};

/// A round value, and its colour. Colours between two of these are mixed.
struct ColorStop {
    value: f64,
    color: Color,
}

/// A node keeps a fill that it was sent with. `heading` says what the values are.
pub fn color(drawing: &mut GridDrawing, heading: Option<&str>) {
    let mut values: Vec<f64> = drawing.nodes.iter().filter_map(|node| node.extras.value).collect();
    values.retain(|value| value.is_finite());
    if values.is_empty() {
        return;
    }
    let palette = if drawing.appearance.theme == Theme::Dark { DARK } else { LIGHT };
    let stops = stops(&ticks::covering(values), &palette);
    let no_value = Color::opaque(palette.no_value);

    let mut has_gaps = false;
    for node in &mut drawing.nodes {
        let colors = node.colors.get_or_insert_default();
        if colors.fill.is_none() {
            let value = node.extras.value.filter(|value| value.is_finite());
            has_gaps |= value.is_none();
            colors.fill = Some(value.map_or(no_value, |value| color_at(value, &stops)));
        }
    }

    let key = |label: String, symbol, color| LegendKey { label, symbol, color: Some(color), dashes: Vec::new() };
    let symbol = if stops.len() > 1 { LegendSymbol::Stop } else { LegendSymbol::Swatch };
    let mut keys: Vec<LegendKey> = stops.iter().map(|stop| key(ticks::text(stop.value), symbol, stop.color)).collect();
    if has_gaps {
        keys.push(key("no value".to_owned(), LegendSymbol::Swatch, no_value));
    }
    drawing.legend = Some(legend::below(&mut drawing.bounds, heading, keys, drawing.appearance));
}

/// The ticks take the ramp in even steps. Where they have both signs, zero is its middle.
fn stops(ticks: &[f64], palette: &ValuePalette) -> Vec<ColorStop> {
    let last = ticks.len() - 1;
    let zero = ticks.iter().position(|&tick| tick == 0.0).filter(|&zero| 0 < zero && zero < last);
    let mut stops = Vec::with_capacity(ticks.len());
    for (place, &value) in ticks.iter().enumerate() {
        let color = match zero {
            Some(zero) => {
                let longer_side = zero.max(last - zero) as f64;
                along(&palette.diverging, 0.5 + 0.5 * (place as f64 - zero as f64) / longer_side)
            }
            None if last == 0 => along(&palette.rising, 0.5),
            None => along(&palette.rising, place as f64 / last as f64),
        };
        stops.push(ColorStop { value, color });
    }
    stops
}

/// The colour at a share of the way along a ramp.
fn along(ramp: &[u32], share: f64) -> Color {
    let position = share * (ramp.len() - 1) as f64;
    let before = (position as usize).min(ramp.len() - 2);
    Color::opaque(ramp[before]).mixed(Color::opaque(ramp[before + 1]), position - before as f64)
}

fn color_at(value: f64, stops: &[ColorStop]) -> Color {
    for pair in stops.windows(2) {
        if value <= pair[1].value {
            let share = (value - pair[0].value) / (pair[1].value - pair[0].value);
            return pair[0].color.mixed(pair[1].color, share.max(0.0));
        }
    }
    stops[stops.len() - 1].color
}

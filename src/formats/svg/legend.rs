//! The legend of any drawing.

use super::edges::EDGE_WIDTH;
use super::paint::Paint;
use super::writer::{SvgWriter, path_data};
use crate::geometry::path::Path;
use crate::geometry::round2;
use crate::model::legend::{Legend, LegendEntry, LegendSymbol};
use crate::text::Holder;

/// The tick under a stop, as a share of the height of its ramp.
const TICK_SHARE: f64 = 0.3;

impl SvgWriter {
    pub fn legend(&mut self, legend: Option<&Legend>) {
        let Some(legend) = legend else { return };
        self.open("g", "legend").raw(">\n");
        if let Some(title) = &legend.title {
            self.caption("legend-title", None, title, Holder::Site);
        }
        self.color_ramp(legend);
        for entry in &legend.entries {
            self.legend_symbol(entry);
            self.caption("legend-label", None, &entry.caption, Holder::Site);
        }
        self.raw("</g>\n");
    }

    /// One bar through all stops, which are at even distances.
    fn color_ramp(&mut self, legend: &Legend) {
        let stops: Vec<&LegendEntry> =
            legend.entries.iter().filter(|entry| entry.symbol == LegendSymbol::Stop).collect();
        let [first, .., last] = stops[..] else { return };
        let colors: Vec<String> = stops.iter().filter_map(|stop| stop.color).map(|color| color.to_string()).collect();
        // Pictures in one page share their ids, so a gradient is named after its colours.
        let id = format!("ramp{}", colors.concat().replace('#', "-"));
        self.raw("<linearGradient").attribute("id", &id).raw(">");
        for (place, color) in colors.iter().enumerate() {
            let percent = round2(100.0 * place as f64 / (stops.len() - 1) as f64);
            self.raw("<stop").attribute("offset", &format!("{percent}%")).attribute("stop-color", color).raw("/>");
        }
        self.raw("</linearGradient>").rect("ramp", first.symbol_box.union(&last.symbol_box));
        self.attribute("fill", &format!("url(#{id})")).raw("/>\n");
    }

    fn legend_symbol(&mut self, entry: &LegendEntry) {
        let rect = entry.symbol_box;
        match entry.symbol {
            LegendSymbol::Swatch => self.rect("swatch", rect).paint(Paint::fill(entry.color)),
            LegendSymbol::Stop => {
                let tick = Path::through([[rect.x, rect.bottom()], [rect.x, rect.bottom() + TICK_SHARE * rect.height]]);
                self.open("path", "legend-line").attribute("d", &path_data(tick))
            }
            LegendSymbol::Line => {
                let [_, middle] = rect.centre();
                let line = Path::through([[rect.x, middle], [rect.right(), middle]]);
                let dashes = if entry.dashes.is_empty() { None } else { Some(&entry.dashes[..]) };
                self.open("path", "legend-line").attribute("d", &path_data(line));
                self.paint(Paint { fill: None, stroke: entry.color, width: Some(EDGE_WIDTH), dashes })
            }
        };
        self.raw("/>");
    }
}

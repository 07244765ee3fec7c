//! The legend of any drawing.

use super::edges::EDGE_WIDTH;
use super::paint::Paint;
use super::writer::{SvgWriter, path_data};
use crate::geometry::path::Path;
use crate::model::legend::{Legend, LegendEntry, LegendSymbol};
use crate::text::Holder;

impl SvgWriter {
    pub fn legend(&mut self, legend: Option<&Legend>) {
        let Some(legend) = legend else { return };
        self.open("g", "legend").raw(">\n");
        if let Some(title) = &legend.title {
            self.caption("legend-title", None, title, Holder::Site);
        }
        for entry in &legend.entries {
            self.legend_symbol(entry);
            self.caption("legend-label", None, &entry.caption, Holder::Site);
        }
        self.raw("</g>\n");
    }

    fn legend_symbol(&mut self, entry: &LegendEntry) {
        let rect = entry.symbol_box;
        match entry.symbol {
            LegendSymbol::Swatch => self.rect("swatch", rect).paint(Paint::fill(entry.color)),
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

//! An object with `sites`, and perhaps a `frame` and a `figure`.

use serde::de::{IgnoredAny, MapAccess};
use serde_json::value::RawValue;

use super::cursor::Cursor;
use super::envelope::RequestContent;
use super::raw::{Raw, pick_rare, read_rare};
use crate::formats::reading::document::{Content, Document};
use crate::formats::reading::scanner::Scanner;
use crate::model::deserialize::fields::{FigureFields, FrameFields, SiteFields};
use crate::model::deserialize::remarks::Remark;
use crate::model::deserialize::scalars::TextOrNumber;
use crate::model::deserialize::split::{PickedFields, SplitObject};
use crate::model::extras::{Extras, Readable};
use crate::model::figure::{FigureExtras, FrameExtras, SiteExtras};
use crate::model::look::NodeExtras;
use crate::model::request::{Figure, Site};
use crate::support::error::Error;

type SiteRequest = SplitObject<SiteFields<TextOrNumber>, RareSiteFields>;
type FrameRequest = SplitObject<FrameFields, RareFrameFields>;
pub type FigureRequest<'a> = SplitObject<FigureFields<SiteRequest, FrameRequest>, RareFigureFields<'a>>;

impl<'a> RequestContent<'a> for FigureRequest<'a> {
    fn has_ids(&self) -> bool {
        true
    }

    fn into_document(self, _: Content) -> Result<Document, Error> {
        let mut document = Document::default();
        let RareFigureFields { mut extras, backdrop } = self.picked;
        match backdrop {
            Some(backdrop) if may_be_geojson(backdrop) => document.base_map_text = Some(backdrop.get().to_owned()),
            Some(backdrop) => read_rare(&mut extras, "figure", backdrop),
            None => {}
        }
        let FigureFields { frame, sites, has_previous } = self.main;
        let frame = frame.map(|frame| SplitObject { main: frame.main, picked: frame.picked.0 });
        let sites = sites.into_iter().map(|site| Site::from(SplitObject { main: site.main, picked: site.picked.0 }));
        let main = FigureFields { frame, sites: sites.collect(), has_previous };
        document.figure = Some(Figure::from(SplitObject { main, picked: extras }));
        Ok(document)
    }
}

fn may_be_geojson(value: &RawValue) -> bool {
    let object = Cursor { scanner: Scanner::new(value.get()) }.peek_object();
    object.is_some_and(|object| object.has("type") && !object.has("image"))
}

#[derive(Default)]
pub struct RareFigureFields<'a> {
    extras: Extras<FigureExtras>,
    backdrop: Raw<'a>,
}

impl<'de> PickedFields<'de> for RareFigureFields<'de> {
    fn pick<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<bool, A::Error> {
        if key == "figure" {
            self.backdrop = Some(map.next_value()?);
            return Ok(true);
        }
        pick_rare(&mut self.extras, key, map)
    }
}

#[derive(Default)]
pub struct RareFrameFields(Extras<FrameExtras>);

impl<'de> PickedFields<'de> for RareFrameFields {
    fn pick<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<bool, A::Error> {
        pick_rare(&mut self.0, key, map)
    }
}

/// It also remarks on the fields that only a node can use.
#[derive(Default)]
pub struct RareSiteFields(Extras<SiteExtras>);

impl<'de> PickedFields<'de> for RareSiteFields {
    fn pick<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<bool, A::Error> {
        if pick_rare(&mut self.0, key, map)? {
            return Ok(true);
        } else if !matches!(key, "shape" | "hidden") && !NodeExtras::knows(key) {
            return Ok(false);
        }
        if map.next_value::<Option<IgnoredAny>>()?.is_some() {
            let message = "was skipped; a site's look is its `colors`, `class`, `tooltip` and `href`";
            Remark::new("", message).under(key).add_to(self.0.remarks());
        }
        Ok(true)
    }
}

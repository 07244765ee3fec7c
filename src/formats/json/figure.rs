//! An object with `sites` and a `frame`.

use serde::de::{IgnoredAny, MapAccess};

use super::envelope::RequestContent;
use crate::formats::reading::document::{Content, Document};
use crate::model::deserialize::fields::{FigureFields, SiteFields};
use crate::model::deserialize::remarks::{Remark, Remarks};
use crate::model::deserialize::scalars::TextOrNumber;
use crate::model::deserialize::split::{PickedFields, SplitObject};
use crate::model::extras::Readable;
use crate::model::look::NodeExtras;
use crate::model::request::Figure;
use crate::support::error::Error;

pub type FigureRequest = FigureFields<SplitObject<SiteFields<TextOrNumber>, NodeOnlyFields>>;

impl RequestContent<'_> for FigureRequest {
    fn has_ids(&self) -> bool {
        true
    }

    fn into_document(self, _: Content) -> Result<Document, Error> {
        let mut remarks = Remarks::default();
        for (place, site) in self.sites.iter().enumerate() {
            remarks.add(&site.picked.remarks, || Some(format!("/sites/{place}")));
        }
        let sites = self.sites.into_iter().map(|site| site.main).collect();
        let figure = Figure::from(FigureFields { sites, frame: self.frame, has_previous: self.has_previous });
        Ok(Document { figure: Some(figure), warnings: remarks.into_warnings().collect(), ..Document::default() })
    }
}

/// The fields of a site that only a node can use.
#[derive(Default)]
pub struct NodeOnlyFields {
    remarks: Vec<Remark>,
}

impl<'de> PickedFields<'de> for NodeOnlyFields {
    fn pick<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<bool, A::Error> {
        if !matches!(key, "shape" | "class" | "colors" | "hidden") && !NodeExtras::knows(key) {
            return Ok(false);
        }
        if map.next_value::<Option<IgnoredAny>>()?.is_some() {
            let remark = Remark::new("", "was skipped; a site has only a position, a `label` and a size");
            remark.under(key).add_to(&mut self.remarks);
        }
        Ok(true)
    }
}

//! A node as React Flow, d3 and networkx spell it, on top of our own fields.

use serde::de::{Deserialize, DeserializeSeed, Deserializer, MapAccess};
use serde_json::value::RawValue;

use super::handles::{Handle, NodeHandles, SIDES};
use super::raw::{Raw, RawField, loose_number, loosely, pick_rare, usable};
use super::react::{ReactLabel, unless_textless};
use crate::formats::reading::document::Content;
use crate::model::deserialize::fields::NodeFields;
use crate::model::deserialize::lenient::LenientField;
use crate::model::deserialize::remarks::Remark;
use crate::model::deserialize::scalars::Number;
use crate::model::deserialize::split::{PickedFields, SplitObject};
use crate::model::extras::Extras;
use crate::model::look::NodeExtras;
use crate::model::request::Node;

/// React Flow's `origin` for a `position` that is the top-left corner.
const TOP_LEFT: [f64; 2] = [0.0, 0.0];

type OurNodeFields<'a> = NodeFields<ReactLabel, &'a RawValue>;

/// A node, with the fields whose meaning depends on the rest of the document.
pub struct NodeDraft<'a> {
    /// Its id is empty unless `has_id`.
    pub node: Node,
    pub has_id: bool,
    pub name: Raw<'a>,
    /// A group in React Flow, and a tree parent in d3.
    pub parent: Raw<'a>,
    /// The key of `parent`, if that may be a group. In a list of d3's rows it is none even then.
    pub group_key: Option<&'static str>,
    pub has_react_flow_position: bool,
    /// Its `x` and `y` count from its group's.
    pub is_relative: bool,
    pub handles: Option<Box<NodeHandles>>,
    /// React Flow's `position` is another point of it than its top-left corner.
    has_origin: bool,
    pub remarks: Box<[Remark]>,
}

impl<'de> Deserialize<'de> for NodeDraft<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let SplitObject { main, picked } = SplitObject::deserialize(deserializer)?;
        Ok(Self::new(main, picked))
    }
}

impl<'a> NodeDraft<'a> {
    /// Fills in our fields from the foreign ones.
    fn new(mut ours: OurNodeFields<'a>, mut foreign: ForeignNodeFields<'a>) -> Self {
        let mut extras = std::mem::take(&mut foreign.extras);
        let mut remarks = extras.take_remarks();
        let data = NestedFields::of(foreign.data.get());

        // On a node that d3 has computed, `height` counts levels, and the caller's fields are in `data`.
        if foreign.depth.get().is_some() && foreign.data.get().is_some() {
            ours.width = loosely(data.width);
            ours.height = loosely(data.height);
            ours.id = ours.id.or_else(|| loosely(data.id));
        }
        foreign.fill_in_size(&mut ours);
        let has_our_x = ours.x.is_some();
        let origin = foreign.origin(&mut remarks);
        foreign.fill_in_position(&mut ours, origin);
        ours.label = unless_textless(ours.label, "label", &mut remarks).or_else(|| data.label(&mut remarks));
        ours.class = ours.class.or(foreign.class_name.get());
        let handles = foreign.handles(&ours, &mut extras, &mut remarks);

        let has_id = ours.id.is_some();
        let id = ours.id.take().unwrap_or_else(|| "".into());
        let node = Node::from_fields(id, ours, extras, &mut remarks);
        let group_key = foreign.group_key();
        Self {
            has_id,
            name: foreign.name.get().or(data.name),
            parent: foreign.parent_id.get().or(foreign.parent_node.get()).or(foreign.parent.get()),
            group_key,
            has_react_flow_position: foreign.position.get().is_some(),
            is_relative: group_key.is_some() && !has_our_x && node.x.is_some(),
            handles,
            has_origin: origin != TOP_LEFT,
            remarks: remarks.into(),
            node,
        }
    }

    /// An `origin` is honoured where a position is read and the size is known. Answers never follow it.
    pub fn origin_remark(&self, content: Content) -> Option<Remark> {
        let has_size = self.node.width.is_some() && self.node.height.is_some();
        let is_honoured = matches!(content, Content::Points | Content::Placed) && has_size;
        if !self.has_origin || is_honoured {
            return None;
        }
        let message =
            "does not apply to the answer, whose `x` and `y` are top-left corners; add the origin's share of the size";
        Some(Remark::new("origin", message))
    }
}

#[derive(Default)]
struct ForeignNodeFields<'a> {
    /// These are ours, but are read from their text.
    extras: Extras<NodeExtras>,
    /// It is one of our rare fields too, but d3 means a tree parent by it.
    parent_id: RawField<'a>,
    /// Both React Flow and d3 keep the caller's fields in it.
    data: RawField<'a>,

    // d3 and networkx.
    name: RawField<'a>,
    depth: RawField<'a>,
    parent: RawField<'a>,

    // React Flow.
    class_name: RawField<'a>,
    measured: RawField<'a>,
    position: RawField<'a>,
    style: RawField<'a>,
    parent_node: RawField<'a>,
    origin: RawField<'a>,
    initial_width: RawField<'a>,
    initial_height: RawField<'a>,
    handles: RawField<'a>,
    source_position: RawField<'a>,
    target_position: RawField<'a>,
}

impl<'de> PickedFields<'de> for ForeignNodeFields<'de> {
    #[inline]
    fn pick<A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<bool, A::Error> {
        let field = match key {
            "parentId" => &mut self.parent_id,
            "data" => &mut self.data,
            "name" => &mut self.name,
            "depth" => &mut self.depth,
            "parent" => &mut self.parent,
            "className" => &mut self.class_name,
            "measured" => &mut self.measured,
            "position" => &mut self.position,
            "style" => &mut self.style,
            "parentNode" => &mut self.parent_node,
            "origin" => &mut self.origin,
            "initialWidth" => &mut self.initial_width,
            "initialHeight" => &mut self.initial_height,
            "handles" => &mut self.handles,
            "sourcePosition" => &mut self.source_position,
            "targetPosition" => &mut self.target_position,
            _ => return pick_rare(&mut self.extras, key, map),
        };
        field.fill(key, map)?;
        Ok(true)
    }
}

impl ForeignNodeFields<'_> {
    /// The size that React Flow has measured wins over any that was asked for.
    fn fill_in_size(&self, ours: &mut OurNodeFields) {
        let measured = NestedFields::of(self.measured.get());
        let style = NestedFields::of(self.style.get());
        ours.width =
            loosely(measured.width).or(ours.width).or(loosely(style.width)).or(loosely(self.initial_width.get()));
        ours.height =
            loosely(measured.height).or(ours.height).or(loosely(style.height)).or(loosely(self.initial_height.get()));
    }

    /// The point of the node that `position` gives, as shares of its width and height.
    fn origin(&self, remarks: &mut Vec<Remark>) -> [f64; 2] {
        let (Some(_), Some(origin)) = (self.position.get(), self.origin.get()) else { return TOP_LEFT };
        let is_pair = |shares: &Vec<f64>| shares.len() == 2;
        let field = LenientField { key: "origin", send: "two numbers, such as [0.5, 0.5]", is_valid: is_pair, remarks };
        match field.deserialize(origin) {
            Ok(Some(shares)) => [shares[0], shares[1]],
            _ => TOP_LEFT,
        }
    }

    fn fill_in_position(&self, ours: &mut OurNodeFields, [x_share, y_share]: [f64; 2]) {
        let position = NestedFields::of(self.position.get());
        let corner = |at: Raw, share: f64, extent: Option<Number>| {
            Some(Number(loose_number(at)? - share * extent.map_or(0.0, f64::from)))
        };
        ours.x = ours.x.or(corner(position.x, x_share, ours.width));
        ours.y = ours.y.or(corner(position.y, y_share, ours.height));
    }

    /// The handles become the node's ports, unless it has some.
    fn handles(
        &self,
        ours: &OurNodeFields,
        extras: &mut Extras<NodeExtras>,
        remarks: &mut Vec<Remark>,
    ) -> Option<Box<NodeHandles>> {
        let mut handles = NodeHandles::default();
        handles.source_side = usable(self.source_position.get(), "sourcePosition", SIDES, remarks);
        handles.target_side = usable(self.target_position.get(), "targetPosition", SIDES, remarks);
        let list: Option<Vec<Handle>> =
            usable(self.handles.get(), "handles", "a list of React Flow's handles", remarks);
        if let Some(list) = list
            && extras.ports.is_none()
        {
            extras.ports = Some(handles.make_ports(&list, ours.width.map(f64::from), ours.height.map(f64::from)));
        }
        if handles.is_empty() { None } else { Some(Box::new(handles)) }
    }

    fn group_key(&self) -> Option<&'static str> {
        if self.parent_id.get().is_some() {
            Some("parentId")
        } else if self.parent_node.get().is_some() {
            Some("parentNode")
        } else {
            None
        }
    }
}

/// What is read of an object within a node: its `data`, `measured`, `position` or `style`.
#[derive(Default, serde::Deserialize)]
#[serde(default)]
pub struct NestedFields<'a> {
    #[serde(borrow)]
    id: Raw<'a>,
    name: Raw<'a>,
    label: Raw<'a>,
    width: Raw<'a>,
    height: Raw<'a>,
    pub x: Raw<'a>,
    pub y: Raw<'a>,
}

impl<'a> NestedFields<'a> {
    /// It is empty unless the value is an object.
    pub fn of(raw: Raw<'a>) -> Self {
        loosely(raw.filter(|raw| raw.get().starts_with('{'))).unwrap_or_default()
    }

    /// The label in a node's `data`.
    fn label(&self, remarks: &mut Vec<Remark>) -> Option<ReactLabel> {
        let label = loosely(self.label);
        if self.label.is_some() && label.is_none() {
            remarks.push(Remark::skipped("data/label", "a string"));
        }
        unless_textless(label, "data/label", remarks)
    }
}
